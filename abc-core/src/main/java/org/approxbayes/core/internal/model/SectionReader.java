package org.approxbayes.core.internal.model;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.InputException;
import org.approxbayes.api.ModelSection;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Setting;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.formula.Formula;
import org.approxbayes.tables.internal.text.DecimalMark;
import org.approxbayes.tables.internal.text.LargeFile;
import org.jspecify.annotations.Nullable;

/** Hands a model its section, and notes what the model made use of. */
public final class SectionReader implements ModelSection {
    private final ModelSpec spec;
    private final Node root;
    private final Map<String, LargeFile> files = new LinkedHashMap<>();

    /** Lists of keys whose order the model has seen, and so may depend on. */
    private final Set<List<String>> orders = new LinkedHashSet<>();

    private boolean opened;
    private boolean priorTaken;

    SectionReader(ModelSpec spec) {
        this.spec = spec;
        UserValue table = spec.section().table();
        this.root = new Node(
                "",
                table.where().isEmpty()
                        ? new UserValue(table.value(), spec.name().where())
                        : table);
    }

    @Override
    public Value table() {
        opened = true;
        return root;
    }

    @Override
    public Optional<Prior> declaredPrior() {
        priorTaken = true;
        orders.add(List.copyOf(spec.get(RunOptions.PRIOR).keySet()));
        return PriorText.chain(spec.get(RunOptions.PRIOR));
    }

    @Override
    public ToDoubleFunction<Parameters> formula(String text) {
        return Formula.term(text, List.copyOf(spec.get(RunOptions.PRIOR).keySet()))
                .function();
    }

    /** Whether the model has built its prior on the user's, which must then not be applied again. */
    boolean priorTaken() {
        return priorTaken;
    }

    /** Refuses whatever the model has not read. */
    void finish() {
        if (!opened && !spec.section().equals(SectionText.NONE)) {
            throw root.error("the model \"" + spec.name().text()
                    + "\" has no section of its own. Its settings belong under [settings].");
        }
        root.finish();
    }

    /** The files that the model opened, by their names in the section. */
    public Map<String, Path> files() {
        Map<String, Path> paths = new LinkedHashMap<>();
        files.forEach((name, file) -> paths.put(name, file.path()));
        return paths;
    }

    /** For replay.toml, which may stand elsewhere and so names files by their full paths. */
    public Map<String, Object> replayed() {
        return root.entries(file -> file.path().toAbsolutePath().normalize().toString());
    }

    /** For the provenance, in which a file counts by its content; empty if the model has no use for a section. */
    public Map<String, Object> identity() {
        Map<String, Object> identity = new LinkedHashMap<>();
        if (!root.value.entries().isEmpty()) {
            identity.put("content", root.entries(file -> Map.of("sha256", file.hash())));
        }
        if (!orders.isEmpty()) {
            identity.put("key_order", List.copyOf(orders));
        }
        return identity;
    }

    private final class Node implements Value {
        private final String path;
        private final UserValue value;
        private final Map<String, Node> children = new LinkedHashMap<>();
        private final List<Node> items;
        private final Set<String> asked = new LinkedHashSet<>();
        private @Nullable LargeFile file;

        Node(String path, UserValue value) {
            this.path = path;
            this.value = value;
            value.entries()
                    .forEach((key, entry) ->
                            children.put(key, new Node(path.isEmpty() ? key : path + "." + key, entry)));
            this.items = value.isList()
                    ? value.items().stream().map(item -> new Node(path, item)).toList()
                    : List.of();
        }

        private String name() {
            return path.isEmpty() ? "[" + spec.name().text() + "]" : path;
        }

        @Override
        public boolean isTable() {
            return value.isTable();
        }

        @Override
        public boolean isList() {
            return value.isList();
        }

        private void requireTable() {
            if (!isTable()) {
                throw error(name() + " must be a table. Write it as { NAME = VALUE, ... }, or as a section.");
            }
        }

        @Override
        public List<String> keys() {
            requireTable();
            List<String> keys = List.copyOf(children.keySet());
            orders.add(keys);
            return keys;
        }

        @Override
        public Optional<Value> get(String key) {
            requireTable();
            asked.add(key);
            return Optional.ofNullable(children.get(key));
        }

        @Override
        public Value require(String key) {
            return get(key).orElseThrow(() -> error(name() + " needs the key \"" + key + "\". Add it"
                    + (children.isEmpty() ? "." : "; the keys there are " + Names.list(children.keySet()) + ".")));
        }

        @Override
        public <T> T setting(Setting<T> setting) {
            if (get(setting.name()).isEmpty()) {
                return setting.defaultValue();
            }
            Node node = requireNonNull(children.get(setting.name()));
            node.readWhole();
            return node.value.read(setting);
        }

        private void readWhole() {
            if (isTable()) {
                asked.addAll(keys());
            }
            parts().forEach(Node::readWhole);
        }

        private Stream<Node> parts() {
            return Stream.concat(children.values().stream(), items.stream());
        }

        @Override
        public List<Value> items() {
            return isList() ? List.copyOf(items) : List.of(this);
        }

        @Override
        public String text() {
            return value.single(name()).text();
        }

        @Override
        public double number() {
            return value.single(name()).number(name());
        }

        @Override
        public DataFile file() {
            file = files.computeIfAbsent(
                    text(),
                    name -> UserValue.at(
                            value.where(), () -> new LargeFile(spec.section().resolve(name), DecimalMark.AUTO)));
            return file;
        }

        @Override
        public InputException error(String message) {
            return value.error(message);
        }

        void finish() {
            children.forEach((key, child) -> {
                if (!asked.contains(key)) {
                    throw child.error(Names.unknown("key", key, List.copyOf(asked)));
                }
            });
            parts().forEach(Node::finish);
        }

        Map<String, Object> entries(Function<LargeFile, Object> asFile) {
            Map<String, Object> entries = new LinkedHashMap<>();
            children.forEach((key, child) -> entries.put(key, child.plain(asFile)));
            return entries;
        }

        /** JSON has no infinity, so that stands as its text. */
        private Object plain(Function<LargeFile, Object> asFile) {
            if (file != null) {
                return asFile.apply(file);
            }
            if (isTable()) {
                return entries(asFile);
            }
            if (isList()) {
                return items.stream().map(item -> item.plain(asFile)).toList();
            }
            return value.value() instanceof Double number && !Double.isFinite(number) ? value.text() : value.value();
        }
    }
}

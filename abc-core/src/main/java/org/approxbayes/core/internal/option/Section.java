package org.approxbayes.core.internal.option;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.io.Disk;

/** One table of a run file. It matches keys whatever their letter case, and refuses those that nobody asked for. */
public final class Section {
    private final Path file;
    private final UserValue table;
    private final Set<String> asked = new LinkedHashSet<>();

    public Section(Path file, UserValue table) {
        this.file = file;
        this.table = table;
    }

    public String where() {
        return table.where();
    }

    /** In the order written. */
    public List<String> keys() {
        return List.copyOf(table.entries().keySet());
    }

    public Optional<UserValue> get(String key) {
        asked.add(key);
        List<UserValue> found = table.entries().entrySet().stream()
                .filter(entry -> Names.foldKey(entry.getKey()).equals(Names.foldKey(key)))
                .map(Map.Entry::getValue)
                .toList();
        if (found.size() > 1) {
            throw found.get(1).error(key + " is given twice. Keep one.");
        }
        return found.stream().findFirst();
    }

    /** Whether some reader has asked for this key, so that it has a meaning. */
    public boolean isKnown(String key) {
        return asked.stream().map(Names::foldKey).anyMatch(Names.foldKey(key)::equals);
    }

    public Optional<UserValue> single(String key) {
        return get(key).map(value -> value.single(key));
    }

    public List<String> texts(String key) {
        return get(key).map(value -> OptionTypes.NAMES.fromFile(key, value, this))
                .orElse(List.of());
    }

    /** Paths are relative to the run file. */
    Path path(UserValue value) {
        return value.use(text -> file.resolveSibling(Disk.path(text)));
    }

    public Optional<Section> section(String key) {
        return get(key).map(value -> within(key, value));
    }

    /** The section under a key that the user chose, as it is spelled. */
    public Section child(String key) {
        return within(key, requireNonNull(table.entries().get(key)));
    }

    private Section within(String key, UserValue value) {
        return new Section(file, requireTable(key, value));
    }

    private static UserValue requireTable(String key, UserValue value) {
        if (!value.isTable()) {
            throw value.error(
                    key + " is a section. Write [" + key + "] on a line, and NAME = VALUE on the lines below.");
        }
        return value;
    }

    /** A table of names that the user chooses. A dotted name such as D.mean counts as one. */
    public static Map<String, UserValue> pairs(String key, UserValue value) {
        Map<String, UserValue> pairs = new LinkedHashMap<>();
        requireTable(key, value).entries().forEach((name, entry) -> {
            if (entry.isTable()) {
                pairs(name, entry).forEach((rest, inner) -> pairs.put(name + "." + rest, inner));
            } else {
                pairs.put(name, entry.single(name));
            }
        });
        return pairs;
    }

    public void finish() {
        table.entries().forEach((key, value) -> {
            if (!isKnown(key)) {
                throw value.error(Names.unknown("key", key, List.copyOf(asked)));
            }
        });
    }
}

package org.approxbayes.core.internal.run;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.simulation.UserValue;
import org.approxbayes.core.internal.support.Disk;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.Numbers;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** One table of a run file. It hands out typed values, knows their lines, and refuses keys that nobody asked for. */
final class Section {
    private final Path file;
    private final TomlTable table;
    private final String where;
    private final Set<String> asked = new LinkedHashSet<>();

    Section(Path file, TomlTable table, String where) {
        this.file = file;
        this.table = table;
        this.where = where;
    }

    String where() {
        return where;
    }

    /** In the order written. */
    List<String> keys() {
        return table.keySet().stream()
                .sorted(Comparator.comparingInt(this::line)
                        .thenComparingInt(
                                key -> position(key).map(TomlPosition::column).orElse(0)))
                .toList();
    }

    private Optional<TomlPosition> position(String key) {
        return Optional.ofNullable(table.inputPositionOf(List.of(key)));
    }

    private int line(String key) {
        return position(key).map(TomlPosition::line).orElse(0);
    }

    private String where(String key) {
        return line(key) == 0 ? where : file + ", line " + line(key);
    }

    private static String fold(String key) {
        return Names.fold(key).replace('-', '_');
    }

    private Optional<String> spelled(String key) {
        asked.add(key);
        if (table.keySet().contains(key)
                && keys().stream()
                                .filter(other -> fold(other).equals(fold(key)))
                                .count()
                        == 1) {
            return Optional.of(key);
        }
        List<String> found =
                keys().stream().filter(other -> fold(other).equals(fold(key))).toList();
        if (found.size() > 1) {
            throw new InputException(where(found.get(1)) + ": " + key + " is given twice. Keep one.");
        }
        return found.stream().findFirst();
    }

    private Object raw(String spelled) {
        return requireNonNull(table.get(List.of(spelled)));
    }

    boolean isTable(String key) {
        return spelled(key).map(this::raw).filter(TomlTable.class::isInstance).isPresent();
    }

    /** A single value as text. */
    Optional<UserValue> value(String key) {
        return spelled(key).map(this::scalar);
    }

    private UserValue scalar(String spelled) {
        return new UserValue(text(raw(spelled), spelled), where(spelled));
    }

    private String text(Object value, String spelled) {
        if (value instanceof TomlTable || value instanceof TomlArray) {
            throw new InputException(
                    where(spelled) + ": " + spelled + " takes single values, not lists or tables of them.");
        }
        return value.toString();
    }

    /** An option as its flag would spell it: a table becomes a=b,c=d, and a matrix 1,0;0,1. */
    Optional<UserValue> option(String key) {
        return spelled(key).map(spelled -> new UserValue(flattened(raw(spelled)), where(spelled)));
    }

    private static String flattened(Object value) {
        if (value instanceof TomlTable pairs) {
            return pairs.entrySet().stream()
                    .map(pair -> pair.getKey() + "=" + pair.getValue())
                    .collect(Collectors.joining(","));
        }
        if (value instanceof TomlArray items) {
            return items.toList().stream()
                    .map(Section::flattened)
                    .collect(Collectors.joining(!items.isEmpty() && items.get(0) instanceof TomlArray ? ";" : ","));
        }
        return value.toString();
    }

    boolean isList(String key) {
        return spelled(key).map(this::raw).filter(TomlArray.class::isInstance).isPresent();
    }

    /** A list; a single value is a list of one. */
    List<UserValue> list(String key) {
        return spelled(key)
                .map(spelled -> raw(spelled) instanceof TomlArray items
                        ? items.toList().stream()
                                .map(item -> new UserValue(text(item, spelled), where(spelled)))
                                .toList()
                        : List.of(scalar(spelled)))
                .orElse(List.of());
    }

    List<String> texts(String key) {
        return list(key).stream().map(UserValue::text).toList();
    }

    /** Paths are relative to the run file. */
    List<Path> paths(String key) {
        return list(key).stream()
                .map(given -> given.use(text -> file.resolveSibling(Disk.path(text))))
                .toList();
    }

    Optional<Path> path(String key) {
        return value(key).map(given -> given.use(text -> file.resolveSibling(Disk.path(text))));
    }

    Optional<Integer> count(String key, int min, int max) {
        return value(key).map(given -> given.use(text -> Numbers.count(key, text, min, max)));
    }

    Optional<Section> section(String key) {
        return spelled(key).map(this::child);
    }

    Section child(String spelled) {
        if (raw(spelled) instanceof TomlTable inner) {
            return new Section(file, inner, where(spelled));
        }
        throw new InputException(where(spelled) + ": " + spelled + " is a section. Write [" + spelled
                + "] on a line, and NAME = VALUE on the lines below.");
    }

    /** A section of names that the user chooses. A dotted name such as D.mean counts as one. */
    Map<String, UserValue> pairs(String key) {
        return section(key).map(Section::allPairs).orElse(Map.of());
    }

    private Map<String, UserValue> allPairs() {
        Map<String, UserValue> pairs = new LinkedHashMap<>();
        for (String name : keys()) {
            if (raw(name) instanceof TomlTable) {
                child(name).allPairs().forEach((rest, value) -> pairs.put(name + "." + rest, value));
            } else {
                pairs.put(name, scalar(name));
            }
        }
        return pairs;
    }

    void finish() {
        Set<String> known = asked.stream().map(Section::fold).collect(Collectors.toSet());
        keys().stream().filter(key -> !known.contains(fold(key))).findFirst().ifPresent(key -> {
            throw new InputException(where(key) + ": " + Names.unknown("key", key, List.copyOf(asked)));
        });
    }
}

package org.approxbayes.cli.internal;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.support.Assignments;
import org.approxbayes.core.internal.support.Disk;
import org.approxbayes.core.internal.support.Numbers;
import org.jspecify.annotations.Nullable;

/** Applies flags, naming the flag in any error. */
final class Flag {
    private Flag() {}

    static <T> void apply(String name, @Nullable T value, Consumer<T> action) {
        try {
            if (value != null) {
                action.accept(value);
            }
        } catch (InputException e) {
            throw e.at(name);
        }
    }

    static Map<String, Double> numbers(String assignments) {
        Map<String, Double> values = new LinkedHashMap<>();
        Assignments.parse(assignments).forEach((name, value) -> values.put(name, Numbers.parse(name, value)));
        return values;
    }

    static Path[] paths(List<String> names) {
        return names.stream().map(Disk::path).toArray(Path[]::new);
    }
}

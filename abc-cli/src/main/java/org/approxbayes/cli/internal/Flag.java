package org.approxbayes.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.io.Disk;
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

    static Path[] paths(List<String> names) {
        return names.stream().map(Disk::path).toArray(Path[]::new);
    }
}

package org.approxbayes.support.internal.io;

import java.net.URISyntaxException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Optional;

/** Where classes come from. */
public final class CodeLocation {
    private CodeLocation() {}

    /** The jar or folder that a class was loaded from. */
    public static Optional<Path> of(Class<?> type) {
        try {
            CodeSource source = type.getProtectionDomain().getCodeSource();
            return source == null || source.getLocation() == null
                    ? Optional.empty()
                    : Optional.of(Path.of(source.getLocation().toURI()));
        } catch (URISyntaxException | IllegalArgumentException | FileSystemNotFoundException e) {
            return Optional.empty();
        }
    }

    /** The same for a message; the class's name if its place is unknown. */
    public static String describe(Class<?> type) {
        return of(type).map(Path::toString).orElse(type.getName());
    }
}

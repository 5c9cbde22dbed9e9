package org.approxbayes.cli.internal;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.request.RunFile;
import org.approxbayes.support.internal.io.Disk;

/** Where to look for jars. */
final class PluginPlaces {
    private PluginPlaces() {}

    /** The usual folders that exist, then those named. */
    static List<Path> with(List<String> named) {
        Stream<Path> usual = Stream.of(System.getProperty("abc.home"), ".")
                .filter(Objects::nonNull)
                .map(folder -> Path.of(folder, "plugins"))
                .filter(Files::isDirectory);
        return Stream.concat(usual, named.stream().map(Disk::path))
                .map(Path::normalize)
                .toList();
    }

    /** Plug-ins add flags, so they must be found before the arguments can be parsed: after --plugins, or in a run file. */
    static List<Path> in(String[] arguments) {
        String flag = RunOptions.PLUGINS.flag().orElseThrow().names().get(0);
        List<String> named = new ArrayList<>();
        List<Path> inFiles = new ArrayList<>();
        for (int i = 1; i < arguments.length; i++) {
            if (arguments[i - 1].equals(flag)) {
                named.add(arguments[i]);
            } else if (arguments[i].startsWith(flag + "=")) {
                named.add(arguments[i].substring(flag.length() + 1));
            } else if (RunFile.isNamed(arguments[i]) && new File(arguments[i]).isFile()) {
                inFiles.addAll(namedIn(Disk.path(arguments[i]), arguments[i - 1].startsWith("-")));
            }
        }
        return Stream.concat(with(named).stream(), inFiles.stream()).toList();
    }

    /** After a flag, the file may be that flag's value and no run file. If it is one, its faults show when it is read. */
    private static List<Path> namedIn(Path file, boolean afterFlag) {
        try {
            return RunFile.plugins(file);
        } catch (InputException e) {
            if (afterFlag) {
                return List.of();
            }
            throw e;
        }
    }
}

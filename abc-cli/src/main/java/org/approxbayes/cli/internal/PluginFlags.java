package org.approxbayes.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.approxbayes.core.Abc;
import org.approxbayes.core.internal.support.Disk;
import picocli.CommandLine.Option;

/** Where to look for jars. */
final class PluginFlags {
    @Option(
            names = "--plugins",
            paramLabel = "DIR",
            description =
                    "A folder of jars, or one jar; may be repeated. The folders plugins/ here and in abc's own folder are always read.")
    private List<String> places = new ArrayList<>();

    List<Path> places() {
        Stream<Path> usual = Stream.of(System.getProperty("abc.home"), ".")
                .filter(Objects::nonNull)
                .map(folder -> Path.of(folder, "plugins"))
                .filter(Files::isDirectory);
        return Stream.concat(usual, places.stream().map(Disk::path))
                .map(Path::normalize)
                .toList();
    }

    Abc abc() {
        return Abc.create().withPlugins(places().toArray(Path[]::new));
    }
}

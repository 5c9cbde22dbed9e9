package org.approxbayes.tables.internal.file;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.store.ShardFolder;

/**
 * One file of a table, as found from what the user wrote: a file, a folder or a pattern, any of which may follow NAME=.
 *
 * @param source what was written, without the name; files of one source are of one model
 * @param model the name, or ""
 */
public record TablePath(Path file, Path source, String model) {
    private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
    private static final Pattern NAMED = Pattern.compile("([^=]+)=(.*)");
    private static final Pattern TABLE = Pattern.compile(
            "(?i)(?!readme|\\.|.*\\.failures\\.txt).*\\.((csv|tsv|tab|txt|dat)(\\.gz)?|arrows?|feather|ipc|npy)");

    /** In a run's folder or a DIYABC project, the other files are no simulations. */
    private static final List<String> WHOLE_TABLES =
            List.of("table.arrow", "table.shards", "reftableRF.bin", "reftable.bin");

    /** The files of a folder or a pattern come in the order of their names. */
    public static List<TablePath> of(List<Path> given) {
        return given.stream().flatMap(TablePath::of).toList();
    }

    /** A run file has put its own folder before what it says, so the name is in the first part of the path that does not exist. */
    private static Stream<TablePath> of(Path given) {
        Path there = given.isAbsolute() ? requireNonNull(given.getRoot()) : Path.of("");
        int part = 0;
        while (part < given.getNameCount() && Files.exists(there.resolve(given.getName(part)))) {
            there = there.resolve(given.getName(part++));
        }
        Matcher named =
                NAMED.matcher(part < given.getNameCount() ? given.getName(part).toString() : "");
        boolean hasName = named.matches();
        Path source = hasName
                ? there.resolve(
                        given.subpath(part, given.getNameCount()).toString().substring(named.start(2)))
                : given;
        return matches(source).stream()
                .flatMap(TablePath::tables)
                .map(file -> new TablePath(file, source, hasName ? named.group(1) : ""));
    }

    /** A shell leaves a pattern as it is after NAME=, and a run file has no shell. */
    private static List<Path> matches(Path pattern) {
        if (Files.exists(pattern) || !WILDCARD.matcher(pattern.toString()).find()) {
            return List.of(pattern);
        }
        List<Path> found = List.of(pattern.isAbsolute() ? requireNonNull(pattern.getRoot()) : Path.of(""));
        for (Path part : pattern) {
            found = found.stream()
                    .filter(Files::isDirectory)
                    .flatMap(folder -> matching(folder, part))
                    .toList();
        }
        if (found.isEmpty()) {
            throw new InputException(pattern + ": no file matches this. Check the path.");
        }
        return found;
    }

    private static Stream<Path> matching(Path folder, Path part) {
        if (Files.exists(folder.resolve(part))) {
            return Stream.of(folder.resolve(part));
        }
        try {
            PathMatcher matcher = folder.getFileSystem().getPathMatcher("glob:" + part);
            return visible(folder).filter(entry -> matcher.matches(entry.getFileName()));
        } catch (PatternSyntaxException e) {
            return Stream.empty();
        }
    }

    private static Stream<Path> visible(Path folder) {
        return Disk.list(folder).stream()
                .filter(entry -> !String.valueOf(entry.getFileName()).startsWith("."));
    }

    private static Stream<Path> tables(Path place) {
        if (!Files.isDirectory(place)) {
            return Stream.of(place);
        }
        List<Path> found = inFolder(place).toList();
        if (found.isEmpty()) {
            throw new InputException(place
                    + ": this folder has no file named like a table (.csv, .tsv, .txt, .arrow, .npy and so on). Name the files, as '"
                    + place.resolve("*.out") + "'.");
        }
        return found.stream();
    }

    /** Those in it and in the folders below it, as when each job of a cluster has its own. */
    private static Stream<Path> inFolder(Path folder) {
        ShardFolder.requireWhole(folder);
        return WHOLE_TABLES.stream()
                .map(folder::resolve)
                .filter(Files::exists)
                .findFirst()
                .map(whole -> Files.isDirectory(whole) ? inFolder(whole) : Stream.of(whole))
                .orElseGet(() -> visible(folder)
                        .flatMap(entry -> Files.isDirectory(entry)
                                ? inFolder(entry)
                                : Stream.of(entry)
                                        .filter(file -> TABLE.matcher(String.valueOf(file.getFileName()))
                                                .matches())));
    }
}

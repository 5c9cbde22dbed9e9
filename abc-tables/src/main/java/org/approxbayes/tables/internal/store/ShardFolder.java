package org.approxbayes.tables.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.io.Disk;

/**
 * A folder that holds one table as shards, each with its own journal, so that many machines can write it at once.
 *
 * @param count how many shards there are to be
 */
public record ShardFolder(Path path, int count) {
    private static final Pattern NAME = Pattern.compile("shard-\\d+-of-(\\d{1,9})\\.arrow(\\.partial)?");

    /** A folder with more files is slow to list on a cluster's file system. */
    private static final int MOST = 10_000;

    /** Whether an output's name is that of a folder: it is one, or it has no ending. */
    public static boolean isMeant(Path out) {
        return Files.isDirectory(out)
                ? !out.toString().matches("(?is).*\\.(csv|arrow)")
                : !Files.exists(out) && !String.valueOf(out.getFileName()).contains(".");
    }

    /**
     * With the number of shards that it has. A new one gets a quarter of the root of the rows, so that both grow with the table: 250
     * shards of 4,000 rows for a million, and 8,000 of 126,000 for a billion.
     */
    public static ShardFolder of(Path path, int rows) {
        return new ShardFolder(path, stored(path).orElse((int) Math.min(MOST, Math.ceil(Math.sqrt(rows) / 4))));
    }

    private static OptionalInt stored(Path path) {
        return !Files.isDirectory(path)
                ? OptionalInt.empty()
                : Disk.list(path).stream()
                        .map(file -> NAME.matcher(String.valueOf(file.getFileName())))
                        .filter(Matcher::matches)
                        .mapToInt(name -> Integer.parseInt(name.group(1)))
                        .findFirst();
    }

    public boolean begun() {
        return stored(path).isPresent();
    }

    /** From 1. */
    public Path file(int shard) {
        return path.resolve(String.format(Locale.ROOT, "shard-%05d-of-%05d.arrow", shard, count));
    }

    /** A folder of shards of which some are missing would pass for the whole table. */
    public static void requireWhole(Path path) {
        stored(path)
                .ifPresent(shards -> IntStream.rangeClosed(1, shards)
                        .mapToObj(new ShardFolder(path, shards)::file)
                        .filter(file -> !Files.exists(file))
                        .findFirst()
                        .ifPresent(file -> {
                            throw new InputException(path + ": this table is unfinished, as " + file.getFileName()
                                    + " is missing. Repeat the command that writes it, or name the shards to read, as '"
                                    + path.resolve("*.arrow") + "'.");
                        }));
    }
}

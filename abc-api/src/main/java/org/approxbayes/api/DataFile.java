package org.approxbayes.api;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A text file, already decompressed and decoded. abc implements this interface; plug-ins only call it. */
public interface DataFile {
    /**
     * A piece of the file.
     *
     * @param line where it stands, from 1
     * @param text its content; without surrounding spaces, except from {@link DataFile#scan}
     */
    record Entry(int line, String text) {}

    /**
     * Reads the file from its start in bounded memory, whatever its size. The stream has every line as it stands, blank
     * ones and those that start with {@code #} included, and is valid until {@code reader} returns. The other methods
     * hold the whole file in memory, and refuse one of over 256 MB.
     *
     * @since API level 2
     */
    default <T> T scan(Function<Stream<Entry>, T> reader) {
        return reader.apply(lines().stream());
    }

    /**
     * The file's name without its folder, for a format that keeps facts there; empty if it has none.
     *
     * @since API level 2
     */
    default String name() {
        return "";
    }

    /** The lines that are neither blank nor comments, which start with {@code #}. */
    List<Entry> lines();

    /**
     * The cells of the column with one of these headers, in any letter case, whatever the delimiter; empty if no line
     * has such a header.
     */
    Optional<List<Entry>> column(String... headers);

    /**
     * The names in the header, which is the line that has one of the {@code expected}, or else the one that looks like a header.
     *
     * @since API level 2
     */
    default List<String> headers(String... expected) {
        return Stream.of(expected).filter(header -> column(header).isPresent()).toList();
    }

    /**
     * The cells of {@link #column} as numbers, with NaN for one that is missing.
     *
     * @throws InputException if one is neither, or is infinite
     * @since API level 2
     */
    default Optional<double[]> numbers(String header) {
        throw error(0, "this kind of file has no columns of numbers.");
    }

    /** The file's only column of numbers, under an optional header. */
    double[] numbers();

    /** An error that names the file, and the line unless that is 0. */
    InputException error(int line, String message);
}

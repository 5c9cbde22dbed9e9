package org.approxbayes.tables.internal.text;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.io.Hashes;
import org.jspecify.annotations.Nullable;

/**
 * A data file of any size. It is read as a stream if a reader scans it, and is held in memory only if a reader asks for
 * all of it at once.
 */
public final class LargeFile implements DataFile {
    private final Path file;
    private final DecimalMark mark;
    private final SmallFile start;
    private @Nullable SmallFile whole;
    private @Nullable String hash;

    public LargeFile(Path file, DecimalMark mark) {
        this.file = file;
        this.mark = mark;
        // A pipe can be read only once.
        byte[] first = Files.isRegularFile(file) ? firstOfSeveralBlocks(file) : new byte[0];
        this.start = first.length == 0 ? whole() : new SmallFile(TextSource.of(file.toString(), first), mark);
    }

    /** A file in a binary format, which {@code text} spells out. */
    public LargeFile(Path file, byte[] text) {
        this.file = file;
        this.mark = DecimalMark.POINT;
        this.start = new SmallFile(TextSource.of(file.toString(), text), mark);
        this.whole = start;
        this.hash = Hashes.of(file);
    }

    private static byte[] firstOfSeveralBlocks(Path file) {
        try (TextSource source = new TextSource(file)) {
            byte[] first = source.next();
            return source.ended() ? new byte[0] : first;
        }
    }

    /** The first megabyte or so, in whole lines. */
    public SmallFile start() {
        return start;
    }

    /** Whether the start is all there is. */
    public synchronized boolean isWhole() {
        return start.equals(whole);
    }

    public synchronized SmallFile whole() {
        if (whole == null) {
            whole = new SmallFile(new TextSource(file), mark);
        }
        return whole;
    }

    @Override
    public String name() {
        return start.name();
    }

    public Path path() {
        return file;
    }

    /** Of the file as stored. */
    public synchronized String hash() {
        if (hash == null) {
            hash = whole != null ? whole.hash() : Hashes.of(file);
        }
        return hash;
    }

    @Override
    public <T> T scan(Function<Stream<Entry>, T> reader) {
        return isWhole() ? start.scan(reader) : Lines.scan(new TextSource(file), reader);
    }

    @Override
    public List<Entry> lines() {
        return whole().lines();
    }

    @Override
    public Optional<List<Entry>> column(String... headers) {
        return whole().column(headers);
    }

    @Override
    public List<String> headers(String... expected) {
        return whole().headers(expected);
    }

    @Override
    public Optional<double[]> numbers(String header) {
        return whole().numbers(header);
    }

    @Override
    public double[] numbers() {
        return whole().numbers();
    }

    @Override
    public InputException error(int line, String message) {
        return start.error(line, message);
    }
}

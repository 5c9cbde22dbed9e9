package org.approxbayes.tables.internal.text;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.approxbayes.api.DataFile;

/** Every line of a text, with one block of it in memory at a time. */
final class Lines implements Iterator<DataFile.Entry> {
    private final TextSource source;
    private Iterator<String> block = Collections.emptyIterator();
    private int line;

    private Lines(TextSource source) {
        this.source = source;
    }

    /** Closes the source afterwards. */
    static <T> T scan(TextSource source, Function<Stream<DataFile.Entry>, T> reader) {
        try (source) {
            return reader.apply(StreamSupport.stream(
                    Spliterators.spliteratorUnknownSize(new Lines(source), Spliterator.ORDERED), false));
        }
    }

    @Override
    public boolean hasNext() {
        while (!block.hasNext() && !source.ended()) {
            byte[] bytes = source.next();
            // Before the block is handed out, since its last line may be cut.
            source.requireWhole();
            block = TextSource.decode(bytes, 0, bytes.length)
                    .replace("\u001a", "")
                    .lines()
                    .iterator();
        }
        return block.hasNext();
    }

    @Override
    public DataFile.Entry next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return new DataFile.Entry(++line, block.next());
    }
}

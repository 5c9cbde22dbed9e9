package org.approxbayes.tables.internal.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.Schema;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.tables.internal.batch.BinaryFile;
import org.jspecify.annotations.Nullable;

/** The messages of an IPC file or stream, up to the end or the first damage. */
final class Messages {
    /** A longer header is a damaged length field, and must not be allocated. */
    private static final int MAX_METADATA = 1 << 27;

    /** Stands before the length of each message, since Arrow 0.15. */
    private static final int CONTINUATION = -1;

    static final String MAGIC = new String(ArrowWriter.MAGIC, UTF_8);

    /** Gives a part of a message's body. */
    @FunctionalInterface
    interface Body {
        ByteBuffer slice(long offset, int length);
    }

    record Framed(Message message, Body body) {}

    /** Where the footer puts a message, and its body. */
    private record Place(long start, long body) {}

    private final BinaryFile file;
    private final boolean stream;
    private final boolean ours;
    private final @Nullable Schema schema;
    private final @Nullable Iterator<Place> places;
    private long position;
    private long intact;
    private boolean whole;

    /**
     * A file is read through its footer, since writers differ in what they put before the first batch. Ours is read from its start,
     * where every part has a checksum.
     */
    Messages(BinaryFile file) {
        this.file = file;
        stream = !file.text(0, MAGIC.length()).equals(MAGIC);
        position = stream ? 0 : 8;
        Framed first = inTurn();
        Message head = first != null && first.message().headerType() == MessageHeader.Schema ? first.message() : null;
        ours = head != null && checksum(head).isPresent();
        Footer footer = stream || ours ? null : footer();
        schema = footer != null ? footer.schema() : head == null ? null : (Schema) head.header(new Schema());
        places = footer == null ? null : places(footer).iterator();
    }

    private @Nullable Footer footer() {
        long end = file.size() - MAGIC.length() - 4;
        if (end < 8 || !file.text(end + 4, MAGIC.length()).equals(MAGIC)) {
            return null;
        }
        int length = file.read(end, 4).getInt();
        return length <= 0 || length > Math.min(MAX_METADATA, end)
                ? null
                : Footer.getRootAsFooter(file.read(end - length, length));
    }

    /** In a file, every dictionary holds for every batch. */
    private static Stream<Place> places(Footer footer) {
        return Stream.concat(
                        IntStream.range(0, footer.dictionariesLength()).mapToObj(footer::dictionaries),
                        IntStream.range(0, footer.recordBatchesLength()).mapToObj(footer::recordBatches))
                .map(block -> new Place(block.offset(), block.offset() + block.metaDataLength()));
    }

    /** Empty if the file is cut short before the end of it. */
    Optional<Schema> schema() {
        return Optional.ofNullable(schema);
    }

    boolean whole() {
        return whole;
    }

    long intact() {
        return intact;
    }

    /** Goes on from what {@link #intact} once was. Only for a file of ours. */
    void seek(long start) {
        position = start;
        intact = start;
    }

    @Nullable
    Framed next() {
        if (places == null) {
            return inTurn();
        }
        whole = !places.hasNext();
        if (whole) {
            return null;
        }
        Place place = places.next();
        long start = place.start() + (file.read(place.start(), 4).getInt() == CONTINUATION ? 8 : 4);
        return frame(start, place.body() - start);
    }

    private @Nullable Framed inTurn() {
        ByteBuffer prefix = file.read(position, 8);
        if (prefix.limit() < 8 || prefix.getInt() != CONTINUATION) {
            // A stream's end mark is optional, but our journal lacks it because it is unfinished.
            whole = stream && !ours && position == file.size();
            return null;
        }
        int length = prefix.getInt();
        whole = length == 0;
        return frame(position + 8, length);
    }

    private @Nullable Framed frame(long start, long length) {
        if (length <= 0 || length > Math.min(MAX_METADATA, file.size() - start)) {
            return null;
        }
        try {
            Message message = Message.getRootAsMessage(file.read(start, (int) length));
            long from = start + length;
            long size = message.bodyLength();
            if (size < 0 || size > file.size() - from || message.headerType() == MessageHeader.NONE) {
                return null;
            }
            Body body = (offset, count) -> file.view(from + Objects.checkFromIndexSize(offset, count, size), count);
            String checksum = checksum(message).orElse(null);
            if (checksum != null) {
                long before = intact;
                Memo<String, Optional<ByteBuffer>> read = new Memo<>();
                Supplier<Optional<ByteBuffer>> sound = () -> read.get(
                        checksum,
                        () -> Optional.of(file.read(from, Math.toIntExact(size)))
                                .filter(all ->
                                        ArrowWriter.checksum(all.duplicate()).equals(checksum)));
                // Damage ends a journal. In a finished file it is an error, which the thread that uses the rows can
                // find.
                if ((stream || size == 0) && sound.get().isEmpty()) {
                    return null;
                }
                body = (offset, count) -> sound.get()
                        .orElseThrow(() -> ArrowReader.damaged(file.path(), before, null))
                        .slice(Math.toIntExact(offset), count);
            }
            position = from + size;
            intact = position;
            return new Framed(message, body);
        } catch (IndexOutOfBoundsException | IllegalArgumentException | ArithmeticException e) {
            return null;
        }
    }

    private static Optional<String> checksum(Message message) {
        return IntStream.range(0, message.customMetadataLength())
                .mapToObj(message::customMetadata)
                .filter(pair -> ArrowWriter.CHECKSUM.equals(pair.key()))
                .map(KeyValue::value)
                .findFirst();
    }
}

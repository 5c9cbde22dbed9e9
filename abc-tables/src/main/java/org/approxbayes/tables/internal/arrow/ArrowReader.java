package org.approxbayes.tables.internal.arrow;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.io.Disk;
import org.jspecify.annotations.Nullable;

/** Reads an IPC file or stream from its start, batch by batch, up to its end or the first damage. */
public final class ArrowReader implements AutoCloseable {
    /** A longer header is a damaged length field, and must not be allocated. */
    private static final int MAX_METADATA = 1 << 27;

    private final Path file;
    private final InputStream in;
    private final long size;
    private final List<Field> fields = new ArrayList<>();
    private final Map<String, String> metadata = new HashMap<>();
    private final Map<Long, List<String>> dictionaries = new HashMap<>();
    private long position;
    private long intact;
    private boolean whole;

    private record Framed(Message message, byte[] body) {}

    /** Whether a file starts as Arrow IPC does. */
    public static boolean recognises(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] head = in.readNBytes(ArrowWriter.MAGIC.length);
            return Arrays.equals(head, ArrowWriter.MAGIC)
                    || (head.length > 4 && ByteBuffer.wrap(head).getInt() == -1);
        } catch (IOException e) {
            throw Disk.unreadable(file, e);
        }
    }

    public ArrowReader(Path file) {
        this.file = file;
        try {
            size = Files.size(file);
            in = new BufferedInputStream(Files.newInputStream(file));
            in.mark(8);
            if (Arrays.equals(in.readNBytes(8), Arrays.copyOf(ArrowWriter.MAGIC, 8))) {
                position = 8;
            } else {
                in.reset();
            }
        } catch (IOException e) {
            throw Disk.unreadable(file, e);
        }
        Framed first = frame();
        try {
            if (first != null && first.message().headerType() == MessageHeader.Schema) {
                Schema schema = (Schema) first.message().header(new Schema());
                IntStream.range(0, schema.fieldsLength()).forEach(i -> fields.add(schema.fields(i)));
                IntStream.range(0, schema.customMetadataLength())
                        .mapToObj(schema::customMetadata)
                        .forEach(pair -> metadata.put(pair.key(), pair.value()));
                names();
            }
        } catch (RuntimeException e) {
            close();
            throw damaged(e);
        }
    }

    /** The columns; none if the schema itself is cut short. */
    public List<String> names() {
        return fields.stream().map(field -> Objects.toString(field.name(), "")).toList();
    }

    public boolean isNumeric(int column) {
        return ArrowBatch.isNumeric(fields.get(column));
    }

    public Map<String, String> metadata() {
        return metadata;
    }

    /** Whether the end mark has been read. */
    public boolean whole() {
        return whole;
    }

    /** The length of the part read without damage. */
    public long intact() {
        return intact;
    }

    /** The next batch, or null at the end or at damage. */
    public @Nullable ArrowBatch next() {
        for (Framed framed = frame(); framed != null; framed = frame()) {
            try {
                if (framed.message().headerType() == MessageHeader.RecordBatch) {
                    return new ArrowBatch(
                            file,
                            fields,
                            (RecordBatch) framed.message().header(new RecordBatch()),
                            framed.body(),
                            dictionaries);
                }
                DictionaryBatch batch = (DictionaryBatch) framed.message().header(new DictionaryBatch());
                Field field = fields.stream()
                        .filter(f -> f.dictionary() != null && f.dictionary().id() == batch.id())
                        .findFirst()
                        .orElseThrow();
                List<String> entries =
                        new ArrayList<>(batch.isDelta() ? dictionaries.getOrDefault(batch.id(), List.of()) : List.of());
                entries.addAll(new ArrowBatch(file, List.of(field), batch.data(), framed.body(), null).texts(0));
                dictionaries.put(batch.id(), entries);
            } catch (InputException e) {
                throw e;
            } catch (RuntimeException e) {
                throw damaged(e);
            }
        }
        return null;
    }

    private @Nullable Framed frame() {
        try {
            ByteBuffer prefix = ByteBuffer.wrap(in.readNBytes(8)).order(ByteOrder.LITTLE_ENDIAN);
            if (prefix.capacity() < 8 || prefix.getInt() != -1) {
                return null;
            }
            int length = prefix.getInt();
            whole = length == 0;
            if (length <= 0 || length > Math.min(MAX_METADATA, size - position - 8)) {
                return null;
            }
            Message message = Message.getRootAsMessage(ByteBuffer.wrap(in.readNBytes(length)));
            position += 8 + length;
            if (message.bodyLength() < 0 || message.bodyLength() > size - position) {
                return null;
            }
            if (message.bodyLength() > Integer.MAX_VALUE - 8) {
                throw new InputException(
                        file + ": a record batch is over 2 GB, the limit. Write the file in smaller chunks.");
            }
            byte[] body = new byte[(int) message.bodyLength()];
            position += in.readNBytes(body, 0, body.length);
            for (int i = 0; i < message.customMetadataLength(); i++) {
                KeyValue pair = message.customMetadata(i);
                if (ArrowWriter.CHECKSUM.equals(pair.key())
                        && !ArrowWriter.checksum(body).equals(pair.value())) {
                    return null;
                }
            }
            if (message.headerType() == MessageHeader.NONE) {
                return null;
            }
            intact = position;
            return new Framed(message, body);
        } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
            return null;
        } catch (IOException e) {
            throw Disk.unreadable(file, e);
        }
    }

    public InputException damaged(@Nullable Throwable cause) {
        String message = file + ": this Arrow file is damaged or cut short after byte " + intact
                + ". Copy it again from its source.";
        return cause == null ? new InputException(message) : new InputException(message, cause);
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException e) {
            throw Disk.unreadable(file, e);
        }
    }
}

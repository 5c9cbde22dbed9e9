package org.approxbayes.tables.internal.arrow;

import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.approxbayes.api.InputException;
import org.approxbayes.tables.internal.batch.BatchReader;
import org.approxbayes.tables.internal.batch.BinaryFile;
import org.jspecify.annotations.Nullable;

/** Reads an IPC file or stream batch by batch, up to its end or the first damage. */
public final class ArrowReader implements BatchReader {
    private final BinaryFile file;
    private final Messages messages;
    private final List<Field> fields = new ArrayList<>();
    private final Map<String, String> metadata = new HashMap<>();
    private final ByteOrder order;

    /** The pieces of each dictionary, which are decoded only if its column is used. */
    private final Map<Long, List<ArrowBatch>> dictionaries = new HashMap<>();

    private final Map<Long, List<String>> decoded = new HashMap<>();

    /** Whether a file starts as Arrow IPC does. */
    public static boolean recognises(Path file) {
        String start = BinaryFile.start(file);
        return start.startsWith(Messages.MAGIC) || (start.length() > 4 && start.startsWith("\u00ff".repeat(4)));
    }

    public ArrowReader(Path path) {
        file = new BinaryFile(path);
        try {
            messages = new Messages(file);
            messages.schema().ifPresent(schema -> {
                IntStream.range(0, schema.fieldsLength()).forEach(i -> fields.add(schema.fields(i)));
                IntStream.range(0, schema.customMetadataLength())
                        .mapToObj(schema::customMetadata)
                        .forEach(pair -> metadata.put(pair.key(), pair.value()));
            });
            order = messages.schema()
                            .filter(schema -> schema.endianness() == Endianness.Big)
                            .isPresent()
                    ? ByteOrder.BIG_ENDIAN
                    : ByteOrder.LITTLE_ENDIAN;
            names();
        } catch (RuntimeException e) {
            file.close();
            throw e instanceof InputException ? e : damaged(path, 0, e);
        }
    }

    public boolean hasSchema() {
        return messages.schema().isPresent();
    }

    /** None if the schema itself is cut short. */
    @Override
    public List<String> names() {
        return fields.stream().map(field -> Objects.toString(field.name(), "")).toList();
    }

    @Override
    public boolean isNumeric(int column) {
        return fields.get(column).dictionary() == null && ArrowColumn.isNumeric(fields.get(column));
    }

    public Map<String, String> metadata() {
        return metadata;
    }

    /** Whether all that the file should hold has been read. */
    public boolean whole() {
        return messages.whole();
    }

    /** The length of the part read without damage. */
    public long intact() {
        return messages.intact();
    }

    /** In a file of ours, goes to the batch that came next when {@link #intact} was this. */
    public void seek(long start) {
        messages.seek(start);
    }

    /** The next may replace a batch's dictionaries. */
    @Override
    public boolean batchesLast() {
        return fields.stream().allMatch(field -> field.dictionary() == null);
    }

    @Override
    public @Nullable ArrowBatch next() {
        try {
            for (Messages.Framed framed = messages.next(); framed != null; framed = messages.next()) {
                if (framed.message().headerType() == MessageHeader.RecordBatch) {
                    return batch(
                            fields, framed, (RecordBatch) framed.message().header(new RecordBatch()), this::entries);
                }
                if (framed.message().headerType() != MessageHeader.DictionaryBatch) {
                    throw damaged(null);
                }
                keepDictionary(framed);
            }
            return null;
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw damaged(e);
        }
    }

    private ArrowBatch batch(
            List<Field> columns,
            Messages.Framed framed,
            RecordBatch batch,
            @Nullable LongFunction<List<String>> entries) {
        return new ArrowBatch(
                new Buffers(file.path(), batch, framed.body(), order),
                columns,
                framed.message().version(),
                entries);
    }

    /** One for a column inside another is of no use, since those are not read. */
    private void keepDictionary(Messages.Framed framed) {
        DictionaryBatch batch = (DictionaryBatch) framed.message().header(new DictionaryBatch());
        List<ArrowBatch> pieces = dictionaries.computeIfAbsent(batch.id(), id -> new ArrayList<>());
        if (!batch.isDelta()) {
            pieces.clear();
        }
        decoded.remove(batch.id());
        fields.stream()
                .filter(field ->
                        field.dictionary() != null && field.dictionary().id() == batch.id())
                .findFirst()
                .ifPresent(field -> pieces.add(batch(List.of(field), framed, batch.data(), null)));
    }

    private List<String> entries(long id) {
        return decoded.computeIfAbsent(
                id,
                key -> dictionaries.getOrDefault(key, List.of()).stream()
                        .flatMap(piece -> piece.texts(0).stream())
                        .toList());
    }

    public InputException damaged(@Nullable Throwable cause) {
        return damaged(file.path(), intact(), cause);
    }

    static InputException damaged(Path path, long intact, @Nullable Throwable cause) {
        String message = path + ": this Arrow file is damaged or cut short after byte " + intact
                + ". Copy it again from its source.";
        return cause == null ? new InputException(message) : new InputException(message, cause);
    }

    @Override
    public void close() {
        file.close();
    }
}

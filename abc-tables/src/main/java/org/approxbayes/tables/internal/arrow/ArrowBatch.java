package org.approxbayes.tables.internal.arrow;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.DictionaryEncoding;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.flatbuf.Union;
import org.apache.arrow.flatbuf.UnionMode;
import org.approxbayes.api.InputException;
import org.approxbayes.tables.internal.batch.ColumnBatch;
import org.jspecify.annotations.Nullable;

/** One record batch. It finds each column's buffers, whatever the types of those before it. */
public final class ArrowBatch implements ColumnBatch {
    /** Some writers put a whole table in one batch. It is decoded this many values at a time, 8 MB. */
    private static final int SLICE_VALUES = 1 << 20;

    private final Buffers buffers;
    private final List<Field> fields;
    private final short version;
    private final @Nullable LongFunction<List<String>> dictionaries;
    private final int[] firstNode;
    private final int[] firstBuffer;
    private int views;

    /** With no {@code dictionaries}, the batch holds the entries of one. */
    ArrowBatch(Buffers buffers, List<Field> fields, short version, @Nullable LongFunction<List<String>> dictionaries) {
        this.buffers = buffers;
        this.fields = fields;
        this.version = version;
        this.dictionaries = dictionaries;
        this.firstNode = new int[fields.size() + 1];
        this.firstBuffer = new int[fields.size() + 1];
        for (int j = 0; j < fields.size(); j++) {
            firstNode[j + 1] = firstNode[j];
            firstBuffer[j + 1] = firstBuffer[j];
            stepOver(fields.get(j), dictionaries != null, j + 1);
        }
    }

    private void stepOver(Field field, boolean mayBeCoded, int next) {
        boolean coded = mayBeCoded && field.dictionary() != null;
        firstNode[next]++;
        firstBuffer[next] += coded ? 2 : bufferCount(field);
        for (int i = 0; i < field.childrenLength() && !coded; i++) {
            stepOver(field.children(i), true, next);
        }
    }

    private int bufferCount(Field field) {
        return switch (field.typeType()) {
            case Type.Null, Type.RunEndEncoded -> 0;
            case Type.Struct_, Type.FixedSizeList -> 1;
            case Type.Utf8, Type.LargeUtf8, Type.Binary, Type.LargeBinary, Type.ListView, Type.LargeListView -> 3;
            case Type.Utf8View, Type.BinaryView -> 2 + (int) buffers.batch().variadicBufferCounts(views++);
            // Its types, its offsets if it is dense, and before version 5 a bitmap.
            case Type.Union ->
                (((Union) field.type(new Union())).mode() == UnionMode.Dense ? 2 : 1)
                        + (version < MetadataVersion.V5 ? 1 : 0);
            default -> 2;
        };
    }

    @Override
    public int rows() {
        return Math.toIntExact(buffers.batch().length());
    }

    @Override
    public double[] numbers(int column) {
        return numbers(column, 0, rows());
    }

    private double[] numbers(int column, int from, int count) {
        return read(
                column,
                from,
                count,
                values -> entries(column)
                        .filter(unused -> ArrowColumn.isNumeric(fields.get(column)))
                        .map(entries -> values.entries(entries).stream()
                                .mapToDouble(text -> text.isEmpty() ? Double.NaN : Double.parseDouble(text))
                                .toArray())
                        .orElseGet(values::numbers));
    }

    @Override
    public List<String> texts(int column) {
        return texts(column, 0, rows());
    }

    private List<String> texts(int column, int from, int count) {
        return read(
                column,
                from,
                count,
                values -> entries(column).map(values::entries).orElseGet(values::texts));
    }

    @Override
    public boolean blank(int column) {
        return read(
                column, 0, 0, unused -> buffers.batch().nodes(firstNode[column]).nullCount() == rows());
    }

    /** A compressed column can only be unpacked whole. */
    @Override
    public List<ColumnBatch> slices() {
        // Whole bytes of the bitmaps.
        int step = Math.max(1 << 10, SLICE_VALUES / Math.max(1, fields.size())) & ~7;
        return rows() <= 2 * step || buffers.batch().compression() != null
                ? List.of(this)
                : IntStream.rangeClosed(0, (rows() - 1) / step)
                        .<ColumnBatch>mapToObj(k -> new Slice(this, k * step, Math.min(step, rows() - k * step)))
                        .toList();
    }

    private record Slice(ArrowBatch batch, int from, int rows) implements ColumnBatch {
        @Override
        public double[] numbers(int column) {
            return batch.numbers(column, from, rows);
        }

        @Override
        public List<String> texts(int column) {
            return batch.texts(column, from, rows);
        }
    }

    private Optional<List<String>> entries(int column) {
        DictionaryEncoding encoding = fields.get(column).dictionary();
        return dictionaries == null || encoding == null
                ? Optional.empty()
                : Optional.of(dictionaries.apply(encoding.id()));
    }

    private <T> T read(int column, int from, int count, Function<ArrowColumn, T> reader) {
        try {
            return reader.apply(new ArrowColumn(
                    buffers,
                    firstBuffer[column],
                    fields.get(column),
                    from,
                    count,
                    buffers.batch().nodes(firstNode[column]).nullCount() > 0));
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new InputException(
                    buffers.file() + ": this Arrow file is damaged. Copy it again from its source.", e);
        }
    }
}

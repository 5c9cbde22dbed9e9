package org.approxbayes.tables.internal.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Type;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Numbers;
import org.jspecify.annotations.Nullable;

/** One record batch. Numbers, text and factors can be read; other flat or nested columns are stepped over. */
public final class ArrowBatch {
    private final Path file;
    private final List<Field> fields;
    private final RecordBatch batch;
    private final byte[] body;
    private final @Nullable Map<Long, List<String>> dictionaries;
    private final int[] firstNode;
    private final int[] firstBuffer;
    private int views;

    /** With no {@code dictionaries}, the batch holds the entries of one. */
    ArrowBatch(
            Path file,
            List<Field> fields,
            RecordBatch batch,
            byte[] body,
            @Nullable Map<Long, List<String>> dictionaries) {
        this.file = file;
        this.fields = fields;
        this.batch = batch;
        this.body = body;
        this.dictionaries = dictionaries;
        this.firstNode = new int[fields.size() + 1];
        this.firstBuffer = new int[fields.size() + 1];
        for (int j = 0; j < fields.size(); j++) {
            firstNode[j + 1] = firstNode[j];
            firstBuffer[j + 1] = firstBuffer[j];
            stepOver(fields.get(j), j + 1);
        }
    }

    private void stepOver(Field field, int next) {
        firstNode[next]++;
        firstBuffer[next] += coded(field)
                ? 2
                : switch (field.typeType()) {
                    case Type.Null, Type.RunEndEncoded -> 0;
                    case Type.Struct_, Type.FixedSizeList -> 1;
                    case Type.Utf8, Type.LargeUtf8, Type.Binary, Type.LargeBinary, Type.ListView, Type.LargeListView ->
                        3;
                    case Type.Utf8View, Type.BinaryView -> 2 + (int) batch.variadicBufferCounts(views++);
                    case Type.Union -> throw unsupported(field);
                    default -> 2;
                };
        for (int i = 0; i < field.childrenLength() && !coded(field); i++) {
            stepOver(field.children(i), next);
        }
    }

    private boolean coded(Field field) {
        return dictionaries != null && field.dictionary() != null;
    }

    static boolean isNumeric(Field field) {
        return field.dictionary() == null && (field.typeType() == Type.Int || field.typeType() == Type.FloatingPoint);
    }

    public int rows() {
        return Math.toIntExact(batch.length());
    }

    /** A numeric column, with NaN for null. */
    public double[] numbers(int column) {
        if (!isNumeric(fields.get(column))) {
            throw unsupported(fields.get(column));
        }
        return guarded(() -> values(column));
    }

    /** Any readable column as text, with "" for null. */
    public List<String> texts(int column) {
        Field field = fields.get(column);
        return guarded(() -> {
            if (dictionaries != null && coded(field)) {
                List<String> entries =
                        dictionaries.getOrDefault(field.dictionary().id(), List.of());
                return Arrays.stream(values(column))
                        .mapToObj(code -> Double.isNaN(code) ? "" : entries.get((int) code))
                        .toList();
            }
            if (field.typeType() != Type.Utf8 && field.typeType() != Type.LargeUtf8) {
                return Arrays.stream(values(column))
                        .mapToObj(value -> Double.isNaN(value) ? "" : Numbers.exact(value))
                        .toList();
            }
            ByteBuffer offsets = buffer(firstBuffer[column] + 1);
            ByteBuffer data = buffer(firstBuffer[column] + 2);
            IntUnaryOperator offset =
                    i -> field.typeType() == Type.Utf8 ? offsets.getInt(4 * i) : (int) offsets.getLong(8 * i);
            return IntStream.range(0, rows())
                    .mapToObj(i -> {
                        int length = offset.applyAsInt(i + 1) - offset.applyAsInt(i);
                        return length == 0
                                ? ""
                                : UTF_8.decode(data.slice(offset.applyAsInt(i), length))
                                        .toString();
                    })
                    .toList();
        });
    }

    private double[] values(int column) {
        Field field = fields.get(column);
        ByteBuffer data = buffer(firstBuffer[column] + 1);
        Objects.checkFromToIndex(0, rows(), data.capacity());
        double[] values = new double[rows()];
        if (coded(field) || field.typeType() == Type.Int) {
            Int type = coded(field) ? field.dictionary().indexType() : (Int) field.type(new Int());
            int bits = type == null ? 32 : type.bitWidth();
            long mask = type == null || type.isSigned() || bits == 64 ? -1 : (1L << bits) - 1;
            Arrays.setAll(values, i -> (double) (mask
                    & (bits == 64
                            ? data.getLong(8 * i)
                            : bits == 32 ? data.getInt(4 * i) : bits == 16 ? data.getShort(2 * i) : data.get(i))));
        } else {
            short precision = field.typeType() == Type.FloatingPoint
                    ? ((FloatingPoint) field.type(new FloatingPoint())).precision()
                    : Precision.HALF;
            if (precision == Precision.DOUBLE) {
                data.asDoubleBuffer().get(values);
            } else if (precision == Precision.SINGLE) {
                Arrays.setAll(values, i -> data.getFloat(4 * i));
            } else {
                throw unsupported(field);
            }
        }
        if (batch.nodes(firstNode[column]).nullCount() > 0) {
            BitSet present = BitSet.valueOf(buffer(firstBuffer[column]));
            for (int i = present.nextClearBit(0); i < values.length; i = present.nextClearBit(i + 1)) {
                values[i] = Double.NaN;
            }
        }
        return values;
    }

    private ByteBuffer buffer(int index) {
        Buffer place = batch.buffers(index);
        ByteBuffer stored = ByteBuffer.wrap(body, Math.toIntExact(place.offset()), Math.toIntExact(place.length()))
                .slice()
                .order(ByteOrder.LITTLE_ENDIAN);
        if (batch.compression() == null || place.length() == 0) {
            return stored;
        }
        long length = stored.getLong();
        if (length < 0) {
            return stored.slice().order(ByteOrder.LITTLE_ENDIAN);
        }
        if (batch.compression().codec() != CompressionType.LZ4_FRAME) {
            throw new InputException(
                    file
                            + ": this Arrow file is compressed with Zstandard. Write it with compression \"lz4\" or \"uncompressed\".");
        }
        try (InputStream in = new FramedLZ4CompressorInputStream(
                new ByteArrayInputStream(body, (int) place.offset() + 8, stored.remaining()))) {
            return ByteBuffer.wrap(in.readNBytes(Math.toIntExact(length))).order(ByteOrder.LITTLE_ENDIAN);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private <T> T guarded(Supplier<T> read) {
        try {
            return read.get();
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new InputException(file + ": this Arrow file is damaged. Copy it again from its source.", e);
        }
    }

    private InputException unsupported(Field field) {
        return new InputException(file + ", column \"" + field.name() + "\": the Arrow type "
                + Type.name(field.typeType()) + " cannot be used here. Store numbers as float64.");
    }
}

package org.approxbayes.tables.internal.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.Type;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.batch.Scalars;

/**
 * Decodes one flat column of a batch.
 *
 * @param first its first buffer, the bitmap of the cells that are not null
 * @param from the first of the {@code rows} that are wanted, a multiple of 8
 */
record ArrowColumn(Buffers buffers, int first, Field field, int from, int rows, boolean hasNulls) {
    /** A view is a length, and then the text if it is this short, or else a prefix and where the text is. */
    private static final int LONGEST_INLINE = 12;

    private static final int VIEW_BYTES = 16;

    static boolean isNumeric(Field field) {
        return List.of(Type.Int, Type.FloatingPoint, Type.Bool, Type.Decimal).contains(field.typeType());
    }

    double[] numbers() {
        if (field.typeType() == Type.Null) {
            return Vectors.filled(rows, Double.NaN);
        }
        if (!isNumeric(field)) {
            throw unsupported();
        }
        ByteBuffer data = buffers.get(first + 1);
        // A damaged count of rows must not be allocated.
        Objects.checkFromIndexSize(from, rows, 8L * data.limit());
        double[] values = new double[rows];
        if (field.typeType() == Type.FloatingPoint && precision() == Precision.DOUBLE) {
            data.asDoubleBuffer().get(from, values);
        } else if (isLong()) {
            LongBuffer longs = data.asLongBuffer();
            for (int i = 0; i < rows; i++) {
                values[i] = (double) longs.get(from + i);
            }
        } else {
            IntToDoubleFunction number = number(data);
            Arrays.setAll(values, i -> number.applyAsDouble(from + i));
        }
        nulls().stream().forEach(i -> values[i] = Double.NaN);
        return values;
    }

    private boolean isLong() {
        return field.typeType() == Type.Int
                && field.type(new Int()) instanceof Int type
                && type.bitWidth() == 64
                && type.isSigned();
    }

    private short precision() {
        return ((FloatingPoint) field.type(new FloatingPoint())).precision();
    }

    private IntToDoubleFunction number(ByteBuffer data) {
        if (field.typeType() == Type.Bool) {
            return i -> (data.get(i >> 3) >> (i & 7)) & 1;
        }
        if (field.typeType() == Type.Int) {
            Int type = (Int) field.type(new Int());
            int bytes = type.bitWidth() / 8;
            boolean signed = type.isSigned();
            return i -> Scalars.value(Scalars.integer(data, bytes * i, bytes, signed), signed);
        }
        if (field.typeType() == Type.Decimal) {
            Decimal type = (Decimal) field.type(new Decimal());
            return i -> new BigDecimal(digits(data, i, type.bitWidth() / 8), type.scale()).doubleValue();
        }
        int bytes = precision() == Precision.SINGLE ? 4 : 2;
        return i -> Scalars.real(data, bytes * i, bytes);
    }

    private static BigInteger digits(ByteBuffer data, int row, int bytes) {
        byte[] highestFirst = new byte[bytes];
        for (int k = 0; k < bytes; k++) {
            highestFirst[k] = data.get(row * bytes + (data.order() == ByteOrder.BIG_ENDIAN ? k : bytes - 1 - k));
        }
        return new BigInteger(highestFirst);
    }

    List<String> texts() {
        return cells(
                switch (field.typeType()) {
                    case Type.Utf8, Type.Binary -> atOffsets(4);
                    case Type.LargeUtf8, Type.LargeBinary -> atOffsets(8);
                    case Type.Utf8View, Type.BinaryView -> inViews();
                    case Type.Int -> {
                        Int type = (Int) field.type(new Int());
                        ByteBuffer data = buffers.get(first + 1);
                        int bytes = type.bitWidth() / 8;
                        yield i ->
                                Scalars.text(Scalars.integer(data, bytes * i, bytes, type.isSigned()), type.isSigned());
                    }
                    default -> {
                        double[] values = numbers();
                        yield i -> Double.isFinite(values[i - from]) ? Numbers.exact(values[i - from]) : "";
                    }
                });
    }

    /** Of a column that holds positions in a dictionary. */
    List<String> entries(List<String> dictionary) {
        Int type = field.dictionary().indexType();
        int bytes = type == null ? 4 : type.bitWidth() / 8;
        ByteBuffer data = buffers.get(first + 1);
        return cells(i -> dictionary.get(Math.toIntExact(Scalars.integer(data, bytes * i, bytes, false))));
    }

    private IntFunction<String> atOffsets(int bytes) {
        ByteBuffer offsets = buffers.get(first + 1);
        ByteBuffer data = buffers.get(first + 2);
        IntUnaryOperator offset = i -> Math.toIntExact(Scalars.integer(offsets, bytes * i, bytes, true));
        return i -> text(data, offset.applyAsInt(i), offset.applyAsInt(i + 1) - offset.applyAsInt(i));
    }

    private IntFunction<String> inViews() {
        ByteBuffer views = buffers.get(first + 1);
        Map<Integer, ByteBuffer> data = new HashMap<>();
        return i -> {
            int at = VIEW_BYTES * i;
            int length = views.getInt(at);
            return length <= LONGEST_INLINE
                    ? text(views, at + 4, length)
                    : text(
                            data.computeIfAbsent(first + 2 + views.getInt(at + 8), buffers::get),
                            views.getInt(at + 12),
                            length);
        };
    }

    private static String text(ByteBuffer data, int start, int length) {
        return length == 0 ? "" : UTF_8.decode(data.slice(start, length)).toString();
    }

    /** What a null cell holds is arbitrary, so it is not looked at. */
    private List<String> cells(IntFunction<String> cell) {
        BitSet nulls = nulls();
        return IntStream.range(0, rows)
                .mapToObj(i -> nulls.get(i) ? "" : cell.apply(from + i))
                .toList();
    }

    private BitSet nulls() {
        BitSet nulls = new BitSet();
        if (hasNulls && field.typeType() != Type.Null) {
            nulls.set(0, rows);
            ByteBuffer present = buffers.get(first);
            nulls.andNot(BitSet.valueOf(present.slice(from / 8, Math.min(present.limit() - from / 8, (rows + 7) / 8))));
        }
        return nulls;
    }

    private InputException unsupported() {
        return new InputException(
                buffers.file() + ", column \"" + field.name() + "\": the Arrow type " + Type.name(field.typeType())
                        + " cannot be used here. Store numbers as float64, or leave the column out.");
    }
}

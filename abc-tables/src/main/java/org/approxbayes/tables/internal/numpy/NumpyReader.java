package org.approxbayes.tables.internal.numpy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.tables.internal.batch.BatchReader;
import org.approxbayes.tables.internal.batch.BinaryFile;
import org.approxbayes.tables.internal.batch.ColumnBatch;
import org.approxbayes.tables.internal.batch.Scalars;
import org.jspecify.annotations.Nullable;

/** An array as a table. Its first axis runs over the rows, and any others are flattened as by {@code reshape(n, -1)}. */
public final class NumpyReader implements BatchReader {
    /** Small enough to stay in the cache while each column passes over it. */
    private static final int BATCH_BYTES = 1 << 20;

    /** So that a wide table does not come in batches of a few rows. */
    private static final int FEWEST_ROWS = 256;

    private static final int MOST_ROW_BYTES = Integer.MAX_VALUE / FEWEST_ROWS;

    private final BinaryFile file;
    private final NumpyHeader header;
    private final long rows;
    private final int perRow;
    private long done;

    public static boolean recognises(Path file) {
        return BinaryFile.start(file).startsWith(NumpyHeader.MAGIC);
    }

    public NumpyReader(Path path) {
        file = new BinaryFile(path);
        try {
            header = NumpyHeader.of(file);
            rows = header.shape().length == 0 ? 1 : header.shape()[0];
            double elements =
                    Arrays.stream(header.shape()).skip(1).asDoubleStream().reduce(1, (a, b) -> a * b);
            if (elements * Math.max(1, header.elementBytes()) > MOST_ROW_BYTES) {
                throw new InputException(path + ": a row of this array is over " + (MOST_ROW_BYTES >> 20)
                        + " MB, the limit. Each simulation should be a row: transpose it.");
            }
            perRow = (int) elements;
            // Arrays that were saved one after another into one file would otherwise pass for the first.
            double missing =
                    (double) rows * perRow * header.elementBytes() - (double) (file.size() - header.dataStart());
            if (missing != 0) {
                throw new InputException(
                        path
                                + (missing > 0
                                        ? ": this NumPy file is cut short. Copy it again from its source."
                                        : ": more follows the array in this NumPy file. Join the arrays with numpy.concatenate, or save each in a file of its own."));
            }
        } catch (InputException e) {
            file.close();
            throw e;
        }
    }

    private NumpyHeader.Field field(int column) {
        return header.fields().get(column % header.fields().size());
    }

    @Override
    public List<String> names() {
        return IntStream.range(0, perRow * header.fields().size())
                .mapToObj(j -> field(j).name()
                        + (perRow == 1 || field(j).name().isEmpty()
                                ? ""
                                : "_" + (1 + j / header.fields().size())))
                .toList();
    }

    @Override
    public boolean isNumeric(int column) {
        return field(column).isNumeric();
    }

    @Override
    public @Nullable ColumnBatch next() {
        int count = (int) Math.min(
                rows - done, Math.max(FEWEST_ROWS, BATCH_BYTES / Math.max(1, perRow * header.elementBytes())));
        done += count;
        return count == 0 ? null : new Rows(done - count, count);
    }

    /** In Fortran's order the first axis varies fastest, so each column lies in one piece. This is the place of that piece. */
    private long piece(int element) {
        long place = 0;
        long rest = element;
        for (int axis = header.shape().length - 1; axis > 0; axis--) {
            place = place * header.shape()[axis] + rest % header.shape()[axis];
            rest /= header.shape()[axis];
        }
        return place;
    }

    @Override
    public void close() {
        file.close();
    }

    /** The cells of one column lie {@code stride} bytes apart. */
    private record Strided(ByteBuffer data, int first, int stride) {
        int at(int row) {
            return first + row * stride;
        }
    }

    private final class Rows implements ColumnBatch {
        private final long from;
        private final int count;
        private final ByteBuffer all;

        Rows(long from, int count) {
            this.from = from;
            this.count = count;
            int bytes = perRow * header.elementBytes();
            all = file.read(header.dataStart() + from * bytes, header.fortranOrder() ? 0 : count * bytes);
        }

        @Override
        public int rows() {
            return count;
        }

        private Strided cells(int column) {
            NumpyHeader.Field field = field(column);
            int element = column / header.fields().size();
            int bytes = header.elementBytes();
            return header.fortranOrder()
                    ? new Strided(
                            file.read(header.dataStart() + (piece(element) * rows + from) * bytes, count * bytes)
                                    .order(field.order()),
                            field.offset(),
                            bytes)
                    : new Strided(all.order(field.order()), element * bytes + field.offset(), perRow * bytes);
        }

        @Override
        public double[] numbers(int column) {
            NumpyHeader.Field field = field(column);
            if (!field.isNumeric()) {
                throw new InputException(
                        file.path() + ", column " + (field.name().isEmpty() ? column + 1 : '"' + field.name() + '"')
                                + ": the NumPy type " + field.kind() + field.bytes() / (field.kind() == 'U' ? 4 : 1)
                                + " cannot be used here. Store numbers as float64.");
            }
            Strided cells = cells(column);
            boolean signed = field.kind() == 'i';
            double[] values = new double[count];
            for (int i = 0; i < count; i++) {
                values[i] = field.kind() == 'f'
                        ? Scalars.real(cells.data(), cells.at(i), field.bytes())
                        : Scalars.value(Scalars.integer(cells.data(), cells.at(i), field.bytes(), signed), signed);
            }
            return values;
        }

        @Override
        public List<String> texts(int column) {
            NumpyHeader.Field field = field(column);
            if ("SUiu".indexOf(field.kind()) < 0) {
                return ColumnBatch.super.texts(column);
            }
            Strided cells = cells(column);
            boolean signed = field.kind() == 'i';
            Charset charset = field.kind() == 'U'
                    ? Charset.forName(field.order() == ByteOrder.BIG_ENDIAN ? "UTF-32BE" : "UTF-32LE")
                    : UTF_8;
            return IntStream.range(0, count)
                    .mapToObj(i -> field.isNumeric()
                            ? Scalars.text(Scalars.integer(cells.data(), cells.at(i), field.bytes(), signed), signed)
                            : charset.decode(cells.data().slice(cells.at(i), field.bytes()))
                                    .toString()
                                    .replace("\0", ""))
                    .toList();
        }
    }
}

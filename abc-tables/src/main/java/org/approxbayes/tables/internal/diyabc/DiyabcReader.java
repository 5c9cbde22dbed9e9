package org.approxbayes.tables.internal.diyabc;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.tables.internal.batch.BatchReader;
import org.approxbayes.tables.internal.batch.BinaryFile;
import org.approxbayes.tables.internal.batch.ColumnBatch;
import org.jspecify.annotations.Nullable;

/**
 * DIYABC's reftableRF.bin. It starts with ints: the rows, the scenarios, the rows of each, the parameters of each, and the
 * statistics. Each row is its scenario's number, and then as floats that scenario's parameters and the statistics.
 */
public final class DiyabcReader implements BatchReader {
    public static final String SCENARIO = "scenario";

    private static final int BATCH_BYTES = 1 << 20;

    private final BinaryFile file;
    private final DiyabcHeader header;
    private final List<String> parameters;
    private final List<String> statistics;
    private final int rows;

    /** {@code [scenario][column]}: which of a row's fields it is, or -1. */
    private final int[][] places;

    private final int[] rowBytes;
    private long position;
    private int done;

    /** The format has no mark, but no text has a zero for the high bytes of its second int. */
    public static boolean recognises(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".bin")
                && BinaryFile.start(file).endsWith("\0\0");
    }

    public DiyabcReader(Path path) {
        header = DiyabcHeader.beside(path);
        file = new BinaryFile(path);
        try {
            int scenarios = header.scenarios().size();
            position = 4L * (2 * scenarios + 3);
            ByteBuffer counts = file.read(0, (int) position);
            if (scenarios == 0 || counts.limit() < position || counts.getInt(4) != scenarios || counts.getInt(0) < 0) {
                throw mismatch("the header has " + scenarios + " scenarios, which the table does not start with");
            }
            rows = counts.getInt(0);
            int first = header.columns().size() - counts.getInt((int) position - 4);
            if (first < 0
                    || first > header.columns().size()
                    || header.columns().stream().skip(first).anyMatch(header.historical()::contains)) {
                throw mismatch("the header does not name the table's "
                        + (header.columns().size() - first) + " statistics");
            }
            statistics = header.columns().subList(first, header.columns().size());
            List<String> ofMutation = header.columns().stream()
                    .limit(first)
                    .filter(name -> !header.historical().contains(name))
                    .toList();
            parameters = Stream.concat(
                            header.columns().stream().limit(first),
                            header.scenarios().stream().flatMap(List::stream))
                    .distinct()
                    .toList();
            places = new int[scenarios][];
            rowBytes = new int[scenarios];
            for (int s = 0; s < scenarios; s++) {
                List<String> own = header.scenarios().get(s);
                int stored = counts.getInt(4 * (2 + scenarios + s));
                if (stored != own.size() + ofMutation.size()) {
                    throw mismatch("scenario " + (s + 1) + " has " + stored + " parameters in the table, but "
                            + (own.size() + ofMutation.size()) + " in the header");
                }
                List<String> fields = Stream.of(List.of(SCENARIO), own, ofMutation, statistics)
                        .flatMap(List::stream)
                        .toList();
                places[s] = names().stream().mapToInt(fields::indexOf).toArray();
                rowBytes[s] = 4 * fields.size();
            }
        } catch (InputException e) {
            file.close();
            throw e;
        }
    }

    private InputException mismatch(String what) {
        return new InputException(file.path() + " does not go with " + header.file() + ": " + what
                + ". Use the header that the table was simulated with.");
    }

    public Path headerFile() {
        return header.file();
    }

    public List<String> parameters() {
        return parameters;
    }

    public List<String> statistics() {
        return statistics;
    }

    /** How many of the rows that the file announces have not been read. */
    public int rowsLeft() {
        return rows - done;
    }

    @Override
    public List<String> names() {
        return Stream.of(List.of(SCENARIO), parameters, statistics)
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public boolean isNumeric(int column) {
        return true;
    }

    @Override
    public @Nullable ColumnBatch next() {
        ByteBuffer data =
                file.read(position, BATCH_BYTES + Arrays.stream(rowBytes).max().orElseThrow());
        IntStream.Builder starts = IntStream.builder();
        int at = 0;
        for (; done < rows && at + 4 <= data.limit(); done++) {
            int scenario = data.getInt(at);
            if (scenario < 1 || scenario > rowBytes.length) {
                throw new InputException(file.path() + ", row " + (done + 1) + ": there is no scenario " + scenario
                        + ", so the file is damaged. Copy it again from its source.");
            }
            if (at + rowBytes[scenario - 1] > data.limit()) {
                break;
            }
            starts.add(at);
            at += rowBytes[scenario - 1];
        }
        position += at;
        return at == 0 ? null : new Rows(data, starts.build().toArray(), places);
    }

    @Override
    public void close() {
        file.close();
    }

    private record Rows(ByteBuffer data, int[] starts, int[][] places) implements ColumnBatch {
        @Override
        public int rows() {
            return starts.length;
        }

        @Override
        public double[] numbers(int column) {
            return Arrays.stream(starts)
                    .mapToDouble(start -> {
                        int scenario = data.getInt(start);
                        int place = places[scenario - 1][column];
                        return place < 0
                                ? Double.NaN
                                : place == 0 ? (double) scenario : data.getFloat(start + 4 * place);
                    })
                    .toArray();
        }
    }
}

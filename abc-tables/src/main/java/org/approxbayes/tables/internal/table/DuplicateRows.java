package org.approxbayes.tables.internal.table;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;

/** Finds rows that occur twice, as when cluster jobs shared a seed. */
public final class DuplicateRows {
    public static final String CODE = "duplicate-rows";
    public static final String ADVICE =
            "Jobs that share a seed repeat each other, so the posterior rests on fewer simulations than it seems. Leave the copies out, or give each job its own seed or --shard.";

    /** Fewer copies than this share change no answer. */
    private static final double MATERIAL = 0.002;

    /** Among about this many rows, that share is two hundred. */
    private static final int SLICE_ROWS = 100_000;

    private DuplicateRows() {}

    /** Silent unless some column is continuous, since discrete rows repeat by chance. */
    public static Optional<Warning> check(Table table) {
        double[][] telling = table.targets().isEmpty() ? table.columns() : table.targetValues();
        if (Arrays.stream(telling).noneMatch(DuplicateRows::continuous)
                && Arrays.stream(table.columns())
                                .filter(DuplicateRows::continuous)
                                .count()
                        < 2) {
            return Optional.empty();
        }
        List<double[]> columns = Stream.concat(Arrays.stream(table.targetValues()), Arrays.stream(table.columns()))
                .toList();
        // Copies agree in a continuous column, so one slice of its hashes shows the same share of copies as all rows
        // would.
        int slices = Integer.highestOneBit(1 + table.rows() / SLICE_ROWS);
        double[] finest = finest(columns);
        int[] rows = Vectors.where(
                table.rows(), row -> (RandomStream.mix(Double.doubleToRawLongBits(finest[row])) & (slices - 1)) == 0);
        long[] slice = hashes(
                columns.stream().map(column -> Vectors.gather(column, rows)).toList(), rows.length);
        Arrays.sort(slice);
        long copies = IntStream.range(1, slice.length)
                .filter(i -> slice[i] == slice[i - 1])
                .count();
        if (copies < 2 || copies < MATERIAL * slice.length || byChance(columns, table.rows())) {
            return Optional.empty();
        }
        return Optional.of(new Warning(
                CODE,
                Numbers.percent(copies / (double) slice.length) + " of the rows repeat an earlier row. " + ADVICE));
    }

    private static long[] hashes(List<double[]> columns, int rows) {
        long[] hashes = new long[rows];
        for (double[] column : columns) {
            for (int i = 0; i < rows; i++) {
                hashes[i] =
                        Long.rotateLeft((hashes[i] + Double.doubleToRawLongBits(column[i])) * 0x9e3779b97f4a7c15L, 29);
            }
        }
        Arrays.setAll(hashes, i -> RandomStream.mix(hashes[i]));
        return hashes;
    }

    /**
     * Among rows that agree in all but the finest column, chance gives half as many ties there as pairs that are one step of
     * rounding apart. Copies add only ties. Rows on a point mass of that column tell nothing.
     */
    private static boolean byChance(List<double[]> columns, int rows) {
        double[] finest = finest(columns);
        long[] others =
                hashes(columns.stream().filter(column -> column != finest).toList(), rows);
        Atoms atoms = Atoms.of(finest);
        int[] byValue = Arrays.stream(Vectors.order(finest))
                .filter(row -> !atoms.contains(finest[row]))
                .toArray();
        int[] order = Vectors.gather(
                byValue,
                Vectors.order(Arrays.stream(byValue)
                        .mapToDouble(row -> (double) (others[row] >> 11))
                        .toArray()));
        double ties = 0;
        double steps = 0;
        for (int i = 1, alike = 1, stepBelow = 0; i < order.length; i++) {
            boolean together = others[order[i]] == others[order[i - 1]];
            double value = finest[order[i]];
            double before = finest[order[i - 1]];
            if (together && value == before) {
                ties += alike++;
            } else {
                stepBelow =
                        together && value - before < 1.5 * Math.min(lastPlace(value), lastPlace(before)) ? alike : 0;
                alike = 1;
            }
            steps += stepBelow;
        }
        // Twice what chance gives, and three standard errors more.
        return ties < Math.max(MATERIAL * rows, steps + 3 * Math.sqrt(steps));
    }

    private static double[] finest(List<double[]> columns) {
        return columns.stream()
                .max(Comparator.comparingInt(column -> start(column).length))
                .orElseThrow();
    }

    private static double lastPlace(double value) {
        return Math.pow(10, -BigDecimal.valueOf(value).stripTrailingZeros().scale());
    }

    private static double[] start(double[] column) {
        return Tally.of(Arrays.copyOf(column, Math.min(400, column.length))).values();
    }

    private static boolean continuous(double[] column) {
        double[] start = start(column);
        return Arrays.stream(start)
                                        .filter(x -> BigDecimal.valueOf(x)
                                                        .stripTrailingZeros()
                                                        .precision()
                                                >= 5)
                                        .count()
                                * 2
                        > start.length
                && start.length > 4;
    }
}

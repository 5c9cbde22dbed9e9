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
        long[] hashes = hashes(columns, table.rows());
        // Copies share a hash, so one slice of the hashes shows the same share of copies as all would.
        int slices = Integer.highestOneBit(1 + hashes.length / 100_000);
        long[] slice = Arrays.stream(hashes)
                .filter(hash -> (hash & (slices - 1)) == 0)
                .sorted()
                .toArray();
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
        double[] finest = columns.stream()
                .max(Comparator.comparingInt(column -> start(column).length))
                .orElseThrow();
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

    private static double lastPlace(double value) {
        return Math.pow(10, -BigDecimal.valueOf(value).stripTrailingZeros().scale());
    }

    private static double[] start(double[] column) {
        return Arrays.stream(column).limit(400).distinct().toArray();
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

package org.approxbayes.tables.internal.table;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.RandomStream;

/** Finds rows that occur twice, as when cluster jobs shared a seed. */
public final class DuplicateRows {
    public static final String CODE = "duplicate-rows";
    public static final String ADVICE =
            "Jobs that share a seed repeat each other, so the posterior rests on fewer simulations than it seems. Leave the copies out, or give each job its own seed or --shard.";

    private DuplicateRows() {}

    /** Silent unless some column is continuous, since discrete rows repeat by chance. */
    static Optional<Warning> check(Table table) {
        double[][] telling = table.targets().isEmpty() ? table.columns() : table.targetValues();
        if (Arrays.stream(telling).noneMatch(DuplicateRows::continuous)
                && Arrays.stream(table.columns())
                                .filter(DuplicateRows::continuous)
                                .count()
                        < 2) {
            return Optional.empty();
        }
        long[] hashes = new long[table.rows()];
        for (double[][] columns : List.of(table.targetValues(), table.columns())) {
            for (double[] column : columns) {
                for (int i = 0; i < hashes.length; i++) {
                    hashes[i] = Long.rotateLeft(
                            (hashes[i] + Double.doubleToRawLongBits(column[i])) * 0x9e3779b97f4a7c15L, 29);
                }
            }
        }
        // Copies share a hash, so one slice of the hashes shows the same share of copies as all would.
        int slices = Integer.highestOneBit(1 + hashes.length / 100_000);
        long[] slice = Arrays.stream(hashes)
                .map(RandomStream::mix)
                .filter(hash -> (hash & (slices - 1)) == 0)
                .sorted()
                .toArray();
        long copies = IntStream.range(1, slice.length)
                .filter(i -> slice[i] == slice[i - 1])
                .count();
        if (copies < 2 || copies < 0.002 * slice.length) {
            return Optional.empty();
        }
        return Optional.of(new Warning(
                CODE,
                Numbers.percent(copies / (double) slice.length) + " of the rows repeat an earlier row. " + ADVICE));
    }

    private static boolean continuous(double[] column) {
        double[] start = Arrays.stream(column).limit(400).distinct().toArray();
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

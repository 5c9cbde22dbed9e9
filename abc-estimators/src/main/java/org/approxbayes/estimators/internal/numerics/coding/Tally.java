package org.approxbayes.estimators.internal.numerics.coding;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Vectors;

/** The distinct values of a column, ascending, and how often each occurs. */
record Tally(double[] values, int[] counts, int rows) {
    /** A value is a point mass if it has this share of the rows. A grid finer than that is as good as continuous. */
    private static final double HEAVY_SHARE = 0.005;

    /** And this many rows, so that chance ties of rounded values in a small table do not count. */
    private static final int HEAVY_ROWS = 5;

    /** The share of rows whose value occurs once estimates the chance of a new value (Good 1953). Below this, there are none. */
    private static final double UNSEEN = 0.01;

    static Tally of(double[] column) {
        // Adding 0 turns -0 into 0.
        double[] sorted = Vectors.map(column, x -> x + 0.0);
        Arrays.sort(sorted);
        int[] firsts = Vectors.where(sorted.length, i -> i == 0 || sorted[i] != sorted[i - 1]);
        int[] counts = new int[firsts.length];
        Arrays.setAll(counts, k -> (k + 1 < firsts.length ? firsts[k + 1] : sorted.length) - firsts[k]);
        return new Tally(Vectors.gather(sorted, firsts), counts, sorted.length);
    }

    boolean heavy(int value) {
        return counts[value] >= Math.max(HEAVY_ROWS, HEAVY_SHARE * rows);
    }

    boolean anyHeavy() {
        return IntStream.range(0, counts.length).anyMatch(this::heavy);
    }

    /** Whether the column takes only these values. */
    boolean grid() {
        return anyHeavy() && Arrays.stream(counts).filter(count -> count == 1).count() <= UNSEEN * rows;
    }

    /** Whether these are whole numbers, and not just every second or tenth of them. */
    boolean counting() {
        return Arrays.stream(values).allMatch(x -> x == Math.rint(x) && Math.abs(x) < 0x1p40)
                && (!grid()
                        || 2
                                        * IntStream.range(1, values.length)
                                                .filter(k -> values[k] - values[k - 1] == 1)
                                                .count()
                                >= values.length - 1);
    }
}

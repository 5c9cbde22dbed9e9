package org.approxbayes.tables.internal.table;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;

/**
 * The values of a column that carry probability of their own: the points of a grid, or a spike such as a zero or a cap.
 *
 * @param values ascending
 * @param grid whether the column takes no other value
 */
public record Atoms(double[] values, boolean grid) {
    public static final Atoms NONE = new Atoms(new double[0], false);

    /** A finer grid is a rounded continuous column, whose steps are a small part of any posterior's width. */
    private static final int MOST_POINTS = 200;

    /** The share of rows whose value occurs once estimates the chance of a new value (Good 1953). Below this, there are none. */
    private static final double UNSEEN = 0.01;

    /**
     * A spike has this many times the rows of the values beside it, and as many more. Ties from rounding are alike among
     * neighbours, and a Poisson count of any mean passes that bound less than once in a million.
     */
    private static final int SPIKE = 5;

    /** A whole number is missing by design, not by chance, if those on both sides have this many rows. */
    private static final int HOLE = 10;

    /** A spike with a thousandth of the rows shows among this many, so most columns need no sorting as a whole. */
    private static final int PROBES = 10_000;

    /** Consecutive whole numbers without a spike have none, since estimators treat those as counts anyway. */
    public static Atoms of(double[] column) {
        if (column.length > PROBES
                && Arrays.stream(Tally.of(probes(column)).counts()).allMatch(count -> count < 3)) {
            return NONE;
        }
        Tally tally = Tally.of(column);
        double[] values = tally.values();
        int[] counts = tally.counts();
        boolean whole = Arrays.stream(values).allMatch(x -> x == Math.rint(x));
        if (values.length > 1
                && values.length <= MOST_POINTS
                && Arrays.stream(counts).filter(count -> count == 1).count() <= UNSEEN * column.length
                && (!whole
                        || IntStream.range(1, values.length)
                                .anyMatch(k ->
                                        values[k] - values[k - 1] > 1 && Math.min(counts[k], counts[k - 1]) >= HOLE))) {
            return new Atoms(values, true);
        }
        return values.length <= 2 * SPIKE
                ? NONE
                : new Atoms(Vectors.gather(values, Vectors.where(values.length, k -> spike(counts, k))), false);
    }

    /** One from each stretch of rows, at a place that no period of a design can follow. */
    private static double[] probes(double[] column) {
        int stretch = column.length / PROBES;
        return IntStream.range(0, stretch == 1 ? column.length : PROBES)
                .mapToDouble(i -> column[i * stretch + Math.floorMod(RandomStream.mix(i + 1L), stretch)])
                .toArray();
    }

    /** The median of the neighbours, since another spike may be among them. A steep slope has a heavy next value. */
    private static boolean spike(int[] counts, int k) {
        if (counts[k] < 2 * SPIKE) {
            return false;
        }
        double[] beside = IntStream.rangeClosed(Math.max(0, k - SPIKE), Math.min(counts.length - 1, k + SPIKE))
                .filter(other -> other != k)
                .mapToDouble(other -> counts[other])
                .toArray();
        return counts[k] >= SPIKE * (Vectors.median(beside) + 1)
                && counts[k]
                        >= SPIKE
                                * Math.min(
                                        k > 0 ? counts[k - 1] : counts[k + 1],
                                        counts[k + 1 < counts.length ? k + 1 : k - 1]);
    }

    public boolean isEmpty() {
        return values.length == 0;
    }

    public boolean contains(double value) {
        return Arrays.binarySearch(values, value + 0.0) >= 0;
    }
}

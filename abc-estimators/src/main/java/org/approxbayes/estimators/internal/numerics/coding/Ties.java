package org.approxbayes.estimators.internal.numerics.coding;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.approxbayes.tables.internal.table.Atoms;
import org.approxbayes.tables.internal.table.Tally;

/** Which values of a column are so common that a network must give them a probability, not a density. */
record Ties(Tally tally, Atoms known) {
    /** A value is heavy if it has this share of the rows. A grid finer than that is as good as continuous. */
    private static final double HEAVY_SHARE = 0.005;

    /** And this many rows, so that chance ties of rounded values in a small table do not count. */
    private static final int HEAVY_ROWS = 5;

    /** The share of rows whose value occurs once estimates the chance of a new value (Good 1953). Below this, there are none. */
    private static final double UNSEEN = 0.01;

    boolean heavy(int value) {
        return tally.counts()[value] >= Math.max(HEAVY_ROWS, HEAVY_SHARE * tally.rows())
                || known.contains(tally.values()[value]);
    }

    boolean anyHeavy() {
        return IntStream.range(0, tally.counts().length).anyMatch(this::heavy);
    }

    /** Whether the column takes only these values. */
    boolean grid() {
        return known.grid()
                || (anyHeavy()
                        && Arrays.stream(tally.counts())
                                        .filter(count -> count == 1)
                                        .count()
                                <= UNSEEN * tally.rows());
    }

    /** Whether these are whole numbers, and not just some of them. */
    boolean counting() {
        double[] values = tally.values();
        return !known.grid()
                && Arrays.stream(values).allMatch(x -> x == Math.rint(x) && Math.abs(x) < 0x1p40)
                && (!grid()
                        || 2
                                        * IntStream.range(1, values.length)
                                                .filter(k -> values[k] - values[k - 1] == 1)
                                                .count()
                                >= values.length - 1);
    }
}

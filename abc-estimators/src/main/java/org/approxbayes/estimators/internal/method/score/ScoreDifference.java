package org.approxbayes.estimators.internal.method.score;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Table;

/**
 * How much better one candidate predicts than another, on the rows that are near the observation for both.
 *
 * @param gain the mean difference in log score
 * @param error its standard error
 */
record ScoreDifference(double gain, double error) {
    /** With fewer, the standard error of a difference is itself unreliable. */
    private static final int FEWEST_ROWS = 60;
    /** By this many, differences that are left undecided are too small to matter. */
    private static final int MOST_ROWS = 1200;
    /** The score sees a smoothed density, but users get the rows. This over their number is the cost of that, for each dimension. */
    private static final double ROUGHNESS = 4;
    /** Differences are capped this far from their median, so no single row decides. */
    private static final double CAP = 6;

    /** The gain of {@code challenger} over {@code incumbent}. */
    static ScoreDifference of(Candidate challenger, Candidate incumbent, Table table) {
        int[] rows = common(challenger, incumbent, table);
        if (rows.length < 2) {
            return new ScoreDifference(0, Double.POSITIVE_INFINITY);
        }
        double[] raw = Vectors.minus(challenger.scores(rows), incumbent.scores(rows));
        double centre = Math.max(-100, Math.min(100, Vectors.median(raw.clone())));
        double[] differences = Vectors.map(raw, d -> Math.max(centre - CAP, Math.min(centre + CAP, d)));
        double[] weights = table.weights(rows);
        double roughness =
                ROUGHNESS * challenger.dimension() * (1 / challenger.effectiveSize() - 1 / incumbent.effectiveSize());
        return new ScoreDifference(
                Vectors.mean(differences, weights) - roughness - challenger.optimism() + incumbent.optimism(),
                Vectors.sd(differences, weights) / Math.sqrt(Math.max(1, Vectors.effectiveSize(weights) - 1)) + 1e-9);
    }

    /** Whether the gain exceeds this many standard errors. */
    boolean wins(double errors) {
        return gain > errors * error;
    }

    /** The inner half of the rows that both windows hold, or the nearest to that if they hold too few. */
    private static int[] common(Candidate a, Candidate b, Table table) {
        Candidate smaller =
                a.specification.window().size() < b.specification.window().size() ? a : b;
        IntUnaryOperator half = size -> Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, size / 2));
        int[] inner;
        if (a.distances.equals(b.distances)) {
            inner = a.distances.nearest(
                    half.applyAsInt(smaller.specification.window().size()));
        } else {
            int[] rows = smaller.distances.nearest(
                    Math.min(smaller.specification.window().size(), 16 * MOST_ROWS));
            double[] depths = depths(a, b, rows);
            int both = Vectors.where(rows.length, i -> depths[i] <= 1 + 1e-9).length;
            int[] pool = both >= FEWEST_ROWS ? rows : smaller.distances.nearest(16 * MOST_ROWS);
            inner = Vectors.gather(
                    pool,
                    Window.nearest(
                                    both >= FEWEST_ROWS ? depths : depths(a, b, pool),
                                    half.applyAsInt(both),
                                    Kernels.UNIFORM,
                                    i -> 1)
                            .rows());
        }
        return inner.length <= 2 * MOST_ROWS
                ? inner
                : Vectors.gather(
                        inner,
                        Vectors.smallest(
                                Arrays.stream(inner)
                                        .mapToDouble(row -> table.uniform(row, 3))
                                        .toArray(),
                                2 * MOST_ROWS));
    }

    /** Each row's squared distance as a share of the window's, in whichever window it lies further out. */
    private static double[] depths(Candidate a, Candidate b, int[] rows) {
        double[] depths = new double[rows.length];
        for (Candidate candidate : List.of(a, b)) {
            double edge = Math.max(Math.pow(candidate.specification.window().radius(), 2), Double.MIN_NORMAL);
            for (int i = 0; i < rows.length; i++) {
                depths[i] = Math.max(depths[i], candidate.distances.squares[rows[i]] / edge);
            }
        }
        return depths;
    }
}

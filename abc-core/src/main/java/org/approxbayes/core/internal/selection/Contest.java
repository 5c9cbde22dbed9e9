package org.approxbayes.core.internal.selection;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.approxbayes.core.internal.window.Kernels;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.window.Window;

/**
 * How much better one candidate predicts than another, on the rows that are near the observation for both.
 *
 * @param gain the mean difference in log score
 * @param error its standard error
 */
record Contest(double gain, double error) {
    private static final int FEWEST_ROWS = 60;
    private static final int MOST_ROWS = 1200;
    /** Differences are capped at this many units of log density for each dimension's worth, so no single row decides. */
    private static final double CAP = 6;

    /** The gain of {@code challenger} over {@code holder}. */
    static Contest of(Candidate challenger, Candidate holder, Table table) {
        int[] rows = common(challenger, holder, table);
        if (rows.length < 2) { return new Contest(0, Double.POSITIVE_INFINITY); }
        double[] raw = Vectors.map(Vectors.minus(challenger.scores(rows), holder.scores(rows)), d -> Double.isNaN(d) ? -CAP : d);
        double centre = Math.max(-100, Math.min(100, Vectors.median(raw.clone())));
        double[] differences = Vectors.map(raw, d -> Math.max(centre - CAP, Math.min(centre + CAP, d)));
        double[] weights = table.weights(rows);
        return new Contest(Vectors.mean(differences, weights), Vectors.sd(differences, weights) / Math.sqrt(Math.max(1, Vectors.effectiveSize(weights) - 1)) + 1e-9);
    }

    /** Whether the gain exceeds this many standard errors. */
    boolean wins(double errors) { return gain > errors * error; }

    /** The inner half of the rows that both windows hold, or the nearest to that if they hold too few. */
    private static int[] common(Candidate a, Candidate b, Table table) {
        IntToDoubleFunction depth = row -> Math.max(depth(a, row), depth(b, row));
        int[] smaller = (a.recipe.window().size() < b.recipe.window().size() ? a : b).recipe.window().rows();
        int[] both = Arrays.stream(smaller).filter(row -> depth.applyAsDouble(row) <= 1 + 1e-9).toArray();
        int[] pool = both.length >= FEWEST_ROWS ? both : Vectors.range(table.rows());
        int count = Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, both.length / 2));
        int[] inner = Vectors.gather(pool, Window.nearest(Arrays.stream(pool).mapToDouble(depth).toArray(), count, Kernels.UNIFORM, i -> 1).rows());
        return inner.length <= 2 * MOST_ROWS ? inner : Vectors.gather(inner, Vectors.smallest(Arrays.stream(inner).mapToDouble(row -> table.uniform(row, 3)).toArray(), 2 * MOST_ROWS));
    }

    /** The squared distance as a share of the window's. */
    private static double depth(Candidate candidate, int row) {
        double radius = candidate.recipe.window().radius();
        return candidate.squares[row] == 0 ? 0 : candidate.squares[row] / (radius * radius);
    }
}

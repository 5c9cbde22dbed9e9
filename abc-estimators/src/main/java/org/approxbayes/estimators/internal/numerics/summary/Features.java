package org.approxbayes.estimators.internal.numerics.summary;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.approxbayes.api.Basis;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.support.internal.Vectors;

/** The richest set of terms that a number of rows can support. */
final class Features {
    /** Summaries then take about 7% of their rows' noise for signal, which selection discounts. */
    private static final int ROWS_PER_TERM = 15;
    /** A quadratic in 15 statistics. The cost grows with the square of this. */
    private static final int MOST_TERMS = 140;

    private Features() {}

    /** All terms of degree 2, or else the statistics and their squares, or else the statistics alone. */
    static Basis richest(Neighbourhood rows) {
        long d = rows.statistics().length;
        double affordable = Math.min(Vectors.effectiveSize(rows.weights()) / ROWS_PER_TERM, MOST_TERMS);
        if (d == 1 && affordable >= 4) {
            return Basis.polynomial(4);
        }
        return d * (d + 3) / 2.0 <= affordable
                ? Basis.polynomial(2)
                : 2 * d <= affordable ? Features::withSquares : Basis.polynomial(1);
    }

    /** Each statistic, then each one's square. */
    static double[][] withSquares(double[][] x) {
        return Stream.concat(Arrays.stream(x), Arrays.stream(x).map(column -> Vectors.times(column, column)))
                .toArray(double[][]::new);
    }

    /** The statistics by position, highest score first. */
    static List<Integer> ranking(double[] scores) {
        return Arrays.stream(Vectors.order(Vectors.shifted(scores, 0, -1)))
                .boxed()
                .toList();
    }
}

package org.approxbayes.estimators.internal.numerics.algebra;

import java.util.Arrays;
import org.approxbayes.support.internal.Vectors;

/**
 * Canonical correlation analysis; with indicators of classes as responses, linear discriminant analysis.
 *
 * @param axes combinations of the terms, each with variance 1, most predictive first
 * @param squaredCorrelations one for each axis
 */
public record Canonical(double[][] axes, double[] squaredCorrelations) {
    /**
     * A direction with less than this share of the largest variance is a linear relation, and whitening would blow up
     * its rounding.
     */
    private static final double FLAT = 1e-7;

    public static Canonical of(double[][] terms, double[][] responses, double[] weights) {
        Standardiser scales = Standardiser.of(terms, weights);
        double[][] x = Matrices.centred(scales.apply(terms), weights);
        double[][] y = Matrices.centred(Standardiser.of(responses, weights).apply(responses), weights);
        double[][] whitening = Matrices.eigen(Matrices.gram(x)).whitening(FLAT);
        double[][] whiteY = Matrices.times(Matrices.eigen(Matrices.gram(y)).whitening(FLAT), y);
        double[][] cross = Arrays.stream(whiteY)
                .map(response -> Matrices.times(whitening, Matrices.times(x, response)))
                .toArray(double[][]::new);
        Matrices.Eigen eigen = Matrices.eigen(Matrices.gram(cross));
        double[][] axes = Matrices.times(Matrices.times(eigen.vectors(), cross), whitening);
        double[] factors = Vectors.map(scales.sds(), sd -> sd > 0 ? 1 / sd : 0);
        double[] squares = Vectors.map(eigen.values(), value -> Math.max(0, Math.min(1, value)));
        Arrays.setAll(
                axes,
                k -> Vectors.shifted(
                        Vectors.times(axes[k], factors), 0, squares[k] > 1e-12 ? 1 / Math.sqrt(squares[k]) : 0));
        return new Canonical(axes, squares);
    }
}

package org.approxbayes.estimators.internal.numerics.summary;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Basis;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.api.Summariser;
import org.approxbayes.estimators.internal.numerics.algebra.Canonical;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.support.internal.Vectors;

/**
 * The combinations of terms that best predict the quantities and the squares and products of their residuals, by
 * canonical correlation. It sees statistics that bear on the posterior's spread or on its modes but not on its mean.
 */
public final class Moments implements Summariser {
    /** With more quantities than this, only squares are predicted, not products. */
    private static final int MOST_FOR_PRODUCTS = 6;

    /** A summary that explains less than this share would only add a dimension to the distance. */
    private static final double WEAKEST = 0.02;

    @Override
    public String name() {
        return "moments";
    }

    @Override
    public String description() {
        return "what predicts the posterior's mean and covariance";
    }

    @Override
    public Projection fit(Neighbourhood window) {
        WindowRows rows = WindowRows.of(window);
        Basis basis = Features.richest(rows);
        return strongest(rows, basis, responses(rows, basis));
    }

    /** The quantities, then the signed roots of the squares and products of their residuals. */
    static double[][] responses(WindowRows rows, Basis basis) {
        double[][] fitted = rows.leastSquares(basis).predict(rows.statistics());
        int p = fitted.length;
        double[][] residuals = IntStream.range(0, p)
                .mapToObj(q -> Vectors.minus(rows.responses()[q], fitted[q]))
                .toArray(double[][]::new);
        double[][] second =
                p <= MOST_FOR_PRODUCTS ? Basis.polynomial(2).terms(residuals) : Features.withSquares(residuals);
        // Roots of the products keep a few large residuals from setting the directions.
        return Stream.concat(
                        Arrays.stream(rows.responses()),
                        Arrays.stream(second)
                                .skip(p)
                                .map(product -> Vectors.map(product, v -> Math.copySign(Math.sqrt(Math.abs(v)), v))))
                .toArray(double[][]::new);
    }

    /** Each summary is scaled by its signal over its noise. */
    static Projection strongest(WindowRows rows, Basis basis, double[][] responses) {
        double[][] terms = basis.terms(rows.statistics());
        int p = rows.responses().length;
        Canonical canonical = Canonical.of(terms, responses, rows.weights());
        // The largest squared correlation that unrelated columns would show.
        double chance = Math.pow(Math.sqrt(terms.length) + Math.sqrt(responses.length), 2)
                / Vectors.effectiveSize(rows.weights());
        double[] squares = canonical.squaredCorrelations();
        double[][] axes = IntStream.range(0, Math.min(squares.length, p + 2))
                .filter(k -> k == 0 || squares[k] > Math.max(WEAKEST, 1.3 * chance))
                .mapToObj(k ->
                        Vectors.shifted(canonical.axes()[k], 0, Math.sqrt(squares[k] / Math.max(1 - squares[k], 1e-4))))
                .toArray(double[][]::new);
        return new LearnedProjection(
                x -> Matrices.times(axes, basis.terms(x)),
                Math.min(axes.length, p) * terms.length / Vectors.effectiveSize(rows.weights()));
    }
}

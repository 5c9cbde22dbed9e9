package org.approxbayes.bench.internal.compare;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.support.internal.Vectors;

/**
 * How one posterior did. The first three are on the quantity's adjustment scale (log if it is positive, logit if it is
 * bounded), where heavy tails cannot let one case outweigh the rest.
 *
 * @param crps the continuous ranked probability score, which is proper
 * @param distance the Wasserstein distance to the exact posterior, in its SDs; NaN if that is unknown
 */
record PosteriorScores(double squaredError, double crps, double width, double covered, double distance) {
    private static final double[] LEVELS =
            IntStream.range(0, 40).mapToDouble(i -> (i + 0.5) / 40).toArray();

    static PosteriorScores of(Margin margin, double truth, Link link, Optional<DoubleUnaryOperator> exact) {
        DoubleUnaryOperator scaled =
                x -> link.forward(Math.max(Math.nextUp(link.lower()), Math.min(Math.nextDown(link.upper()), x)));
        DoubleUnaryOperator quantile = p -> scaled.applyAsDouble(margin.quantile(p));
        double y = scaled.applyAsDouble(truth);
        double crps = 2
                * Vectors.mean(Vectors.map(
                        LEVELS, p -> (y - quantile.applyAsDouble(p)) * (p - (y < quantile.applyAsDouble(p) ? 1 : 0))));
        return new PosteriorScores(
                Math.pow(quantile.applyAsDouble(0.5) - y, 2),
                crps,
                quantile.applyAsDouble(0.975) - quantile.applyAsDouble(0.025),
                truth >= margin.quantile(0.025) && truth <= margin.quantile(0.975) ? 1 : 0,
                exact.map(quantiles -> distance(margin, quantiles)).orElse(Double.NaN));
    }

    static double distance(Margin margin, DoubleUnaryOperator exactQuantiles) {
        double[] exact = Vectors.map(LEVELS, exactQuantiles);
        return Vectors.mean(Vectors.map(Vectors.minus(Vectors.map(LEVELS, margin::quantile), exact), Math::abs))
                / Vectors.sd(exact);
    }
}

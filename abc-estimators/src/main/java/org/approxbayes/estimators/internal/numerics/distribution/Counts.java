package org.approxbayes.estimators.internal.numerics.distribution;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.DiscreteDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.GeometricDistribution;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Support;
import org.approxbayes.estimators.internal.numerics.coding.StandardNormal;

/**
 * The families of counts, at all arguments that R takes. The library's counts are ints, so beyond their reach, and for a size that
 * is no whole number, draws come from bisecting the exact distribution function.
 */
final class Counts {
    static final Support ALL = new Support(0, Double.POSITIVE_INFINITY, true);

    /** While the mean and the SD are below this, a draw passes 2^31 less than once in 10^90 times. */
    private static final double SMALL = 1e7;

    /** Whole numbers are exact in a double up to 2^53, and a draw must stay well within that. */
    private static final double LARGEST = 1e14;

    private Counts() {}

    static Distribution always(double count) {
        return Distribution.of(new Support(count, count, true), random -> count, x -> 0);
    }

    static Distribution poisson(double mean) {
        if (mean == 0) {
            return always(0);
        }
        // The library's sampler is exact, and its draws are ints, up to half their range.
        return mean < Integer.MAX_VALUE / 2.0
                ? wrap(PoissonDistribution.of(mean))
                : inverted(
                        ALL,
                        mean,
                        k -> gammaAbove(k + 1, mean),
                        k -> GammaDistribution.of(k + 1, 1).logDensity(mean));
    }

    /** By Wilson and Hilferty's cube root, which errs by under 0.01 / shape. The library's series is too long for a shape of 10^9. */
    private static double gammaAbove(double shape, double x) {
        return StandardNormal.cdf(
                -(Math.expm1(Math.log1p((x - shape) / shape) / 3) + 1 / (9 * shape)) * 3 * Math.sqrt(shape));
    }

    static Distribution binomial(double size, double p) {
        if (size <= Integer.MAX_VALUE - 1 || !(p >= 0 && p <= 1)) {
            return wrap(BinomialDistribution.of((int) size, p));
        }
        return p == 0 || p == 1
                ? always(p * size)
                : inverted(
                        new Support(0, size, true),
                        size * p,
                        k -> k >= size ? 1 : RegularizedBeta.complement(p, k + 1, size - k),
                        k -> BetaDistribution.of(k + 1, size - k + 1).logDensity(p) - Math.log(size + 1));
    }

    static Distribution geometric(double p) {
        return !(p > 0) || 1 / p < SMALL
                ? wrap(GeometricDistribution.of(p))
                : inverted(
                        ALL, 1 / p, k -> -Math.expm1((k + 1) * Math.log1p(-p)), k -> Math.log(p) + k * Math.log1p(-p));
    }

    static Distribution negativeBinomial(double size, double p) {
        if (size < 0 || !(p > 0 && p <= 1)) {
            throw new IllegalArgumentException("size must not be negative, and p must be above 0 and at most 1");
        }
        if (size == 0) {
            return always(0);
        }
        if (size == Math.rint(size) && size / p < SMALL) {
            return wrap(PascalDistribution.of((int) size, p));
        }
        return p == 1
                ? always(0)
                : inverted(
                        ALL,
                        Math.max(size * (1 - p), 1) / p,
                        k -> RegularizedBeta.value(p, size, k + 1),
                        k -> BetaDistribution.of(size, k + 1).logDensity(p) + Math.log(p) - Math.log(size + k));
    }

    static Distribution wrap(DiscreteDistribution d) {
        double upper =
                d.getSupportUpperBound() == Integer.MAX_VALUE ? Double.POSITIVE_INFINITY : d.getSupportUpperBound();
        return Distribution.of(
                new Support(d.getSupportLowerBound(), upper, true),
                random -> d.createSampler(random::nextLong).sample(),
                x -> x > Integer.MAX_VALUE ? Double.NEGATIVE_INFINITY : d.logProbability((int) x));
    }

    /** {@code scale} is about as large as a draw. */
    private static Distribution inverted(
            Support support, double scale, DoubleUnaryOperator cdf, DoubleUnaryOperator logProbability) {
        if (scale > LARGEST) {
            throw new IllegalArgumentException("counts so large cannot be held exactly; use a continuous family");
        }
        return Distribution.of(
                support,
                random -> {
                    double level = random.nextDouble();
                    double below = -1;
                    double above = Math.ceil(scale);
                    while (cdf.applyAsDouble(above) <= level) {
                        below = above;
                        above = 2 * above + 1;
                    }
                    while (above - below > 1) {
                        double middle = Math.floor(below / 2 + above / 2);
                        boolean reached = cdf.applyAsDouble(middle) > level;
                        above = reached ? middle : above;
                        below = reached ? below : middle;
                    }
                    return above;
                },
                logProbability);
    }
}

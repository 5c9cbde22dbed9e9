package org.approxbayes.estimators.internal.numerics.distribution;

import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Support;

/** A normal distribution between bounds, also where they hold almost none of it. */
final class TruncatedNormal {
    /** Beyond this many SDs, the probability below a point is within 3e-7 of 1, and inverting it loses seven digits. */
    private static final double FAR_ABOVE = 5;

    /** Below the mean it keeps its digits until it underflows, at 37 SDs. */
    private static final double FAR_BELOW = 30;

    /** Between bounds that are nearer than this many SDs, inverting loses as many. */
    private static final double NARROW = 1e-7;

    private TruncatedNormal() {}

    static Distribution of(double mean, double sd, double min, double max) {
        if (!(Double.isFinite(mean) && sd > 0 && Double.isFinite(sd) && min < max)) {
            throw new IllegalArgumentException("mean and sd must be finite, sd above 0, and min below max");
        }
        double width = (max - min) / sd;
        if ((min - mean) / sd < FAR_ABOVE && (mean - max) / sd < FAR_BELOW && width > NARROW) {
            return Family.wrap(TruncatedNormalDistribution.of(mean, sd, min, max));
        }
        // All is measured in SDs from the bound nearer to the mean, where the density is exp(-start t - t^2 / 2) times
        // its own.
        double step = mean > max ? -sd : sd;
        double bound = mean > max ? max : min;
        double start = (bound - mean) / step;
        double rate = Math.max(start, 1);
        double reach = -Math.expm1(-rate * width);
        double logMass = Math.log(sd) + Math.log(mass(start, width));
        return Distribution.of(
                Support.between(min, max),
                random -> {
                    // An exponential proposal, as in Robert (1995).
                    while (true) {
                        double t = -Math.log1p(-reach * random.nextDouble()) / rate;
                        if (random.nextExponential() >= t * t / 2 + (rate - start) * (rate > start ? width - t : 0)) {
                            return Math.max(min, Math.min(max, bound + step * t));
                        }
                    }
                },
                x -> -(x - bound) / step * (start + (x - bound) / step / 2) - logMass);
    }

    /** The integral of that density from 0 to {@code width}. */
    private static double mass(double start, double width) {
        double fall = width * (start + width / 2);
        if (width < 1e3 * NARROW) {
            // The curvature then matters by less than a hundred millionth.
            return fall == 0 ? width : -Math.expm1(-fall) / fall * width;
        }
        double beyond = Double.isInfinite(width) ? 0 : Math.exp(-fall) * Erfcx.value((start + width) / Math.sqrt(2));
        return Math.sqrt(Math.PI / 2) * (Erfcx.value(start / Math.sqrt(2)) - beyond);
    }
}

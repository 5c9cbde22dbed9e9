package org.approxbayes.estimators.internal.method.auto;

import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.method.learned.Contrasts;
import org.approxbayes.estimators.internal.method.learned.Networks;
import org.approxbayes.estimators.internal.method.local.LocalDensity;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.local.Specification;
import org.approxbayes.support.internal.Vectors;

/**
 * One proper score for every estimator, on rows that no network has seen.
 *
 * <p>An estimator scores the log probability with which its own posterior picks the truth from a row's {@link Contrasts}. That is
 * highest, on average, for the true posterior, and with many points it is the log score. An estimator can lead the learned
 * posterior by at most the log of their number. Rows count alike, so on a weighted table each posterior is first divided by the
 * mean weight.
 */
final class HeldOutScore {
    /** No row counts for worse than this, about a thousandth of an even guess, so that one row cannot decide. */
    private static final double WORST = -7;

    private static final int POINTS = Contrasts.POINTS;

    private final Networks networks;
    private final Contrasts contrasts;

    /** The log density of the points, times the mean weight; infinite where the prior has no mass. */
    private final double[] reference;

    HeldOutScore(Networks networks, Contrasts contrasts) {
        this.networks = networks;
        this.contrasts = contrasts;
        reference = contrasts.byPosterior();
    }

    /** Each row's score, less that of an even guess, for a posterior given as a log ratio to the margins. */
    double[] of(double[] logs) {
        return IntStream.range(0, contrasts.rows().length)
                .mapToDouble(i -> {
                    double[] odds = IntStream.range(i * POINTS, (i + 1) * POINTS)
                            .mapToDouble(k -> Double.isFinite(logs[k] - reference[k])
                                    ? logs[k] - reference[k]
                                    : Double.NEGATIVE_INFINITY)
                            .toArray();
                    return odds[0] == Double.NEGATIVE_INFINITY
                            ? WORST
                            : Math.max(WORST, odds[0] - Vectors.logSumExp(odds) + Math.log(POINTS));
                })
                .toArray();
    }

    /** Summaries that a regression learned saw these rows too, which is discounted as the score recipe does. */
    double[] ofLocal(Problem problem, Specification specification) {
        int[] free = networks.prior().free();
        double[][] points = contrasts.points();
        double[] logs = LocalDensity.at(
                problem,
                specification,
                Vectors.gather(networks.quantities().positions(), free),
                contrasts.rows(),
                Vectors.pick(points, free));
        for (int j : free) {
            Vectors.addScaled(logs, -1, networks.quantities().logMargin(j, points[j]));
        }
        return Vectors.shifted(of(logs), specification.space().optimism(), 1);
    }
}

package org.approxbayes.estimators.internal.method.auto;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.method.learned.Networks;
import org.approxbayes.estimators.internal.method.local.LocalDensity;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.local.Specification;
import org.approxbayes.estimators.internal.numerics.neural.Cells;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;

/**
 * One proper score for every estimator, on rows that no network has seen.
 *
 * <p>Each row's true quantities are placed among contrasting points, drawn from the learned posterior of that row. An estimator scores the
 * log probability with which its own posterior picks the truth. That is highest, on average, for the true posterior, and with
 * many points it is the log score. It needs no normalising constant, which a likelihood and a truncated regression both lack.
 * Rows count alike, so on a weighted table each posterior is first divided by the mean weight.
 */
final class HeldOutScore {
    /** The truth and its contrasting points. An estimator can lead the learned posterior by at most the log of this. */
    private static final int POINTS = 32;

    /** No row counts for worse than this, about a thousandth of an even guess, so that one row cannot decide. */
    private static final double WORST = -7;

    /** Rows in each job. */
    private static final int BLOCK = 16;

    private final Networks networks;
    private final int[] rows;
    private final Cells statistics;
    private final double[][] points;

    /** The log density of those points, times the mean weight; infinite where the prior has no mass. */
    private final double[] reference;

    HeldOutScore(Networks networks, int[] rows) {
        this.networks = networks;
        this.rows = rows;
        TrainingData data = networks.data();
        statistics = networks.encodeRows(rows, POINTS);
        points = networks.sampleUnweighted(
                statistics,
                RandomStream.of(data.seed(), RandomStream.Use.HELD_OUT).nextLong());
        double[][] truths = networks.quantities().of(rows);
        for (int j = 0; j < points.length; j++) {
            for (int i = 0; i < rows.length; i++) {
                points[j][i * POINTS] = truths[j][i];
            }
        }
        reference = everywhere((values, given) -> {
            double[] logs = networks.logUnweighted(values, given);
            Vectors.addScaled(logs, 1, networks.prior().logWeights(values));
            return Vectors.minus(logs, networks.prior().allowed(values));
        });
    }

    private double[] everywhere(BiFunction<double[][], Cells, double[]> function) {
        int step = BLOCK * POINTS;
        return networks
                .data()
                .workers()
                .map((points[0].length + step - 1) / step, b -> {
                    int[] own = IntStream.range(b * step, Math.min(points[0].length, (b + 1) * step))
                            .toArray();
                    return function.apply(Vectors.gather(points, own), statistics.gather(own));
                })
                .stream()
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    /** Each row's score, less that of an even guess, for a posterior given as a log ratio to the margins. */
    private double[] scores(double[] logs) {
        return IntStream.range(0, rows.length)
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

    double[] ofPosterior() {
        return scores(reference);
    }

    double[] ofLikelihood() {
        return scores(everywhere(networks::logByLikelihood));
    }

    /** Summaries that a regression learned saw these rows too, which is discounted as the score recipe does. */
    double[] ofLocal(Problem problem, Specification specification) {
        int[] free = networks.prior().free();
        double[] logs = LocalDensity.at(
                problem,
                specification,
                Vectors.gather(networks.quantities().positions(), free),
                rows,
                Vectors.pick(points, free));
        for (int j : free) {
            Vectors.addScaled(logs, -1, networks.quantities().logMargin(j, points[j]));
        }
        return Vectors.shifted(scores(logs), specification.space().optimism(), 1);
    }
}

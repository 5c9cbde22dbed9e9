package org.approxbayes.estimators.internal.method.learned;

import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.numerics.neural.Cells;
import org.approxbayes.support.internal.Vectors;

/**
 * The posterior means of the held-out rows nearest to an observation, each given its own statistics.
 *
 * @param means {@code [target][row]}; NaN where no draw is allowed
 */
record Predictions(int[] rows, double[][] means) {
    /** Weights can leave a tenth of them. With fewer, the noise of the means shows as a false trend in the residuals. */
    private static final int DRAWS = 256;

    /** Enough to show a trend, at about the cost of comparing the estimators. */
    private static final int ROWS = 50;

    /** By draws from the learned posterior, weighted to the learned likelihood's if {@code byLikelihood}. */
    static Predictions near(Networks networks, double[] observed, boolean byLikelihood) {
        int[] near = networks.nearestHeldOut(observed).rows();
        int[] rows = Vectors.gather(near, Vectors.spaced(near.length, ROWS));
        Cells statistics = networks.encodeRows(rows, DRAWS);
        double[][] draws = networks.sampleUnweighted(statistics, networks.data.seed());
        double[] logs = byLikelihood
                ? Vectors.minus(networks.logByLikelihood(draws, statistics), networks.logUnweighted(draws, statistics))
                : networks.logWeightsWhereAllowed(draws);
        double[][] all = networks.quantities().completed(draws);
        double[][] means = new double[all.length][rows.length];
        for (int i = 0; i < rows.length; i++) {
            int[] own = IntStream.range(i * DRAWS, (i + 1) * DRAWS).toArray();
            double[] weights = Ensembles.weights(Vectors.gather(logs, own));
            for (int q = 0; q < all.length; q++) {
                means[q][i] = Vectors.dot(Vectors.gather(all[q], own), weights) / Vectors.sum(weights);
            }
        }
        return new Predictions(rows, means);
    }
}

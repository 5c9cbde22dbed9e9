package org.approxbayes.estimators.internal.numerics.ranks;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.numerics.algebra.Gaussian;
import org.approxbayes.support.internal.Vectors;

/**
 * One held-out row: its true quantities, as point 0, among weighted points of its posterior. If that is right, the truth is like a
 * point drawn by weight, so its rank is exactly uniform however few the points are.
 *
 * @param points {@code [quantity][point]}
 */
public record Trial(double[][] points, double[] weights) {
    /** With more quantities, a sample of some hundred points shows nothing of their covariance. */
    private static final int MOST_JOINT = 32;

    /** Among a sample. The truth gets the weight that a point drawn by weight has on average. */
    public static Trial of(double[] truth, double[][] sample, double[] weights) {
        double sum = Vectors.sum(weights);
        return new Trial(
                IntStream.range(0, truth.length)
                        .mapToObj(q -> prepended(truth[q], sample[q]))
                        .toArray(double[][]::new),
                prepended(sum > 0 ? Vectors.dot(weights, weights) / sum : 1, weights));
    }

    private static double[] prepended(double first, double[] rest) {
        double[] all = new double[rest.length + 1];
        all[0] = first;
        System.arraycopy(rest, 0, all, 1, rest.length);
        return all;
    }

    /** The weight below the truth, and a random share of that which ties with it. */
    public double rank(double[] values, RandomGenerator random) {
        double below = 0;
        double tied = 0;
        for (int i = 0; i < values.length; i++) {
            below += values[i] < values[0] ? weights[i] : 0;
            tied += values[i] == values[0] ? weights[i] : 0;
        }
        double sum = Vectors.sum(weights);
        return sum > 0 ? Math.min(1, (below + random.nextDouble() * tied) / sum) : 1;
    }

    /** Whether {@link #distances} can be had for so many quantities. */
    public static boolean joint(int quantities) {
        return quantities > 1 && quantities <= MOST_JOINT;
    }

    /** Each point's squared Mahalanobis distance from the centre of all. The truth has its part in those, as every point has. */
    public double[] distances() {
        return Vectors.squaredDistances(Gaussian.fit(points, weights).whiten(points), new double[points.length]);
    }
}

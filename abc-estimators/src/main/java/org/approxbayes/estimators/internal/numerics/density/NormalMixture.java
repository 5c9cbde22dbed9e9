package org.approxbayes.estimators.internal.numerics.density;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.numerics.algebra.Gaussian;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.support.internal.Vectors;

/**
 * A mixture of multivariate normals, fitted by EM.
 *
 * @param owners the component that each point most likely belongs to
 * @param score the log likelihood less BIC's penalty
 */
public record NormalMixture(List<Gaussian> components, int[] owners, double score) {
    /** Components are tried in doublings up to this, which leaves some dozens of points for each. */
    private static final int MOST_COMPONENTS = 16;

    /** Separate modes are found within a few. A proposal needs no more than a rough fit of the rest. */
    private static final int ITERATIONS = 20;

    /** A component is dropped with fewer effective points than this times one more than the dimension. */
    private static final int POINTS_PER_DIMENSION = 3;

    /** The best by BIC, for {@code [coordinate][point]}. */
    public static NormalMixture fit(double[][] points, double[] weights, RandomGenerator random) {
        NormalMixture best = fit(points, weights, new double[][] {weights});
        for (int count = 2; count <= MOST_COMPONENTS; count *= 2) {
            NormalMixture next = fit(points, weights, seeded(points, weights, count, random));
            best = next.score > best.score ? next : best;
        }
        return best;
    }

    /** Each point's weight goes to its nearest seed. Seeds are drawn by squared distance from the earlier ones, as in k-means++. */
    private static double[][] seeded(double[][] points, double[] weights, int count, RandomGenerator random) {
        double[][] standard = Matrices.standardised(points, weights);
        double[] nearest = Vectors.filled(weights.length, Double.MAX_VALUE);
        int[] owners = new int[weights.length];
        double[] chances = weights;
        for (int k = 0; k < count && Vectors.sum(chances) > 0; k++) {
            double[] squares =
                    Vectors.squaredDistances(standard, Vectors.row(standard, Vectors.resample(chances, 1, random)[0]));
            for (int i = 0; i < owners.length; i++) {
                owners[i] = squares[i] < nearest[i] ? k : owners[i];
                nearest[i] = Math.min(nearest[i], squares[i]);
            }
            chances = Vectors.times(nearest, weights);
        }
        double[][] parts = new double[count][weights.length];
        IntStream.range(0, owners.length).forEach(i -> parts[owners[i]][i] = weights[i]);
        return parts;
    }

    /** From {@code [component][point]}: the part of each point's weight that belongs to each component. */
    private static NormalMixture fit(double[][] points, double[] weights, double[][] start) {
        int d = points.length;
        double[][] parts = start;
        for (int iteration = 1; ; iteration++) {
            double[][] kept = Arrays.stream(parts)
                    .filter(part ->
                            Vectors.sum(part) > 0 && Vectors.effectiveSize(part) >= POINTS_PER_DIMENSION * (d + 1))
                    .toArray(double[][]::new);
            double[][] used = kept.length == 0 ? new double[][] {weights} : kept;
            double total = Arrays.stream(used).mapToDouble(Vectors::sum).sum();
            List<Gaussian> components =
                    Arrays.stream(used).map(part -> Gaussian.fit(points, part)).toList();
            double[][] logs = Vectors.transpose(IntStream.range(0, used.length)
                    .mapToObj(k -> Vectors.shifted(
                            Vectors.squaredDistances(components.get(k).whiten(points), new double[d]),
                            2
                                    * (Math.log(Vectors.sum(used[k]) / total)
                                            - components.get(k).logDeterminant()),
                            -0.5))
                    .toArray(double[][]::new));
            double[] densities =
                    Arrays.stream(logs).mapToDouble(Vectors::logSumExp).toArray();
            if (iteration == ITERATIONS || used.length == 1) {
                double size = Vectors.effectiveSize(weights);
                return new NormalMixture(
                        components,
                        Arrays.stream(logs).mapToInt(Vectors::argmax).toArray(),
                        size * Vectors.mean(densities, weights)
                                - used.length * (d + 1) * (d + 2) / 4.0 * Math.log(size));
            }
            parts = Vectors.transpose(IntStream.range(0, logs.length)
                    .mapToObj(i -> Vectors.map(logs[i], log -> weights[i] * Math.exp(log - densities[i])))
                    .toArray(double[][]::new));
        }
    }
}

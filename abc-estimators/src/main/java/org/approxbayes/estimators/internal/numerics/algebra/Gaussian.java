package org.approxbayes.estimators.internal.numerics.algebra;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Vectors;

/**
 * A multivariate normal.
 *
 * @param whitening maps a deviation from the mean to independent standard normals
 * @param colouring the inverse of that
 * @param logDeterminant of {@code colouring}
 */
public record Gaussian(double[] mean, double[][] whitening, double[][] colouring, double logDeterminant) {
    /** The least variance of any direction of the correlation matrix, so that exact relations stay almost exact. */
    private static final double FLOOR = 1e-8;

    /** Fits {@code [coordinate][point]}. Whitening is by the symmetric root, which keeps each coordinate as near to itself as can be. */
    public static Gaussian fit(double[][] columns, double[] weights) {
        int d = columns.length;
        double[] mean = Arrays.stream(columns)
                .mapToDouble(column -> Vectors.mean(column, weights))
                .toArray();
        double[][] centred = Matrices.centred(columns, weights);
        double[] sds = IntStream.range(0, d)
                .mapToDouble(j ->
                        Math.max(Math.sqrt(Vectors.dot(centred[j], centred[j])), 1e-12 * Math.abs(mean[j]) + 1e-150))
                .toArray();
        Arrays.setAll(centred, j -> Vectors.shifted(centred[j], 0, 1 / sds[j]));
        Matrices.Eigen eigen = Matrices.eigen(Matrices.gram(centred));
        DoubleUnaryOperator root = variance -> Math.sqrt(Math.max(variance, FLOOR));
        double[] factors = Vectors.map(sds, sd -> 1 / sd);
        double[][] whitening = eigen.function(variance -> 1 / root.applyAsDouble(variance));
        double[][] colouring = eigen.function(root);
        Arrays.setAll(whitening, k -> Vectors.times(whitening[k], factors));
        Arrays.setAll(colouring, j -> Vectors.shifted(colouring[j], 0, sds[j]));
        double logDeterminant = IntStream.range(0, d)
                .mapToDouble(k -> Math.log(root.applyAsDouble(eigen.values()[k]) * sds[k]))
                .sum();
        return new Gaussian(mean, whitening, colouring, logDeterminant);
    }

    public double[] whiten(double[] point) {
        return Matrices.times(whitening, Vectors.minus(point, mean));
    }

    public double[][] whiten(double[][] columns) {
        double[][] centred = new double[mean.length][];
        Arrays.setAll(centred, j -> Vectors.shifted(columns[j], mean[j], 1));
        return Matrices.times(whitening, centred);
    }

    /** A draw around {@code centre}, with this covariance times {@code width} squared. */
    public double[] sample(double[] centre, double width, RandomGenerator random) {
        double[] point = centre.clone();
        Vectors.addScaled(
                point,
                width,
                Matrices.times(
                        colouring,
                        DoubleStream.generate(random::nextGaussian)
                                .limit(mean.length)
                                .toArray()));
        return point;
    }
}

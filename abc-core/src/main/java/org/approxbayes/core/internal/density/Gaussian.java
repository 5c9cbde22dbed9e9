package org.approxbayes.core.internal.density;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.core.internal.algebra.Matrices;
import org.approxbayes.core.internal.support.Vectors;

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

    /** Fits {@code [coordinate][point]}. The whitened coordinates are the principal axes of the correlation matrix. */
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
        double[][] whitening = new double[d][d];
        double[][] colouring = new double[d][d];
        double logDeterminant = 0;
        for (int k = 0; k < d; k++) {
            double root = Math.sqrt(Math.max(eigen.values()[k], FLOOR));
            logDeterminant += Math.log(root * sds[k]);
            for (int j = 0; j < d; j++) {
                whitening[k][j] = eigen.vectors()[k][j] / (root * sds[j]);
                colouring[j][k] = eigen.vectors()[k][j] * root * sds[j];
            }
        }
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

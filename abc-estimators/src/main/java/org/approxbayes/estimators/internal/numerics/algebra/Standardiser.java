package org.approxbayes.estimators.internal.numerics.algebra;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Vectors;

/** Shifts and scales columns to weighted mean 0 and variance 1. A constant column becomes 0. */
public record Standardiser(double[] means, double[] sds) {
    public static Standardiser of(double[][] columns, double[] weights) {
        double[] means = Arrays.stream(columns)
                .mapToDouble(column -> Vectors.mean(column, weights))
                .toArray();
        double[] sds = Arrays.stream(columns)
                .mapToDouble(column -> Vectors.sd(column, weights))
                .toArray();
        Arrays.setAll(sds, j -> sds[j] > 1e-12 * Math.abs(means[j]) ? sds[j] : 0);
        return new Standardiser(means, sds);
    }

    public double[][] apply(double[][] columns) {
        return IntStream.range(0, means.length)
                .mapToObj(j -> Vectors.shifted(columns[j], means[j], sds[j] > 0 ? 1 / sds[j] : 0))
                .toArray(double[][]::new);
    }

    public double[][] undo(double[][] columns) {
        return IntStream.range(0, means.length)
                .mapToObj(j -> Vectors.map(columns[j], z -> means[j] + sds[j] * z))
                .toArray(double[][]::new);
    }
}

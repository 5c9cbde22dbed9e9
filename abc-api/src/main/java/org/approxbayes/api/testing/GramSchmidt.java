package org.approxbayes.api.testing;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Regression;

/** Weighted least squares by modified Gram-Schmidt: slow and plain, since the API may use nothing but the JDK. */
final class GramSchmidt implements Regression {
    /** A term with less than this share of its sum of squares left differs from the earlier ones by rounding alone. */
    private static final double COLLINEAR = 1e-20;

    private final int terms;

    /** {@code [j][k]}: how much of column j's remainder lies in column k. Intercept and terms come first, then responses. */
    private final double[][] shares;

    GramSchmidt(double[][] terms, double[][] responses, double[] weights) {
        this.terms = terms.length + 1;
        double[][] columns = stacked(weights.length, terms, responses);
        double[] sizes = Arrays.stream(columns)
                .mapToDouble(column -> dot(column, column, weights))
                .toArray();
        shares = new double[this.terms][columns.length];
        for (int j = 0; j < this.terms; j++) {
            double size = dot(columns[j], columns[j], weights);
            for (int k = j + 1; k < columns.length && size > COLLINEAR * sizes[j]; k++) {
                shares[j][k] = dot(columns[j], columns[k], weights) / size;
                add(columns[k], -shares[j][k], columns[j]);
            }
        }
    }

    @Override
    public double[][] predict(double[][] points) {
        int count = points[0].length;
        double[][] columns = stacked(count, points, new double[shares[0].length - terms][count]);
        for (int j = 0; j < terms; j++) {
            for (int k = j + 1; k < columns.length; k++) {
                add(columns[k], k < terms ? -shares[j][k] : shares[j][k], columns[j]);
            }
        }
        return Arrays.copyOfRange(columns, terms, columns.length);
    }

    private static double[][] stacked(int rows, double[][] terms, double[][] responses) {
        double[][] intercept = {DoubleStream.generate(() -> 1).limit(rows).toArray()};
        return Stream.of(intercept, terms, responses)
                .flatMap(Arrays::stream)
                .map(double[]::clone)
                .toArray(double[][]::new);
    }

    private static double dot(double[] a, double[] b, double[] weights) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> weights[i] * a[i] * b[i])
                .sum();
    }

    private static void add(double[] to, double factor, double[] column) {
        Arrays.setAll(to, i -> to[i] + factor * column[i]);
    }
}

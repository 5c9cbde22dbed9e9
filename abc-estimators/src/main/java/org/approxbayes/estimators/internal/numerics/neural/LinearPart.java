package org.approxbayes.estimators.internal.numerics.neural;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.support.internal.Vectors;

/**
 * The least-squares fit of each target on a context, and perhaps on the targets before it. A network then learns only what
 * is left, so it starts from the linear normal model and stays there if that is right. All columns have an SD near 1.
 *
 * @param slopes for each target, on the context and then on any earlier targets
 * @param sds of the residuals
 */
public record LinearPart(double[] intercepts, double[][] slopes, double[] sds) {
    /** Added to each variance. It keeps the fit finite where columns are collinear, and no residual SD falls below its root. */
    private static final double RIDGE = 1e-7;

    /** The slopes' noise is then negligible. */
    private static final int MOST_ROWS = 20_000;

    public static LinearPart fit(double[][] context, double[][] targets, int[] rows, boolean autoregressive) {
        int[] used = Arrays.copyOf(rows, Math.min(MOST_ROWS, rows.length));
        double[][] all = Vectors.gather(joined(context, targets), used);
        double[][] covariance = Matrices.covariance(all, Vectors.filled(used.length, 1));
        // Gaussian elimination, which also records each residual as a combination of the columns.
        double[][] residuals = new double[all.length][all.length];
        for (int j = 0; j < all.length; j++) {
            covariance[j][j] += RIDGE;
            residuals[j][j] = 1;
        }
        int pivots = autoregressive ? all.length : context.length;
        for (int j = 0; j < pivots; j++) {
            for (int i = j + 1; i < all.length; i++) {
                double factor = -covariance[i][j] / covariance[j][j];
                Vectors.addScaled(covariance[i], factor, covariance[j]);
                Vectors.addScaled(residuals[i], factor, residuals[j]);
            }
        }
        double[] means = Arrays.stream(all).mapToDouble(Vectors::mean).toArray();
        LinearPart part =
                new LinearPart(new double[targets.length], new double[targets.length][], new double[targets.length]);
        for (int j = 0; j < targets.length; j++) {
            int i = context.length + j;
            part.intercepts[j] = Vectors.dot(residuals[i], means);
            part.slopes[j] = Vectors.shifted(Arrays.copyOf(residuals[i], Math.min(i, pivots)), 0, -1);
            part.sds[j] = Math.sqrt(Math.max(RIDGE, covariance[i][i]));
        }
        return part;
    }

    public static double[][] joined(double[][]... parts) {
        return Arrays.stream(parts).flatMap(Arrays::stream).toArray(double[][]::new);
    }

    /** {@code columns} are the context and then the targets, of which only the earlier ones are read. */
    public double[] predict(int target, double[][] columns) {
        double[] predicted = Vectors.filled(columns[0].length, intercepts[target]);
        for (int k = 0; k < slopes[target].length; k++) {
            Vectors.addScaled(predicted, slopes[target][k], columns[k]);
        }
        return predicted;
    }

    /** The targets' residuals, in SDs. */
    double[][] residuals(double[][] context, double[][] targets) {
        double[][] columns = joined(context, targets);
        return IntStream.range(0, targets.length)
                .mapToObj(j -> Vectors.shifted(Vectors.minus(targets[j], predict(j, columns)), 0, 1 / sds[j]))
                .toArray(double[][]::new);
    }
}

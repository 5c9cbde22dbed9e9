package org.approxbayes.estimators.internal.numerics.neural;

import java.util.Arrays;
import org.approxbayes.support.internal.Vectors;

/**
 * Coordinates for one layer's weights in which its sources are uncorrelated, where gradient steps gain several times as fast
 * (Desjardins and others 2015). They come from the Cholesky factor of the sources' second moments. That is triangular, so a unit
 * that sees only the first sources needs only its leading block, and the masks are kept.
 */
final class Whitening {
    /** Added to each second moment. Directions with far less variance are not blown up, as they hold mostly noise. */
    private static final double DAMPING = 0.1;

    /** The share of each new batch in the running second moments. */
    private static final float NEW_SHARE = 0.25f;

    private final Wiring.Layer layer;
    private final int size;
    private final float[][] moments;

    /** The inverse of the factor, by rows and by columns. */
    private final float[][] rows;

    private final float[][] columns;
    private final float[] given;
    private final float[] product;
    private int batches;

    Whitening(Wiring.Layer layer) {
        this.layer = layer;
        size = layer.sources().length;
        moments = new float[size][size];
        rows = new float[size + Pass.SPARE][size];
        columns = new float[size + Pass.SPARE][size];
        given = new float[size + Pass.SPARE];
        product = new float[size];
    }

    /** Takes in a batch of the sources, as {@code [source][point]} and as {@code [point][source]}, and factorises anew. */
    void update(float[][] sources, float[][] transposed, int n) {
        float share = Math.max(NEW_SHARE, 1f / ++batches);
        double[][] factor = new double[size][size];
        double[][] inverse = new double[size][size];
        for (int k = 0; k < size; k++) {
            FloatKernels.combine(product, sources[k], transposed, 0, n, k + 1);
            double[] own = factor[k];
            for (int j = 0; j <= k; j++) {
                moments[k][j] += share * (product[j] / n - moments[k][j]);
                double rest = moments[k][j];
                for (int i = 0; i < j; i++) {
                    rest -= own[i] * factor[j][i];
                }
                own[j] = j < k ? rest / factor[j][j] : Math.sqrt(Math.max(0, rest) + DAMPING);
            }
            inverse[k][k] = 1 / own[k];
            for (int j = 0; j < k; j++) {
                Vectors.addScaled(inverse[k], -own[j] / own[k], inverse[j]);
            }
            for (int j = 0; j <= k; j++) {
                rows[k][j] = (float) inverse[k][j];
                columns[j][k] = rows[k][j];
            }
        }
    }

    /** Turns this layer's part of a gradient into the whitened coordinates. */
    void whiten(float[] gradient) {
        multiply(gradient, columns);
    }

    /** Turns its part of a step in those coordinates back into one of the weights. */
    void restore(float[] step) {
        multiply(step, rows);
    }

    private void multiply(float[] all, float[][] matrix) {
        for (int u = 0; u < layer.units(); u++) {
            int reach = layer.reach()[u];
            System.arraycopy(all, layer.start()[u], given, 0, reach);
            Arrays.fill(given, reach, Pass.inFours(reach), 0);
            FloatKernels.combine(product, given, matrix, 0, Pass.inFours(reach), reach);
            System.arraycopy(product, 0, all, layer.start()[u], reach);
        }
    }
}

package org.approxbayes.estimators.internal.numerics.algebra;

import java.util.Arrays;
import org.approxbayes.support.internal.Vectors;

/** Least-squares fits on ever longer leading parts of one list of terms, from a single elimination. */
public final class NestedFits {
    /** Normal equations lose half the digits, so a term with less than this share of its variance left is rounding. */
    private static final double COLLINEAR = 1e-10;

    private NestedFits() {}

    /**
     * The intercepts, as {@code [fit][response]}.
     *
     * @param sizes each fit's number of coefficients, the intercept included
     */
    public static double[][] intercepts(double[][] terms, double[][] responses, double[] weights, int[] sizes) {
        int width = terms.length + 1;
        double[][] rows = new double[width][width + responses.length];
        double[] product = new double[weights.length];
        for (int a = 0; a < width; a++) {
            double[] weighted = a == 0 ? weights : product;
            double[] term = a == 0 ? weights : terms[a - 1];
            for (int i = 0; i < product.length; i++) {
                product[i] = term[i] * weights[i];
            }
            for (int b = a; b < rows[a].length; b++) {
                rows[a][b] = b == 0
                        ? Vectors.sum(weights)
                        : Vectors.dot(weighted, b < width ? terms[b - 1] : responses[b - width]);
            }
        }
        double[] diagonal = new double[width];
        Arrays.setAll(diagonal, a -> rows[a][a]);
        // Eliminating makes each term orthogonal to those before it. Its value at the origin is carried along.
        double[] atOrigin = new double[width];
        atOrigin[0] = 1;
        double[] sums = new double[responses.length];
        double[][] intercepts = new double[sizes.length][];
        for (int a = 0; a < width; a++) {
            if (rows[a][a] > COLLINEAR * diagonal[a]) {
                for (int q = 0; q < sums.length; q++) {
                    sums[q] += atOrigin[a] * rows[a][width + q] / rows[a][a];
                }
                for (int b = a + 1; b < width; b++) {
                    double factor = rows[a][b] / rows[a][a];
                    atOrigin[b] -= factor * atOrigin[a];
                    for (int c = b; c < rows[b].length; c++) {
                        rows[b][c] -= factor * rows[a][c];
                    }
                }
            }
            for (int f = 0; f < sizes.length; f++) {
                if (sizes[f] == a + 1) {
                    intercepts[f] = sums.clone();
                }
            }
        }
        return intercepts;
    }
}

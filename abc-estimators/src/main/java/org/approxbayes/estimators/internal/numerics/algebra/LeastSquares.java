package org.approxbayes.estimators.internal.numerics.algebra;

import cern.colt.matrix.DoubleMatrix2D;
import cern.colt.matrix.impl.DenseDoubleMatrix2D;
import cern.colt.matrix.linalg.CholeskyDecomposition;
import java.util.Arrays;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * One weighted design, factorised once for any number of responses. Terms are centred and scaled, which keeps the
 * normal equations well conditioned, and a term that earlier ones explain is left out.
 */
public final class LeastSquares {
    /** The share of a term's variance that must be its own. */
    private static final double COLLINEAR = 1e-10;

    private final double[] shares;
    private final double[] roots;
    private final int[] kept;
    private final double[] means;
    private final double[] factors;
    /** {@code [kept term][row]}: standardised, and times the root of the row's share. */
    private final double[][] design;

    private final @Nullable CholeskyDecomposition cholesky;

    /** An intercept, and a slope for each term; 0 for one left out. */
    public record Line(double intercept, double[] slopes) {
        public double[] at(double[][] terms, int points) {
            double[] values = Vectors.filled(points, intercept);
            for (int j = 0; j < slopes.length; j++) {
                if (slopes[j] != 0) {
                    Vectors.addScaled(values, slopes[j], terms[j]);
                }
            }
            return values;
        }
    }

    /** {@code penalty} is added to the diagonal of the terms' correlation matrix. */
    public LeastSquares(double[][] terms, double[] weights, double penalty) {
        shares = Vectors.shares(weights);
        roots = new double[shares.length];
        for (int i = 0; i < roots.length; i++) {
            roots[i] = Math.sqrt(shares[i]);
        }
        means = new double[terms.length];
        factors = new double[terms.length];
        double[][] standard = new double[terms.length][];
        for (int j = 0; j < terms.length; j++) {
            standard[j] = standardise(j, terms[j]);
        }
        int[] varying = Vectors.where(terms.length, j -> factors[j] > 0);
        double[][] gram = Matrices.gram(Vectors.pick(standard, varying));
        for (int j = 0; j < gram.length; j++) {
            gram[j][j] += penalty;
        }
        int[] independent = Vectors.range(gram.length);
        CholeskyDecomposition found = factorise(gram);
        // Rounding can leave a set that was barely independent unsound after all, so the bar rises until it holds.
        for (double bar = 2 * COLLINEAR; found != null && !sound(found); bar *= 30) {
            independent = independent(gram, bar);
            found = factorise(Vectors.gather(Vectors.pick(gram, independent), independent));
        }
        cholesky = found;
        kept = Vectors.gather(varying, independent);
        design = Vectors.pick(standard, kept);
    }

    private double[] standardise(int j, double[] term) {
        double mean = Vectors.dot(term, shares);
        double[] z = new double[term.length];
        for (int i = 0; i < z.length; i++) {
            z[i] = (term[i] - mean) * roots[i];
        }
        double sd = Math.sqrt(Vectors.dot(z, z));
        double factor = sd > 1e-11 * Math.abs(mean) && Double.isFinite(sd) ? 1 / sd : 0;
        for (int i = 0; i < z.length; i++) {
            z[i] *= factor;
        }
        means[j] = mean;
        factors[j] = factor;
        return z;
    }

    private static @Nullable CholeskyDecomposition factorise(double[][] gram) {
        return gram.length == 0 ? null : new CholeskyDecomposition(Matrices.finite(gram));
    }

    private static boolean sound(CholeskyDecomposition decomposition) {
        DoubleMatrix2D lower = decomposition.getL();
        for (int j = 0; j < lower.rows(); j++) {
            if (!(lower.getQuick(j, j) * lower.getQuick(j, j) > COLLINEAR)) {
                return false;
            }
        }
        return true;
    }

    /** Eliminates term by term, passing over each that has nothing of its own left. */
    private static int[] independent(double[][] gram, double bar) {
        double[][] rest = Arrays.stream(gram).map(double[]::clone).toArray(double[][]::new);
        return Vectors.where(gram.length, j -> {
            boolean own = rest[j][j] > bar;
            for (int i = j + 1; own && i < rest.length; i++) {
                Vectors.addScaled(rest[i], -rest[i][j] / rest[j][j], rest[j]);
            }
            return own;
        });
    }

    /** The terms that vary but were left out as collinear. */
    public int[] collinear() {
        return Vectors.where(factors.length, j -> factors[j] > 0 && Arrays.binarySearch(kept, j) < 0);
    }

    public Line solve(double[] response) {
        double mean = Vectors.dot(response, shares);
        double[] centred = new double[response.length];
        for (int i = 0; i < centred.length; i++) {
            centred[i] = (response[i] - mean) * roots[i];
        }
        double[] solution = normal(Matrices.times(design, centred));
        double[] slopes = new double[factors.length];
        double intercept = mean;
        for (int k = 0; k < kept.length; k++) {
            slopes[kept[k]] = solution[k] * factors[kept[k]];
            intercept -= slopes[kept[k]] * means[kept[k]];
        }
        return new Line(intercept, slopes);
    }

    private double[] normal(double[] right) {
        return cholesky == null
                ? right
                : cholesky.solve(new DenseDoubleMatrix2D(new double[][] {right}).viewDice())
                        .viewColumn(0)
                        .toArray();
    }

    /** The diagonal of the hat matrix. */
    public double[] leverage() {
        double[] leverage = shares.clone();
        double[][] lower = cholesky == null ? new double[0][] : cholesky.getL().toArray();
        double[][] orthogonal = new double[kept.length][];
        for (int k = 0; k < kept.length; k++) {
            double[] column = design[k].clone();
            for (int m = 0; m < k; m++) {
                Vectors.addScaled(column, -lower[k][m], orthogonal[m]);
            }
            orthogonal[k] = Vectors.shifted(column, 0, 1 / lower[k][k]);
            Vectors.addScaled(leverage, 1, Vectors.times(orthogonal[k], orthogonal[k]));
        }
        return leverage;
    }

    /** Each row's weight in the prediction at a point, beyond its share in the weighted mean. */
    public double[] tilt(double[] point) {
        double[] solution = normal(Arrays.stream(kept)
                .mapToDouble(j -> (point[j] - means[j]) * factors[j])
                .toArray());
        double[] tilt = new double[shares.length];
        for (int k = 0; k < kept.length; k++) {
            Vectors.addScaled(tilt, solution[k], design[k]);
        }
        return Vectors.times(tilt, roots);
    }
}

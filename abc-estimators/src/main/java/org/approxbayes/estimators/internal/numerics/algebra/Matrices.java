package org.approxbayes.estimators.internal.numerics.algebra;

import cern.colt.matrix.DoubleMatrix2D;
import cern.colt.matrix.impl.DenseDoubleMatrix2D;
import cern.colt.matrix.linalg.Algebra;
import cern.colt.matrix.linalg.EigenvalueDecomposition;
import cern.colt.matrix.linalg.QRDecomposition;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Vectors;

/** Small dense matrices as {@code [row][column]}. */
public final class Matrices {
    private Matrices() {}

    /** The eigenvalues of a symmetric matrix, largest first, and the eigenvectors as rows. */
    public record Eigen(double[] values, double[][] vectors) {
        /** Rows that give unit variance, for the directions whose variance exceeds {@code flat} times the largest. */
        public double[][] whitening(double flat) {
            return IntStream.range(0, values.length)
                    .filter(k -> k == 0 || values[k] > flat * values[0])
                    .mapToObj(k -> Vectors.shifted(vectors[k], 0, values[k] > 0 ? 1 / Math.sqrt(values[k]) : 0))
                    .toArray(double[][]::new);
        }

        /** The matrix with a function applied to its eigenvalues. */
        public double[][] function(DoubleUnaryOperator f) {
            double[][] result = new double[values.length][values.length];
            for (int k = 0; k < values.length; k++) {
                double value = f.applyAsDouble(values[k]);
                for (int i = 0; i < values.length; i++) {
                    Vectors.addScaled(result[i], value * vectors[k][i], vectors[k]);
                }
            }
            return result;
        }
    }

    /** Each vector's largest element is positive, so that the result is a function of the matrix alone. */
    public static Eigen eigen(double[][] symmetric) {
        int n = symmetric.length;
        double[][] exact = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                exact[i][j] = symmetric[Math.max(i, j)][Math.min(i, j)];
            }
        }
        EigenvalueDecomposition decomposition = new EigenvalueDecomposition(finite(exact));
        double[] values = decomposition.getRealEigenvalues().toArray();
        double[][] vectors = decomposition.getV().viewDice().toArray();
        Arrays.setAll(
                vectors,
                k -> Vectors.shifted(
                        vectors[k], 0, Vectors.max(vectors[k]) >= -Vectors.min(vectors[k]) * (1 - 1e-9) ? 1 : -1));
        int[] order = Vectors.order(Vectors.shifted(values, 0, -1));
        return new Eigen(Vectors.gather(values, order), Vectors.pick(vectors, order));
    }

    /** Empty if the matrix is singular to working precision. */
    public static Optional<double[][]> inverse(double[][] square) {
        double[] sizes = Arrays.stream(square)
                .mapToDouble(row -> Math.max(Vectors.max(row), -Vectors.min(row)))
                .toArray();
        if (Vectors.min(sizes) == 0) {
            return Optional.empty();
        }
        DoubleMatrix2D balanced = finite(IntStream.range(0, sizes.length)
                .mapToObj(i -> Vectors.shifted(square[i], 0, 1 / sizes[i]))
                .toArray(double[][]::new));
        if (!(Algebra.DEFAULT.cond(balanced) < 1e12)) {
            return Optional.empty();
        }
        double[] factors = Vectors.map(sizes, size -> 1 / size);
        return Optional.of(Arrays.stream(Algebra.ZERO.inverse(balanced).toArray())
                .map(row -> Vectors.times(row, factors))
                .toArray(double[][]::new));
    }

    /** The intercept of a weighted least-squares fit of full rank, by the plain method. */
    public static double interceptByQr(double[][] terms, double[] response, double[] weights) {
        double[] roots = Vectors.map(weights, Math::sqrt);
        double[][] design = Stream.concat(
                        Stream.of(roots), Arrays.stream(terms).map(term -> Vectors.times(term, roots)))
                .toArray(double[][]::new);
        return new QRDecomposition(finite(design).viewDice())
                .solve(finite(new double[][] {Vectors.times(response, roots)}).viewDice())
                .get(0, 0);
    }

    static DoubleMatrix2D finite(double[][] matrix) {
        for (double[] row : matrix) {
            for (double value : row) {
                if (!Double.isFinite(value)) {
                    throw new InputException(
                            "the table's values are so large or so far apart that the arithmetic overflows. Rescale them, or take their logarithms.");
                }
            }
        }
        return new DenseDoubleMatrix2D(matrix);
    }

    /** All dot products between columns. */
    public static double[][] gram(double[][] columns) {
        double[][] gram = new double[columns.length][columns.length];
        for (int a = 0; a < columns.length; a++) {
            for (int b = 0; b <= a; b++) {
                gram[a][b] = Vectors.dot(columns[a], columns[b]);
                gram[b][a] = gram[a][b];
            }
        }
        return gram;
    }

    /** Columns less their weighted means, times the root of each row's share, so that their Gram matrix is the covariance. */
    public static double[][] centred(double[][] columns, double[] weights) {
        double[] shares = Vectors.shares(weights);
        double[] roots = Vectors.map(shares, Math::sqrt);
        return Arrays.stream(columns)
                .map(column -> Vectors.times(Vectors.shifted(column, Vectors.dot(column, shares), 1), roots))
                .toArray(double[][]::new);
    }

    public static double[][] covariance(double[][] columns, double[] weights) {
        return gram(centred(columns, weights));
    }

    /** Combinations of columns, one for each row of the matrix. */
    public static double[][] times(double[][] matrix, double[][] columns) {
        double[][] result = new double[matrix.length][columns[0].length];
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < columns.length; j++) {
                if (matrix[i][j] != 0) {
                    Vectors.addScaled(result[i], matrix[i][j], columns[j]);
                }
            }
        }
        return result;
    }

    public static double[] times(double[][] matrix, double[] vector) {
        double[] result = new double[matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            result[i] = Vectors.dot(matrix[i], vector);
        }
        return result;
    }

    /** Columns with weighted mean 0 and variance 1; a constant one becomes 0. */
    public static double[][] standardised(double[][] columns, double[] weights) {
        return Standardiser.of(columns, weights).apply(columns);
    }
}

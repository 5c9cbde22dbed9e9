package org.approxbayes.estimators.internal.method.paper;

import java.util.Arrays;
import org.approxbayes.api.Basis;
import org.approxbayes.estimators.internal.method.local.LeaveOneOutWindows;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.support.internal.Vectors;

/**
 * The paper's cross-validation as it is defined: for each row, a scan of the table and a refit by QR. It is the oracle
 * for {@link LeaveOneOutWindows} and the baseline of its benchmark, and needs windows without ties or collinear terms.
 */
public final class PlainCrossValidation {
    private PlainCrossValidation() {}

    /** The mean squared error over {@code rows} for degrees 0, 1 and 2, under the Epanechnikov kernel. */
    public static double[] errors(double[][] coordinates, double[] response, int count, int[] rows) {
        double[] errors = new double[3];
        for (int row : rows) {
            double[] squares = Vectors.squaredDistances(coordinates, Vectors.row(coordinates, row));
            squares[row] = Double.POSITIVE_INFINITY;
            double edge = Vectors.select(squares.clone(), count - 1);
            int[] near = Vectors.where(squares.length, i -> squares[i] <= edge);
            double[] weights = Vectors.map(Vectors.gather(squares, near), square -> 1 - square / edge);
            double[][] centred = Arrays.stream(coordinates)
                    .map(column -> Vectors.shifted(Vectors.gather(column, near), column[row], 1))
                    .toArray(double[][]::new);
            for (int degree = 0; degree < errors.length; degree++) {
                double error = Matrices.interceptByQr(
                                Basis.polynomial(degree).terms(centred), Vectors.gather(response, near), weights)
                        - response[row];
                errors[degree] += error * error / rows.length;
            }
        }
        return errors;
    }
}

package org.approxbayes.estimators.internal.numerics.regression;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.approxbayes.api.Basis;
import org.approxbayes.api.Regression;
import org.approxbayes.estimators.internal.numerics.algebra.LeastSquares;
import org.approxbayes.support.internal.Vectors;

/** A weighted least-squares fit of every response on one basis. */
public final class LinearFit implements Regression {
    /** Above this leverage the shortcut r / (1 - h) divides one rounding error by another. */
    private static final double PIVOTAL = 1 - 1e-6;

    private final WindowRows rows;
    private final Basis basis;
    private final double penalty;
    private final double[][] terms;
    private final LeastSquares design;
    private final LeastSquares.Line[] lines;

    public LinearFit(WindowRows rows, Basis basis, double penalty) {
        this.rows = rows;
        this.basis = basis;
        this.penalty = penalty;
        this.terms = basis.terms(rows.statistics());
        this.design = new LeastSquares(terms, rows.weights(), penalty);
        this.lines = new LeastSquares.Line[rows.responses().length];
        Arrays.setAll(lines, q -> design.solve(rows.responses()[q]));
    }

    /** For each response, the fit with the least leave-one-out error. The fits are of the same rows. */
    public static int[] best(List<LinearFit> fits) {
        double[][] errors =
                Vectors.transpose(fits.stream().map(LinearFit::leftOutErrors).toArray(double[][]::new));
        return Arrays.stream(errors)
                .mapToInt(error -> Vectors.argmax(Vectors.shifted(error, 0, -1)))
                .toArray();
    }

    public int coefficients() {
        return terms.length;
    }

    /** Predicts each response by the fit that {@code best} names for it. */
    public static Regression combined(List<LinearFit> fits, int[] best) {
        return statistics -> {
            Map<Integer, double[][]> predicted = new HashMap<>();
            return IntStream.range(0, best.length)
                    .mapToObj(q ->
                            predicted.computeIfAbsent(best[q], f -> fits.get(f).predict(statistics))[q])
                    .toArray(double[][]::new);
        };
    }

    /** The weighted mean square of each response's {@link #leftOutResiduals}. */
    public double[] leftOutErrors() {
        return Arrays.stream(leftOutResiduals())
                .mapToDouble(r -> Vectors.mean(Vectors.times(r, r), rows.weights()))
                .toArray();
    }

    @Override
    public double[][] predict(double[][] statistics) {
        double[][] at = statistics == rows.statistics() ? terms : basis.terms(statistics);
        double[][] predictions = new double[lines.length][];
        Arrays.setAll(predictions, q -> lines[q].at(at, statistics[0].length));
        return predictions;
    }

    /** {@code [response][row]}: each row's error when the fit is made without it. */
    private double[][] leftOutResiduals() {
        double[][] fitted = predict(rows.statistics());
        double[] leverage = design.leverage();
        double[][] residuals = new double[lines.length][];
        Arrays.setAll(
                residuals,
                q -> Vectors.times(
                        Vectors.minus(rows.responses()[q], fitted[q]), Vectors.map(leverage, h -> 1 / (1 - h))));
        for (int row : Vectors.where(leverage.length, i -> leverage[i] > PIVOTAL)) {
            WindowRows others = rows.subset(Vectors.where(leverage.length, i -> i != row));
            double[][] predicted =
                    new LinearFit(others, basis, penalty).predict(Vectors.gather(rows.statistics(), new int[] {row}));
            for (int q = 0; q < lines.length; q++) {
                residuals[q][row] = rows.responses()[q][row] - predicted[q][0];
            }
        }
        return residuals;
    }

    /** See {@link LeastSquares#tilt}; the point is the observation. */
    double[] tilt() {
        return design.tilt(Vectors.row(basis.terms(rows.origin()), 0));
    }
}

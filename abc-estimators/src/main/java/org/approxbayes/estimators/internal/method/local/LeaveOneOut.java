package org.approxbayes.estimators.internal.method.local;

import java.util.Arrays;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.core.stage.AdjustmentCriterion;
import org.approxbayes.estimators.internal.numerics.regression.LinearFit;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.support.internal.Vectors;

/**
 * The weighted mean squared error of each row of the window when the fit is made without it. Least squares has that in
 * closed form; any other adjustment is refitted on ten folds.
 */
public final class LeaveOneOut implements AdjustmentCriterion {
    /** The usual compromise: each fit sees 90% of the rows. */
    private static final int FOLDS = 10;

    @Override
    public double[] score(Adjustment candidate, Neighbourhood window) {
        WindowRows rows = WindowRows.of(window);
        return candidate.fit(rows) instanceof LinearFit fit
                ? fit.leftOutErrors()
                : Arrays.stream(byFolds(candidate, rows))
                        .mapToDouble(r -> Vectors.mean(Vectors.times(r, r), rows.weights()))
                        .toArray();
    }

    private static double[][] byFolds(Adjustment candidate, WindowRows rows) {
        double[][] residuals = new double[rows.responses().length][rows.size()];
        int[] byWeight = Vectors.order(rows.weights());
        for (int fold = 0; fold < Math.min(FOLDS, rows.size()); fold++) {
            int held = fold;
            int[] out = Vectors.gather(byWeight, Vectors.where(rows.size(), i -> i % FOLDS == held));
            WindowRows others =
                    rows.subset(Vectors.gather(byWeight, Vectors.where(rows.size(), i -> i % FOLDS != held)));
            double[][] predicted = candidate.fit(others).predict(Vectors.gather(rows.statistics(), out));
            for (int q = 0; q < residuals.length; q++) {
                for (int i = 0; i < out.length; i++) {
                    residuals[q][out[i]] = rows.responses()[q][out[i]] - predicted[q][i];
                }
            }
        }
        return residuals;
    }
}

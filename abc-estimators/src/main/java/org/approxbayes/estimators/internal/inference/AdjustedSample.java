package org.approxbayes.estimators.internal.inference;

import org.approxbayes.estimators.internal.numerics.density.SmoothedSample;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.tables.internal.table.Target;

/**
 * One quantity's weighted sample.
 *
 * @param rows the table row behind each value; empty if the values are not rows
 * @param fitted the regression's value in each row, on the link's scale, as are the residuals and shifts
 * @param shifts each row's effect on the location of the whole sample, through the fitted slopes
 */
public record AdjustedSample(
        int[] rows,
        double[] values,
        double[] weights,
        double[] fitted,
        double[] residuals,
        double[] shifts,
        Link link) {
    /** Values that no regression has moved. */
    public static AdjustedSample plain(int[] rows, double[] values, double[] weights) {
        return new AdjustedSample(
                rows, values, weights, new double[0], new double[0], new double[values.length], Link.NONE);
    }

    public AdjustedSample with(double[] otherValues, double[] otherWeights) {
        return new AdjustedSample(rows, otherValues, otherWeights, fitted, residuals, shifts, link);
    }

    public SmoothedSample smoothed(Target target) {
        return new SmoothedSample(values, weights, target.support(), target.atoms(), shifts, link);
    }
}

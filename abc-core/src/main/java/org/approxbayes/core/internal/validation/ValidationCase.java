package org.approxbayes.core.internal.validation;

import java.util.List;
import org.approxbayes.core.internal.density.WeightedSample;
import org.approxbayes.core.internal.inference.Margin;

/**
 * One quantity's posterior for one held-out row.
 *
 * @param rank the posterior probability below the truth, with ties broken at random, so uniform if calibrated
 * @param intervals the lower and upper end of the central interval at each of {@link #LEVELS}
 */
public record ValidationCase(int row, double truth, double mean, double median, double rank, double[][] intervals) {
    public static final List<Double> LEVELS = List.of(0.5, 0.8, 0.9, 0.95);

    public static ValidationCase of(int row, double truth, Margin margin, double uniform) {
        WeightedSample sample = margin.smoothed().sample();
        return new ValidationCase(
                row,
                truth,
                margin.mean(),
                margin.quantile(0.5),
                sample.below(truth) + uniform * sample.mass(truth),
                LEVELS.stream()
                        .map(level -> new double[] {margin.quantile((1 - level) / 2), margin.quantile((1 + level) / 2)})
                        .toArray(double[][]::new));
    }

    public boolean covered(int level) {
        return truth >= intervals[level][0] && truth <= intervals[level][1];
    }
}

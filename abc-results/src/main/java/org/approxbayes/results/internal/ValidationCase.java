package org.approxbayes.results.internal;

import java.util.List;

/**
 * One quantity's posterior for one held-out row.
 *
 * @param mode NaN unless it was asked for
 * @param rank the posterior probability below the truth, with ties broken at random, so uniform if calibrated
 * @param intervals the lower and upper end of the central interval at each of {@link #LEVELS}
 */
public record ValidationCase(
        int row, double truth, double mean, double median, double mode, double rank, double[][] intervals) {
    public static final List<Double> LEVELS = List.of(0.5, 0.8, 0.9, 0.95);

    public boolean covered(int level) {
        return truth >= intervals[level][0] && truth <= intervals[level][1];
    }
}

package org.approxbayes.results.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.approxbayes.support.internal.Vectors;

/** One quantity's trials, summed up. */
public record Calibration(String name, List<ValidationCase> trials) {
    /** With the default 200 cases each bin expects 20, ample for the chi-squared test. */
    public static final int BINS = 10;

    public double mean(ToDoubleFunction<ValidationCase> figure) {
        return trials.stream().mapToDouble(figure).average().orElseThrow();
    }

    public double rmse() {
        return Math.sqrt(mean(trial -> Math.pow(trial.mean() - trial.truth(), 2)));
    }

    public double bias() {
        return mean(trial -> trial.mean() - trial.truth());
    }

    /** The squared error of the median over the variance of the truths, as R's cv4abc reports it. */
    public double predictionError() {
        double[] truths = trials.stream().mapToDouble(ValidationCase::truth).toArray();
        double sd = Vectors.min(truths) < Vectors.max(truths) ? Vectors.sd(truths) : Double.NaN;
        return mean(trial -> Math.pow((trial.median() - trial.truth()) / sd, 2)) * (trials.size() - 1) / trials.size();
    }

    public double coverage(int level) {
        return mean(trial -> trial.covered(level) ? 1 : 0);
    }

    public double width(int level) {
        return mean(trial -> trial.intervals()[level][1] - trial.intervals()[level][0]);
    }

    public int[] histogram() {
        int[] counts = new int[BINS];
        trials.forEach(trial -> counts[Math.min(BINS - 1, (int) (trial.rank() * BINS))]++);
        return counts;
    }

    /** Of the chi-squared test that the ranks are uniform. */
    public double uniformity() {
        double expected = trials.size() / (double) BINS;
        return ChiSquaredDistribution.of(BINS - 1)
                .survivalProbability(Arrays.stream(histogram())
                        .mapToDouble(count -> Math.pow(count - expected, 2) / expected)
                        .sum());
    }
}

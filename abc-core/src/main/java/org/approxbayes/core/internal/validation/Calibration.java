package org.approxbayes.core.internal.validation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.posterior.Warning;

/** One quantity's trials, summed up. */
public record Calibration(String name, List<ValidationCase> trials) {
    public static final int BINS = 10;
    /** Each test's chance of a false alarm. */
    private static final double ALARM = 0.001;
    /** With thousands of cases, a miss can be certain and still too small to matter. */
    private static final double MATERIAL = 0.02;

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
        double sd =
                Vectors.sd(trials.stream().mapToDouble(ValidationCase::truth).toArray());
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

    /** Judged by the ranks, since the intervals of a discrete quantity rightly cover more than their level. */
    public Optional<Warning> warning() {
        int n = trials.size();
        for (double level : List.of(0.95, 0.5)) {
            int inside = (int) trials.stream()
                    .filter(trial -> Math.abs(trial.rank() - 0.5) <= level / 2)
                    .count();
            BinomialDistribution expected = BinomialDistribution.of(n, level);
            String found = "The " + Numbers.percent(level) + " intervals of " + name + " held the truth in "
                    + Numbers.percent(inside / (double) n) + " of " + n + " cases";
            if (expected.cumulativeProbability(inside) < ALARM && inside < (level - MATERIAL) * n) {
                return Optional.of(
                        new Warning(
                                "overconfident",
                                found
                                        + ", so they are too narrow or misplaced. Accept more rows, use a simpler adjustment, or try --recalibrate."));
            }
            if (expected.survivalProbability(inside - 1) < ALARM && inside > (level + MATERIAL) * n) {
                return Optional.of(
                        new Warning(
                                "underconfident",
                                found
                                        + ", so they are wider than they need be. Accept fewer rows, adjust, or try --recalibrate."));
            }
        }
        return n < 5 * BINS || uniformity() >= ALARM
                ? Optional.empty()
                : Optional.of(
                        new Warning(
                                "miscalibrated",
                                "The ranks of the true " + name
                                        + " are not uniform, so its posterior is shifted or has the wrong shape. Accept fewer rows, or try --recalibrate."));
    }
}

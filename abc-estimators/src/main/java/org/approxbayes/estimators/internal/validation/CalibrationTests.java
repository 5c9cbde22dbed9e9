package org.approxbayes.estimators.internal.validation;

import java.util.List;
import java.util.Optional;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.results.internal.Calibration;
import org.approxbayes.results.internal.ValidationCase;
import org.approxbayes.support.internal.Numbers;

/** Tests whether the ranks of the truth are uniform. */
final class CalibrationTests {
    /** Each test's chance of a false alarm. */
    private static final double ALARM = 0.001;
    /** With thousands of cases, a miss can be certain and still too small to matter. */
    private static final double MATERIAL = 0.02;

    private CalibrationTests() {}

    /** Judged by the ranks, since the intervals of a discrete quantity rightly cover more than their level. */
    static Optional<Warning> warning(Calibration calibration) {
        List<ValidationCase> trials = calibration.trials();
        String name = calibration.name();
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
        return n < 5 * Calibration.BINS || calibration.uniformity() >= ALARM
                ? Optional.empty()
                : Optional.of(
                        new Warning(
                                "miscalibrated",
                                "The ranks of the true " + name
                                        + " are not uniform, so its posterior is shifted or has the wrong shape. Accept fewer rows, or try --recalibrate."));
    }
}

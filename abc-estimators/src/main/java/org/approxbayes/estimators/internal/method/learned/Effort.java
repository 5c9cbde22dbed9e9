package org.approxbayes.estimators.internal.method.learned;

import org.approxbayes.api.InputException;
import org.approxbayes.api.Setting;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.tables.internal.table.Origin;

/**
 * How much is trained, and how many points an answer has. None of it depends on the machine, so neither do the results.
 *
 * @param likelihoods networks in the likelihood's ensemble
 * @param posteriors the same for the posterior
 * @param leastSteps the fewest for which a likelihood's network is trained, however small
 * @param factor multiplies all steps
 * @param points in an answer that is not made of rows
 */
public record Effort(int likelihoods, int posteriors, int leastSteps, double factor, int points) {
    /** Steps for each input, within these bounds. */
    private static final int STEPS_PER_INPUT = 150;

    private static final int FEWEST_STEPS = 600;
    private static final int MOST_STEPS = 1500;

    /** For a table: short enough that the default takes under twice the score recipe's time.
     * With 2,000 points, a median's error is 0.03 SD. */
    private static final Effort TABLE = new Effort(2, 2, 0, 0.7, 2000);

    /** After a sequential run the rows lie near the posterior and repay a closer fit. */
    private static final Effort SEQUENTIAL = new Effort(4, 2, 3000, 1, 2000);

    /** A proposal is widened anyway, and is made from 400 draws. */
    static final Effort GUIDE = new Effort(2, 0, 0, 0.5, 500);

    public static final Setting<Double> FACTOR = Setting.of(
            "effort",
            "FACTOR",
            "Train the networks, and sample a model's own likelihood, this many times as long. Default: 1.",
            1.0,
            given -> {
                double factor = Numbers.parse("effort", given);
                if (!(factor >= 0.05 && factor <= 1000)) {
                    throw new InputException(
                            "effort must lie between 0.05 and 1000, not " + given + ". The default is 1.");
                }
                return factor;
            });

    public static Effort of(TrainingData data, double factor) {
        Effort base = data.dataset().origin() instanceof Origin.Simulated
                        && data.table().weights() != null
                ? SEQUENTIAL
                : TABLE;
        return new Effort(base.likelihoods, base.posteriors, base.leastSteps, factor * base.factor, base.points);
    }

    /** For a network with this many inputs and targets together. It may stop sooner. */
    int steps(int inputs) {
        return (int) (factor * Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, STEPS_PER_INPUT * inputs)));
    }

    int likelihoodSteps(int inputs) {
        return Math.max(steps(inputs), (int) (factor * leastSteps));
    }
}

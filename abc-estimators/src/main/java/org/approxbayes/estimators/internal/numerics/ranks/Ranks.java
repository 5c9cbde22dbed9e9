package org.approxbayes.estimators.internal.numerics.ranks;

import java.util.function.DoublePredicate;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.approxbayes.results.internal.SelfCheck;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The ranks of the truth in the posteriors of some held-out rows, with those rows' importance weights.
 *
 * @param quantity null if the ranks are of a distance from the centre of all quantities, so that only high ones are far out
 */
public record Ranks(@Nullable String quantity, double[] ranks, double[] weights) {
    /** On fewer, even intervals that are half as wide as they should be often pass. */
    public static final int FEWEST_ROWS = 20;

    /** The share of the weight that passes a test, and how many equally weighted rows that estimate is worth. */
    record Share(double value, double worth) {
        /** The chance of so large a share or a larger one, if each row passes with probability {@code expected}. */
        double chance(double expected) {
            return value == 0 ? 1 : RegularizedBeta.value(expected, value * worth, (1 - value) * worth + 1);
        }
    }

    public boolean enough() {
        return ranks.length >= FEWEST_ROWS && Vectors.effectiveSize(weights) >= FEWEST_ROWS;
    }

    /** A sequential sampler's heavy rows are those far out, so the effective sample size alone would promise too much. */
    Share share(DoublePredicate test) {
        double[] passed = Vectors.map(ranks, rank -> test.test(rank) ? 1 : 0);
        double value = Math.min(1, Vectors.mean(passed, weights));
        double[] influence = Vectors.times(Vectors.shares(weights), Vectors.shifted(passed, value, 1));
        double variance = Vectors.dot(influence, influence);
        return new Share(
                value,
                Math.min(
                        Vectors.effectiveSize(weights),
                        value > 0 && value < 1 ? value * (1 - value) / variance : Double.POSITIVE_INFINITY));
    }

    /** Of the rows whose truth lay outside the central region of this probability. */
    Share missed(double level) {
        return share(rank -> (quantity == null ? rank : 2 * Math.abs(rank - 0.5)) > level);
    }

    public SelfCheck.Coverage coverage() {
        return new SelfCheck.Coverage(
                quantity,
                ranks.length,
                Vectors.effectiveSize(weights),
                SelfCheck.LEVELS.stream()
                        .mapToDouble(level -> 1 - missed(level).value())
                        .toArray(),
                quantity == null ? Double.NaN : share(rank -> rank > 0.5).value());
    }
}

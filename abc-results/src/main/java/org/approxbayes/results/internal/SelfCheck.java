package org.approxbayes.results.internal;

import java.util.List;
import java.util.Set;
import org.approxbayes.core.posterior.Warning;
import org.jspecify.annotations.Nullable;

/**
 * What a result found out about itself.
 *
 * @param coverage empty if too few rows could be held out
 * @param tempering the power to which the likelihood was raised to widen the answer; 1 if it was not
 * @param likelihoodDraws how many independent draws the answer is worth, if the model's own likelihood gave it; otherwise 0
 */
public record SelfCheck(List<Coverage> coverage, List<Agreement> agreement, double tempering, double likelihoodDraws) {
    /** The levels of the central intervals whose coverage is given. */
    public static final List<Double> LEVELS = List.of(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95);

    /** These say how well the table's statistics serve an estimator, and a likelihood does without them. */
    private static final Set<String> OF_THE_TABLE =
            Set.of("observed-outside-simulations", "collinear-statistics", "constant-statistic", "duplicate-statistic");

    /** Whether a warning has any bearing on the answer. */
    public boolean bears(Warning warning) {
        return likelihoodDraws == 0 || !OF_THE_TABLE.contains(warning.code());
    }

    /** Such an answer has no estimator's error to test for, only that of its sample. */
    public static SelfCheck byLikelihood(double draws) {
        return new SelfCheck(List.of(), List.of(), 1, draws);
    }

    /**
     * How often intervals held the truth, for held-out rows near the observation.
     *
     * @param quantity null for the region of all quantities together
     * @param worth how many equally weighted rows the {@code rows} are worth
     * @param shares one for each of {@link #LEVELS}
     * @param aboveMedian the share of truths above the posterior's median; NaN for the region
     */
    public record Coverage(@Nullable String quantity, int rows, double worth, double[] shares, double aboveMedian) {
        public double ofWidest() {
            return shares[shares.length - 1];
        }
    }

    /**
     * How this answer stands by another, for the quantity where that is worst.
     *
     * @param outside the other's probability outside this one's 95% interval
     * @param offCentre how far this one's median is from the other's, in the other's probability
     * @param strain the larger of the two as a share of what is allowed; beyond 1 the result warns
     */
    public record Agreement(String rival, String quantity, double outside, double offCentre, double strain) {}
}

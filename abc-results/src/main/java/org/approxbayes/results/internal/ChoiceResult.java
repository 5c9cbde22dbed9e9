package org.approxbayes.results.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.approxbayes.api.Extension;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The probabilities of several models given one observation.
 *
 * @param how the method with its window, in a few words
 * @param choice why that; null if the user left nothing to choose
 * @param outOfBagError of the method, or else of an ensemble that was compared with it; null if there was none
 * @param importance by statistic, highest first; empty if no method ranked them
 */
public record ChoiceResult(
        Observation observation,
        Extension method,
        String how,
        @Nullable RecipeChoice choice,
        List<Candidate> models,
        Confusion confusion,
        @Nullable Double outOfBagError,
        List<Bin> calibration,
        Map<String, Double> importance,
        Supplier<Scatter> scatter,
        Supplier<Optional<WindowDetails>> window,
        List<Warning> warnings) {
    /**
     * One model.
     *
     * @param error the Monte Carlo standard error of its probability
     * @param usable the share of its simulations that neither failed nor lack a value
     * @param accepted its rows in the window; null without one
     * @param votes its share of an ensemble's votes; null without one
     * @param fit its goodness-of-fit p-value; NaN if it has too few rows
     */
    public record Candidate(
            String name,
            double probability,
            double error,
            double prior,
            int rows,
            double usable,
            @Nullable Integer accepted,
            @Nullable Double votes,
            double fit) {
        public Candidate with(double otherProbability, double otherError) {
            return new Candidate(name, otherProbability, otherError, prior, rows, usable, accepted, votes, fit);
        }
    }

    /**
     * Held-out rows for which some model got about the same probability.
     *
     * @param stated their mean probability
     * @param found how often that model was the true one
     * @param worth how many equally weighted rows they are worth
     */
    public record Bin(double stated, double found, double worth) {
        /** Of {@code found}, if the probabilities hold. One more row of each kind keeps it above 0 at the ends. */
        public double error() {
            double share = (stated * worth + 1) / (worth + 2);
            return Math.sqrt(share * (1 - share) / worth);
        }
    }

    /** Some rows with their models, and the observation, in the one or two directions that separate the models best. */
    public record Scatter(Table sample, List<String> titles, double[][] coordinates, double[] observed) {}

    /** With another method's answer, and the same tests on held-out rows. */
    public ChoiceResult by(
            Extension other,
            String otherHow,
            RecipeChoice why,
            List<Candidate> otherModels,
            List<Warning> otherWarnings) {
        return new ChoiceResult(
                observation,
                other,
                otherHow,
                why,
                otherModels,
                confusion,
                outOfBagError,
                calibration,
                importance,
                scatter,
                Optional::empty,
                otherWarnings);
    }

    public Candidate best() {
        return models.get(Vectors.argmax(
                models.stream().mapToDouble(Candidate::probability).toArray()));
    }
}

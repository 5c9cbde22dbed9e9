package org.approxbayes.results.internal;

import java.util.List;
import java.util.Map;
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
 * @param importance by statistic, highest first; empty if the method does not rank them
 */
public record ChoiceResult(
        Observation observation,
        Extension method,
        List<Candidate> models,
        Confusion confusion,
        Map<String, Double> importance,
        Supplier<Scatter> scatter,
        List<Warning> warnings) {
    /**
     * One model.
     *
     * @param accepted its rows in the window; null without one
     * @param votes its share of an ensemble's votes; null without one
     * @param fit its goodness-of-fit p-value; NaN if it has too few rows
     */
    public record Candidate(
            String name,
            double probability,
            double prior,
            int rows,
            @Nullable Integer accepted,
            @Nullable Double votes,
            double fit) {}

    /** Some rows with their models, and the observation, in the one or two directions that separate the models best. */
    public record Scatter(Table sample, List<String> titles, double[][] coordinates, double[] observed) {}

    public Candidate best() {
        return models.get(Vectors.argmax(
                models.stream().mapToDouble(Candidate::probability).toArray()));
    }
}

package org.approxbayes.results.internal;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.approxbayes.api.JointSample;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The posterior for one observation, before it is checked.
 *
 * @param choice why that recipe; null if the user named it or its options
 * @param draws gives that many equally weighted draws, as {@code [quantity][draw]}
 * @param warnings those of the table and of the estimator
 * @param check null if the result has not checked itself
 */
public record PosteriorResult(
        Table table,
        Observation observation,
        String recipe,
        @Nullable RecipeChoice choice,
        String kernel,
        List<QuantityResult> quantities,
        JointSample joint,
        IntFunction<double[][]> draws,
        List<String> citations,
        List<Warning> warnings,
        @Nullable SelfCheck check) {
    /** Whether a warning has any bearing on the answer. An estimator that won on held-out rows has shown that it does not mind collinear statistics. */
    public boolean bears(Warning warning) {
        return (check == null || check.bears(warning))
                && !(choice != null && choice.rows() > 0 && warning.code().equals("collinear-statistics"));
    }

    public PosteriorResult checked(SelfCheck found, List<Warning> doubts) {
        return new PosteriorResult(
                table,
                observation,
                recipe,
                choice,
                kernel,
                quantities,
                joint,
                draws,
                citations,
                Stream.concat(warnings.stream(), doubts.stream()).toList(),
                found);
    }

    /** As chosen for another reason, with one more citation unless that is empty. */
    public PosteriorResult by(RecipeChoice why, String citation) {
        return new PosteriorResult(
                table,
                observation,
                recipe,
                why,
                kernel,
                quantities,
                joint,
                draws,
                Stream.concat(citations.stream(), Stream.of(citation).filter(text -> !text.isEmpty()))
                        .toList(),
                warnings,
                check);
    }
}

package org.approxbayes.results.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why the default recipe took the estimator that it did.
 *
 * @param rows how many held-out rows the candidates were scored on
 * @param candidates best first; empty if nothing was compared
 */
public record RecipeChoice(String reason, int rows, List<Candidate> candidates) {
    /**
     * One estimator.
     *
     * @param loss by how many nats its mean score trails the best
     * @param error the standard error of that
     */
    public record Candidate(String recipe, double loss, double error) {}

    /** A choice, or none, with one more sentence. */
    public static RecipeChoice adding(@Nullable RecipeChoice choice, String sentence) {
        return choice == null
                ? new RecipeChoice(sentence, 0, List.of())
                : new RecipeChoice(choice.reason + " " + sentence, choice.rows, choice.candidates);
    }
}

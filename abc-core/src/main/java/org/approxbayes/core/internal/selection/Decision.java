package org.approxbayes.core.internal.selection;

import java.util.List;
import java.util.Map;

/**
 * The recipe for one quantity, and the evidence for it.
 *
 * @param tables the scores of the candidates, by criterion: "wssr", "cross_validation" or "held_out"
 */
public record Decision(Recipe recipe, String reason, Map<String, List<Score>> tables) {
    /** One candidate; a lower value is better. */
    public record Score(String candidate, Map<String, String> settings, double value, boolean chosen) {}

    /** A decision for each quantity, and the recipe whose window holds the joint sample. */
    public record All(List<Decision> each, Recipe shared, String recipe) {}
}

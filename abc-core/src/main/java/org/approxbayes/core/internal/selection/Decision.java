package org.approxbayes.core.internal.selection;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The recipe for one quantity, and the evidence for it.
 *
 * @param evidence the scores of the candidates, by criterion: "wssr", "cross_validation" or "held_out"; worked out only for a report
 */
public record Decision(Specification specification, String reason, Supplier<Map<String, List<Score>>> evidence) {
    public Map<String, List<Score>> tables() {
        return evidence.get();
    }
    /** One candidate; a lower value is better. */
    public record Score(String candidate, Map<String, String> settings, double value, boolean chosen) {}

    /** A decision for each quantity, and the recipe whose window holds the joint sample. */
    public record All(List<Decision> each, Specification shared, String recipe) {}
}

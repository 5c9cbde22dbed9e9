package org.approxbayes.estimators.internal.method.local;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The specification for one quantity, and the evidence for it.
 *
 * @param evidence the scores of the candidates; worked out only for a report
 */
public record Decision(Specification specification, String reason, Supplier<Map<Criterion, List<Score>>> evidence) {
    /** What candidates are scored by. */
    public enum Criterion {
        WSSR("transformations", "WSSR"),
        CROSS_VALIDATION("adjustment", "cross-validation error"),
        HELD_OUT("candidate", "held-out loss against the choice");

        final String candidates;
        final String figure;

        Criterion(String candidates, String figure) {
            this.candidates = candidates;
            this.figure = figure;
        }

        /** In summary.json. */
        String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** One candidate; a lower value is better. */
    public record Score(String candidate, Map<String, String> settings, double value, boolean chosen) {}

    /**
     * A decision for each quantity, and the specification whose window holds the joint sample.
     *
     * @param jointly whether the shared specification was chosen for the quantities together, and not just for most of them
     */
    public record All(List<Decision> each, Specification shared, String recipe, boolean jointly) {}

    public Map<Criterion, List<Score>> tables() {
        return evidence.get();
    }
}

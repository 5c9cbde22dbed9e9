package org.approxbayes.core.internal.input;

import java.util.List;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.tables.internal.table.Observation;
import org.jspecify.annotations.Nullable;

/**
 * A simulator matched with the observation.
 *
 * @param statistics the columns that inference uses
 */
public record PreparedModel(
        Simulator<?> simulator, List<String> targets, List<String> statistics, List<Observation> observations) {
    /** What a sequential sampler can simulate around; null unless there is exactly one. */
    public @Nullable Observation observation() {
        return observations.size() == 1 ? observations.get(0) : null;
    }
}

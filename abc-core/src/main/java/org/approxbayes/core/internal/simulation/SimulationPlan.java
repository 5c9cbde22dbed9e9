package org.approxbayes.core.internal.simulation;

import org.approxbayes.api.InputException;
import org.approxbayes.api.Sampler;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.tables.internal.store.RowNumbers;
import org.approxbayes.tables.internal.table.Observation;
import org.jspecify.annotations.Nullable;

/**
 * Which rows to simulate.
 *
 * @param observed what a sequential sampler simulates around
 */
public record SimulationPlan(
        Simulator<?> simulator,
        RowNumbers rows,
        long seed,
        Sampler sampler,
        @Nullable Observation observed) {
    public SimulationPlan {
        if (sampler.sequential() && observed == null) {
            throw new InputException("the sampler \"" + sampler.name()
                    + "\" simulates around one observation. Give exactly one with --observed, or use --sampler "
                    + Defaults.SAMPLER + ".");
        }
        if (sampler.sequential() && rows.shards() > 1) {
            throw new InputException("--shard needs --sampler " + Defaults.SAMPLER + ", since each generation of \""
                    + sampler.name() + "\" depends on all earlier rows. Use a cluster's --backend instead.");
        }
    }
}

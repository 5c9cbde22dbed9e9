package org.approxbayes.core.internal.simulation;

import java.time.Duration;
import org.approxbayes.api.Backend;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Sampler;
import org.approxbayes.core.internal.table.Observation;
import org.jspecify.annotations.Nullable;

/**
 * Which rows to simulate, and how.
 *
 * @param total the rows of the whole table; shard I of N holds rows I, I + N, I + 2N and so on
 * @param observed what a sequential sampler aims at
 */
public record SimulationPlan(
        int total,
        long seed,
        int shard,
        int shards,
        Sampler sampler,
        @Nullable Observation observed,
        Backend backend,
        @Nullable String master,
        int threads,
        Duration timeLimit) {
    public SimulationPlan {
        if (sampler.sequential() && observed == null) {
            throw new InputException("the sampler \"" + sampler.name()
                    + "\" aims at one observation. Give exactly one with --observed, or use --sampler prior.");
        }
        if (sampler.sequential() && shards > 1) {
            throw new InputException("--shard needs --sampler prior, since each generation of \"" + sampler.name()
                    + "\" depends on all earlier rows. Use --backend spark instead.");
        }
    }

    /** The rows of this shard. */
    int rows() {
        return (int) (((long) total - shard + shards) / shards);
    }

    int rowAt(int position) {
        return shard + position * shards;
    }

    int positionOf(int row) {
        return (row - shard) / shards;
    }
}

package org.approxbayes.results.internal;

import java.util.List;
import java.util.Map;
import org.approxbayes.tables.internal.table.Origin;
import org.jspecify.annotations.Nullable;

/**
 * What a result says about the run that made it.
 *
 * @param subject the model's name, or the table's
 * @param rowsHeld of a table that was too large for memory; otherwise 0
 * @param settings the estimator's, as the user gave them
 * @param jars the SHA-256 of each, by file name
 * @param replay a run file that repeats the run; empty if the run used objects in memory
 * @param citations those of the model and the sampler
 */
public record RunRecord(
        String subject,
        long simulations,
        int rowsHeld,
        Origin origin,
        @Nullable ObservedFile observedFile,
        long seed,
        Map<String, String> settings,
        List<String> modules,
        Map<String, String> jars,
        String replay,
        List<String> citations) {
    /** {@code notes} say what the model made of raw data. */
    public record ObservedFile(String name, String sha256, List<String> notes) {}
}

package org.approxbayes.core.stage;

import java.nio.file.Path;
import java.util.List;
import org.approxbayes.core.posterior.Findings;

/**
 * Writes results into a run's output folder; without one, it is not called. The default writes report.html,
 * summary.json and the CSV files.
 *
 * @since API level 2
 */
@FunctionalInterface
public interface ReportWriter {
    /**
     * Writes one result as soon as it is known.
     *
     * @param findings a {@code Posterior}, a {@code Validation} or a {@code ModelChoice}
     * @param folder an existing folder; each of several observations gets its own
     */
    void write(Findings findings, Path folder);

    /** Called once after the last result, with the folder that holds them all. */
    default void finish(List<? extends Findings> all, Path folder) {}
}

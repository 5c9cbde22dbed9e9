package org.approxbayes.core.internal.input;

import java.util.List;
import org.approxbayes.estimators.internal.excerpt.Excerpts;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;

/** Where a run's table comes from. A run asks once. */
public interface TableSource {
    /** Takes from a table that is too large for memory what a command needs. */
    @FunctionalInterface
    interface Reduction {
        Dataset of(Excerpts table, List<Observation> observations);

        /** A uniform sample, with a warning that names the {@code task}. */
        static Reduction sampleFor(String task) {
            return (table, observations) -> table.sampleFor(task);
        }
    }

    /** The table of one model. */
    Input oneModel(Reduction reduction);

    /** The table of all the models, with each row's label. */
    Input allModels(Reduction reduction);

    /** The table of one model for its own sake: whole if memory can hold it at all, and otherwise a sample. */
    Dataset table();
}

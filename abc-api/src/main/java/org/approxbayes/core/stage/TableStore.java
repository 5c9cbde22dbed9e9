package org.approxbayes.core.stage;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Keeps simulations, so that a run can resume and a later one can reuse them. The default writes an Arrow file with a
 * journal, and keeps nothing if the run names no output. With any other store, the table must fit in memory.
 *
 * @since API level 2
 */
@FunctionalInterface
public interface TableStore {
    /**
     * One simulation.
     *
     * @param number its row in the table, from 1
     * @param values one for each of {@link Contents#columns()}; NaN where a failure or a discard left it unknown
     * @param discards how many simulations were discarded for this row
     * @param failure why it failed, or the empty string
     */
    record Row(int number, double[] values, int discards, String failure) {}

    /** A table that is being filled. abc implements this interface; stores only call it. */
    interface Contents {
        /** Where the user asked for the table, if anywhere. */
        Optional<Path> file();

        /** Everything that determines the rows, as JSON. Tables with the same text agree row for row. */
        String provenance();

        /** The quantities, then the statistics. */
        List<String> columns();

        /** Hands back a stored row, which is then not simulated. Call it only during {@link TableStore#open}. */
        void restore(Row row);

        /** The rows that have been simulated since the last call. They finish in any order. */
        List<Row> takeNewRows();

        /** Once the table is finished, each row's importance weight; empty if the rows come from the prior. */
        double[] weights();
    }

    /** The store's hold on one table. */
    @FunctionalInterface
    interface Journal extends AutoCloseable {
        /** Saves what is new. It is called about once a second and when the JVM stops, from any thread. */
        void save();

        /** The table is whole. */
        default void finish() {
            save();
        }

        /** The model never gave data, so what was saved is of no use. */
        default void abandon() {}

        /** Called last, however the run ends. */
        @Override
        default void close() {
            save();
        }
    }

    /** Restores the rows that are stored under the table's provenance, and makes ready to save more. */
    Journal open(Contents table);
}

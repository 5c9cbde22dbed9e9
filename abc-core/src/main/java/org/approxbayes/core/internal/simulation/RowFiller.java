package org.approxbayes.core.internal.simulation;

import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import org.approxbayes.api.Backend;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.store.GrowingTable;
import org.approxbayes.tables.internal.store.RowBuffer;
import org.jspecify.annotations.Nullable;

/** Has the backend simulate those of a table's next rows that are not stored. */
record RowFiller(Backend backend, RowBatch.Context context, StoredRows stored, Progress progress) {
    /** Who hears of each row. {@code check} throws if the run must stop. */
    record Progress(EarlyStop earlyStop, LongAdder done, Runnable check) {}

    /** Without {@code parameters}, the rows come from the prior. */
    void append(GrowingTable table, int count, double @Nullable [][] parameters) {
        RowBuffer buffer = table.buffer();
        int start = table.rows();
        stored.verify(table, start, count, parameters);
        int[] missing = Vectors.where(count, i -> !buffer.has(start + i));
        int[] rows =
                Arrays.stream(missing).map(i -> table.numbers().at(start + i)).toArray();
        if (rows.length > 0) {
            backend.run(new RowBatch(
                    context, rows, parameters == null ? null : Vectors.pick(parameters, missing), new RowBatch.Sink() {
                        @Override
                        public void put(int index, double[] values, int discards, String failure) {
                            record(table, start + missing[index], values, discards, failure);
                        }

                        @Override
                        public void starting(int discards) {
                            progress.check().run();
                            if (discards > 0) {
                                progress.earlyStop().discard();
                            }
                        }
                    }));
        }
        table.extend(count);
        if (buffer.firstGap(start) < table.rows()) {
            throw new Abort(
                    "the backend \"" + backend.name() + "\" returned without row "
                            + table.numbers().at(buffer.firstGap(start)) + ". Repeat the command to resume.",
                    null);
        }
    }

    private void record(GrowingTable table, int position, double[] values, int discards, String failure) {
        if (!table.buffer().put(position, values, discards, failure)) {
            return;
        }
        progress.done().increment();
        if (!failure.isEmpty()) {
            progress.earlyStop().failure(table.numbers().at(position), () -> table.describe(position), failure);
        } else if (Double.isNaN(values[values.length - 1])) {
            progress.earlyStop().discard();
        } else {
            progress.earlyStop().success();
        }
        progress.check().run();
    }
}

package org.approxbayes.core.internal.simulation;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.approxbayes.api.Backend;
import org.approxbayes.api.InputException;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.store.FileStore;
import org.approxbayes.tables.internal.store.LongTable;
import org.approxbayes.tables.internal.table.Origin;
import org.approxbayes.tables.internal.table.Provenance;

/** Simulates a table from the prior into its file, with only a stretch of it in memory. */
record LongRun(SimulationPlan plan, RowBatch.Context context, Backend backend, Room room, ProgressListener listener) {
    /** What a file holds of the plan. {@code reused} rows were stored before. */
    record Outcome(String file, int reused, long discarded, int failed, List<Origin.Failure> firstFailures)
            implements Serializable {
        Origin.Simulated addedTo(Origin.Simulated others) {
            return others.and(discarded, failed, firstFailures);
        }
    }

    /** If the model is {@code proven} to give data, no number of failures stops the run. */
    Outcome into(Path file, Provenance wanted, boolean proven) {
        Optional<Provenance> doubtful = StoredRows.doubtful(FileStore.storedProvenance(file), wanted);
        int rows = plan.rows().count();
        EarlyStop earlyStop = new EarlyStop(plan.simulator(), proven);
        try (LongTable table =
                new LongTable(file, plan.simulator().schema(doubtful.orElse(wanted)), plan.rows(), room)) {
            int reused = table.stored();
            if (reused > 0) {
                listener.notice(Simulations.reusing(reused, rows, table.longer()));
            }
            LongAdder done = new LongAdder();
            done.add(reused);
            Origin.Simulated origin;
            try (Heartbeat heartbeat = new Heartbeat(done::sum, rows, listener, table::save)) {
                RowFiller filler = new RowFiller(
                        backend,
                        context,
                        new StoredRows(plan, doubtful.isPresent()),
                        new RowFiller.Progress(earlyStop, done, heartbeat::check));
                origin = table.fill(
                        stretch -> {
                            if (IntStream.range(0, stretch.numbers().count()).anyMatch(stretch.buffer()::hasData)) {
                                earlyStop.success();
                            }
                            filler.append(stretch, stretch.numbers().count(), null);
                        },
                        () -> {
                            if (!earlyStop.succeeded() && rows > 0) {
                                throw earlyStop.noData();
                            }
                        });
            } catch (InputException e) {
                if (!earlyStop.succeeded()) {
                    table.abandon();
                }
                throw e;
            }
            listener.simulated(rows, rows);
            table.finish(new Workers(context.threads()))
                    .ifPresent(list -> listener.notice(FileStore.failures(origin.failed(), list.toString())));
            return new Outcome(
                    table.file().toString(), reused, origin.discarded(), origin.failed(), origin.firstFailures());
        }
    }
}

package org.approxbayes.core.internal.simulation;

import jakarta.inject.Inject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.approxbayes.api.Backend;
import org.approxbayes.api.InputException;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.core.stage.TableStore;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.OutputLock;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.store.FileStore;
import org.approxbayes.tables.internal.store.GrowingTable;
import org.approxbayes.tables.internal.store.LongTable;
import org.approxbayes.tables.internal.store.RowNumbers;
import org.approxbayes.tables.internal.store.ShardFolder;
import org.approxbayes.tables.internal.table.Origin;
import org.approxbayes.tables.internal.table.Provenance;
import org.jspecify.annotations.Nullable;

/** Simulates tables that are too large to hold: into one file, or into a folder of shards. */
public final class LargeSimulations {
    /** As many failures as stop a run that has no shards. */
    private static final int TRIAL_ROWS = 100;

    /** Files, and how many of each one's rows are of the plan. */
    public record Written(List<Path> files, List<Integer> rows, Origin.Simulated origin) {}

    private final Simulations simulations;
    private final Backend backend;
    private final TableStore store;
    private final Room room;
    private final ProgressListener listener;

    @Inject
    LargeSimulations(Simulations simulations, Backend backend, TableStore store, Room room, ProgressListener listener) {
        this.simulations = simulations;
        this.backend = backend;
        this.store = store;
        this.room = room;
        this.listener = listener;
    }

    /** Any other sampler looks at its earlier rows, and any other store is handed the table whole. */
    public boolean canWrite(SimulationPlan plan) {
        return plan.sampler().getClass() == Defaults.priorSampler().getClass() && store instanceof FileStore;
    }

    public static int columns(SimulationPlan plan) {
        return plan.simulator().schema(Provenance.NONE).columns().size();
    }

    /** Whether the plan, or what is stored in the file, has more than {@code most} rows, and need not be held. */
    public boolean exceeds(int most, SimulationPlan plan, @Nullable Path file) {
        return canWrite(plan)
                && LongTable.isLonger(most, file, columns(plan), plan.rows().count());
    }

    public Written intoFile(SimulationPlan plan, Path file) {
        Provenance provenance = simulations.provenance(plan);
        try {
            LongRun.Outcome outcome =
                    new LongRun(plan, simulations.context(plan), backend, room, listener).into(file, provenance, false);
            return new Written(
                    List.of(Path.of(outcome.file())),
                    List.of(plan.rows().count()),
                    outcome.addedTo(Origin.Simulated.none(provenance)));
        } finally {
            backend.release();
        }
    }

    /** For a run: into the file, or on a cluster into shards beside it. Whichever is there already goes on. */
    public Written beside(SimulationPlan plan, Path file) {
        Path folder = shardsOf(file);
        if (Files.isDirectory(folder)
                || (!(backend instanceof LocalBackend)
                        && FileStore.storedProvenance(file).isEmpty())) {
            try {
                return shards(plan, folder);
            } catch (ShardJobs.NotShared e) {
                if (ShardFolder.of(folder, 1).begun()) {
                    throw notShared(folder, e);
                }
                Disk.delete(folder);
                listener.notice("The cluster does not see " + folder
                        + ", so its rows pass through this machine. On a shared file system they need not.");
            }
        }
        return intoFile(plan, file);
    }

    /** Where a run keeps as shards what would otherwise be this file. */
    public static Path shardsOf(Path file) {
        return file.resolveSibling(String.valueOf(file.getFileName()).replaceFirst("\\.arrow$", ".shards"));
    }

    public Written intoFolder(SimulationPlan plan, Path folder) {
        if (!canWrite(plan) || plan.rows().shards() > 1) {
            throw new InputException(folder + ": this names a folder of shards, which needs --sampler "
                    + Defaults.SAMPLER + " and no --shard. Name a file that ends in .csv or .arrow.");
        }
        try {
            return shards(plan, folder);
        } catch (ShardJobs.NotShared e) {
            throw notShared(folder, e);
        }
    }

    private static InputException notShared(Path folder, Exception cause) {
        return new InputException(
                folder.toAbsolutePath()
                        + ": a machine of the cluster does not see this folder. Put --out on a file system that all share"
                        + " under the same path, or name a .arrow file, which this machine writes.",
                cause);
    }

    private Written shards(SimulationPlan plan, Path path) {
        Provenance provenance = simulations.provenance(plan);
        RowBatch.Context context = simulations.context(plan);
        int rows = plan.rows().count();
        Path token = path.resolve(".run-" + UUID.randomUUID());
        OutputLock lock = OutputLock.on(path.resolve("shards"));
        try (lock) {
            ShardFolder folder = ShardFolder.of(path, rows);
            if (!folder.begun()) {
                trial(plan, context);
            }
            Disk.write(token, Disk.text(""));
            ShardJobs jobs = new ShardJobs(folder, rows, provenance, token, context, listener);
            backend.run(jobs);
            Origin.Simulated origin = Origin.Simulated.none(provenance);
            for (LongRun.Outcome outcome : jobs.outcomes()) {
                origin = outcome.addedTo(origin);
            }
            long reused =
                    jobs.outcomes().stream().mapToLong(LongRun.Outcome::reused).sum();
            if (reused > 0) {
                listener.notice("Reused " + Numbers.grouped(reused) + " stored simulations.");
            }
            if (origin.failed() > 0) {
                listener.notice(FileStore.failures(
                        origin.failed(), path.resolve("*.failures.txt").toString()));
            }
            return new Written(
                    IntStream.rangeClosed(1, jobs.size()).mapToObj(folder::file).toList(),
                    IntStream.range(0, jobs.size()).mapToObj(jobs::rows).toList(),
                    origin);
        } finally {
            backend.release();
            Disk.delete(token);
        }
    }

    /** Among many shards some would fail at their start by chance, so the model is tried before any is begun. */
    private void trial(SimulationPlan plan, RowBatch.Context context) {
        EarlyStop earlyStop = new EarlyStop(plan.simulator(), false);
        GrowingTable table = new GrowingTable(
                plan.simulator().schema(Provenance.NONE),
                new RowNumbers(Math.min(TRIAL_ROWS, plan.rows().count()), 1, 1),
                null);
        RowFiller filler = new RowFiller(
                backend,
                context,
                new StoredRows(plan, false),
                new RowFiller.Progress(earlyStop, new LongAdder(), () -> {}));
        while (!earlyStop.succeeded()) {
            int left = table.numbers().count() - table.rows();
            if (left == 0) {
                throw earlyStop.noData();
            }
            filler.append(table, Math.min(left, 1 + table.rows()), null);
        }
    }
}

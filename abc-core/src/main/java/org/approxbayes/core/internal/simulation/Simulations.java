package org.approxbayes.core.internal.simulation;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Backend;
import org.approxbayes.api.DataFormat;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Sampler;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.plugin.Plugin;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.core.stage.TableStore;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.tables.internal.store.GrowingTable;
import org.approxbayes.tables.internal.store.RowBuffer;
import org.approxbayes.tables.internal.store.RowNumbers;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Provenance;
import org.jspecify.annotations.Nullable;

/** Simulates tables: the sampler says where, the backend runs the simulator, and the store keeps the rows. */
@Singleton
public final class Simulations {
    private final Request request;
    private final Catalog catalog;
    private final Sampler sampler;
    private final Backend backend;
    private final TableStore store;
    private final ProgressListener listener;
    private final InterimEstimator interim;

    /** A whole table, from which any columns can be taken. */
    public record Finished(GrowingTable table, List<Warning> warnings) {
        public Dataset dataset(List<String> targets, List<String> statistics) {
            return table.dataset(targets, statistics, warnings);
        }
    }

    @Inject
    Simulations(
            Request request,
            Catalog catalog,
            Sampler sampler,
            Backend backend,
            TableStore store,
            ProgressListener listener,
            InterimEstimator interim) {
        this.request = request;
        this.catalog = catalog;
        this.sampler = sampler;
        this.backend = backend;
        this.store = store;
        this.listener = listener;
        this.interim = interim;
    }

    /** With the run's sampler and shard. */
    public SimulationPlan plan(Simulator<?> simulator, @Nullable Observation observed, int rows, long seed) {
        RunOptions.Shard shard = request.get(RunOptions.SHARD);
        return new SimulationPlan(
                simulator, new RowNumbers(rows, shard.index(), shard.count()), seed, sampler, observed);
    }

    public Provenance provenance(SimulationPlan plan) {
        return Provenances.of(plan, interim.guide(plan.sampler()), catalog);
    }

    /** Goes on from what the store holds. {@code file} is where the user wants the table, if anywhere. */
    public Finished run(SimulationPlan plan, @Nullable Path file) {
        GrowingTable table = new GrowingTable(plan.simulator().schema(provenance(plan)), plan.rows(), file);
        try (TableStore.Journal journal = store.open(table)) {
            Finished finished = fill(plan, table, journal);
            journal.finish();
            return finished;
        }
    }

    /** For simulations that serve one check, and are not kept. */
    public Finished runUnstored(SimulationPlan plan) {
        return fill(plan, new GrowingTable(plan.simulator().schema(Provenance.NONE), plan.rows(), null), () -> {});
    }

    private Finished fill(SimulationPlan plan, GrowingTable table, TableStore.Journal journal) {
        RowBuffer buffer = table.buffer();
        int rows = plan.rows().count();
        LongAdder done = new LongAdder();
        done.add(IntStream.range(0, rows).filter(buffer::has).count());
        if (done.sum() > 0) {
            listener.notice("Reusing " + Numbers.grouped(done.sum()) + " stored simulations; "
                    + Numbers.grouped(rows - done.sum()) + " to go."
                    + (buffer.capacity() > rows ? " The stored table is longer, and stays so." : ""));
        }
        EarlyStop earlyStop = new EarlyStop(
                plan.simulator(), IntStream.range(0, buffer.capacity()).anyMatch(buffer::hasData));
        SamplingRun run;
        try (Heartbeat heartbeat = new Heartbeat(done::sum, rows, listener, saving(journal))) {
            run = new SamplingRun(
                    plan,
                    table,
                    backend,
                    context(plan),
                    interim,
                    new SamplingRun.Progress(earlyStop, done, heartbeat::check));
            plan.sampler().run(run);
            if (!earlyStop.succeeded() && rows > 0) {
                throw earlyStop.noData();
            }
        } catch (InputException e) {
            if (!earlyStop.succeeded()) {
                journal.abandon();
            }
            throw e;
        } finally {
            backend.release();
        }
        run.requireWeights();
        listener.simulated(table.rows(), table.rows());
        return new Finished(table, run.warnings());
    }

    /** The heartbeat and the JVM's shutdown may both want to save, and a store need not expect that. */
    private static Runnable saving(TableStore.Journal journal) {
        Object turn = new Object();
        return () -> {
            synchronized (turn) {
                journal.save();
            }
        };
    }

    /** Only the plug-ins that the simulator comes from have to travel to a cluster. */
    private RowBatch.Context context(SimulationPlan plan) {
        Simulator<?> simulator = plan.simulator();
        Set<Plugin> needed = new LinkedHashSet<>();
        Stream.concat(Stream.of(simulator.model()), simulator.statistics().stream())
                .forEach(part -> catalog.pluginOf(part.getClass()).ifPresent(needed::add));
        catalog.entries().stream()
                .filter(entry ->
                        entry.point() == DataFormat.class && simulator.spec().program() != null)
                .map(Catalog.Entry::plugin)
                .filter(Objects::nonNull)
                .forEach(needed::add);
        return new RowBatch.Context(
                simulator,
                plan.seed(),
                request.get(RunOptions.THREADS),
                request.get(RunOptions.TIMEOUT),
                request.find(RunOptions.MASTER).orElse(null),
                List.copyOf(needed));
    }
}

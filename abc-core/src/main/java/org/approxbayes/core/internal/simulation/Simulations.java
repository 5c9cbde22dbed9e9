package org.approxbayes.core.internal.simulation;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Backend;
import org.approxbayes.api.DataFormat;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Sampler;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.model.external.Program;
import org.approxbayes.core.internal.model.external.ProgramFolder;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.plugin.Plugin;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.core.stage.TableStore;
import org.approxbayes.estimators.internal.Guide;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.tables.internal.store.FileStore;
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
    private @Nullable Guide adopted;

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

    /** Of a table from the prior, which no guide aims. */
    Provenance provenance(SimulationPlan plan) {
        interim.check(plan.sampler());
        return provenance(plan, interim.guides(plan.sampler()).get(0));
    }

    private Provenance provenance(SimulationPlan plan, Guide guide) {
        return Provenances.of(plan, interim.own(plan.sampler()), guide, catalog);
    }

    /**
     * What a folder is named after: for a new table, for the same as it was stored before fields and files were recorded, and then
     * for any others that would serve if they were stored.
     */
    public List<String> identities(SimulationPlan plan) {
        return interim.guides(plan.sampler()).stream()
                .map(guide -> provenance(plan, guide).without(Provenance.STATE))
                .flatMap(own -> Stream.of(own, own.without(Provenance.FIELDS, Provenance.FILES)))
                .map(Provenance::toString)
                .toList();
    }

    /** The guide of a stored table that was taken over, if a new table would have had another. */
    public Optional<Guide> adoptedGuide() {
        return Optional.ofNullable(adopted);
    }

    /** Goes on from what the store holds. {@code file} is where the user wants the table, if anywhere. */
    public Finished run(SimulationPlan plan, @Nullable Path file) {
        interim.check(plan.sampler());
        List<Guide> guides = interim.guides(plan.sampler());
        Optional<Provenance> stored = file == null ? Optional.empty() : FileStore.storedProvenance(file);
        Guide guide = guides.stream()
                .filter(each -> stored.isPresent() && stored.get().mayBe(provenance(plan, each)))
                .findFirst()
                .orElse(guides.get(0));
        adopted = guide == guides.get(0) ? null : guide;
        Provenance wanted = provenance(plan, guide);
        Optional<Provenance> doubtful = StoredRows.doubtful(stored, wanted);
        GrowingTable table = new GrowingTable(plan.simulator().schema(doubtful.orElse(wanted)), plan.rows(), file);
        try (TableStore.Journal journal = store.open(table)) {
            Finished finished = fill(plan, guide, table, journal, doubtful.isPresent());
            journal.finish();
            return finished;
        }
    }

    /** For simulations that serve one check, and are not kept. */
    public Finished runUnstored(SimulationPlan plan) {
        return fill(
                plan,
                interim.guides(plan.sampler()).get(0),
                new GrowingTable(plan.simulator().schema(Provenance.NONE), plan.rows(), null),
                () -> {},
                false);
    }

    private Finished fill(
            SimulationPlan plan, Guide guide, GrowingTable table, TableStore.Journal journal, boolean doubtful) {
        RowBuffer buffer = table.buffer();
        int rows = plan.rows().count();
        LongAdder done = new LongAdder();
        done.add(IntStream.range(0, rows).filter(buffer::has).count());
        if (done.sum() > 0) {
            listener.notice(reusing(done.sum(), rows, buffer.capacity() > rows));
        }
        EarlyStop earlyStop = new EarlyStop(
                plan.simulator(), IntStream.range(0, buffer.capacity()).anyMatch(buffer::hasData));
        SamplingRun run;
        try (Heartbeat heartbeat = new Heartbeat(done::sum, rows, listener, saving(journal))) {
            run = new SamplingRun(
                    plan,
                    table,
                    new RowFiller(
                            backend,
                            context(plan),
                            new StoredRows(plan, doubtful),
                            new RowFiller.Progress(earlyStop, done, heartbeat::check)),
                    interim,
                    guide);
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

    static String reusing(long stored, long rows, boolean longer) {
        return "Reusing " + Numbers.grouped(stored) + " stored simulations; " + Numbers.grouped(rows - stored)
                + " to go." + (longer ? " The stored table is longer, and stays so." : "");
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
    RowBatch.Context context(SimulationPlan plan) {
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
        Memo<Program, ProgramFolder> listed = new Memo<>();
        Program program = simulator.spec().program();
        return new RowBatch.Context(
                simulator,
                plan.seed(),
                request.get(RunOptions.THREADS),
                request.get(RunOptions.TIMEOUT),
                request.find(RunOptions.MASTER).orElse(null),
                List.copyOf(needed),
                () -> program == null ? ProgramFolder.NONE : listed.get(program, () -> ProgramFolder.of(program)));
    }
}

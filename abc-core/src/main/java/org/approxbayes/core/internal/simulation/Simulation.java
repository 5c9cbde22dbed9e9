package org.approxbayes.core.internal.simulation;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Campaign;
import org.approxbayes.api.DataFormat;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.plugin.Plugin;
import org.approxbayes.core.internal.support.Json;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.support.OutputLock;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.support.Workers;
import org.approxbayes.core.internal.table.Dataset;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.table.StoredSchema;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.core.stage.ProgressListener;
import org.jspecify.annotations.Nullable;

/**
 * Simulates a table, resuming from what an earlier run stored.
 *
 * @param estimator the estimate that a sequential sampler steers by
 */
public record Simulation(
        Simulator<?> simulator,
        SimulationPlan plan,
        Catalog catalog,
        ProgressListener listener,
        BiFunction<Table, Observation, Campaign.Estimate> estimator) {
    /** A finished table, from which any columns can be taken. */
    public static final class Finished {
        private final SamplingRun run;
        private final JsonObject provenance;

        private Finished(SamplingRun run, JsonObject provenance) {
            this.run = run;
            this.provenance = provenance;
        }

        public Dataset dataset(List<String> targets, List<String> statistics) {
            return run.dataset(targets, statistics, provenance);
        }

        public int rows() {
            return run.used();
        }

        /** As " (12 more were discarded)", or nothing. */
        public String losses() {
            long discarded = provenance.get("discarded").getAsLong();
            return discarded == 0 ? "" : " (" + Numbers.grouped(discarded) + " simulations were discarded)";
        }
    }

    /** Only the plug-ins that the simulator comes from have to travel to a cluster. */
    RowBatch.Context context() {
        Set<Plugin> needed = new LinkedHashSet<>();
        Stream.concat(Stream.of(simulator.model), simulator.statistics().stream())
                .forEach(part -> catalog.pluginOf(part.getClass()).ifPresent(needed::add));
        catalog.entries().stream()
                .filter(entry -> entry.point() == DataFormat.class && simulator.spec().program != null)
                .map(Catalog.Entry::plugin)
                .filter(Objects::nonNull)
                .forEach(needed::add);
        return new RowBatch.Context(
                simulator, plan.seed(), plan.threads(), plan.timeLimit(), plan.master(), List.copyOf(needed));
    }

    public JsonObject provenance() {
        return Provenance.of(simulator, plan, catalog);
    }

    /** With no {@code file}, the table stays in memory. */
    public Finished run(@Nullable Path file) {
        StoredSchema schema = simulator.schema(provenance());
        RowBuffer buffer = new RowBuffer(schema.columns().size(), plan.rows());
        if (file == null) {
            return finished(fill(buffer, null), buffer, schema);
        }
        TableOutput output = new TableOutput(file);
        try (OutputLock unused = OutputLock.on(file)) {
            output.prepare(schema.provenance());
            try (TableStore store = new TableStore(output.store(), file.toString(), schema, plan, buffer)) {
                SamplingRun run = fill(buffer, store);
                // A CSV's hidden table counts as abandoned only if it has no journal, so it needs one until the CSV is
                // out.
                if (output.csv()) {
                    store.flush();
                }
                store.finish(run.weights(), run.priorRows(), () -> {
                    if (output.csv()) {
                        export(output, run, buffer, schema);
                    }
                });
                if (!buffer.failures.isEmpty()) {
                    Path list = output.listFailures(
                            buffer,
                            plan,
                            schema.quantityNames()
                                    .subList(0, simulator.prior().parameters().size()));
                    listener.notice(Numbers.grouped(buffer.failures.size()) + " simulations failed; " + list
                            + " lists them. To see one again, add --replay ROW.");
                }
                return finished(run, buffer, schema);
            }
        }
    }

    private void export(TableOutput output, SamplingRun run, RowBuffer buffer, StoredSchema schema) {
        List<String> names = new ArrayList<>(schema.columns());
        List<double[]> columns = new ArrayList<>(List.of(buffer.columns));
        double[] weights = run.weights();
        if (weights != null) {
            names.add(StoredSchema.WEIGHT);
            columns.add(weights);
        }
        output.export(
                names, columns.toArray(double[][]::new), run.used(), weights != null, new Workers(plan.threads()));
    }

    private SamplingRun fill(RowBuffer buffer, @Nullable TableStore store) {
        LongAdder done = new LongAdder();
        done.add(IntStream.range(0, plan.rows()).filter(buffer::has).count());
        if (done.sum() > 0) {
            listener.notice("Reusing " + Numbers.grouped(done.sum()) + " stored simulations; "
                    + Numbers.grouped(plan.rows() - done.sum()) + " to go."
                    + (buffer.capacity() > plan.rows() ? " The stored table is longer, and stays so." : ""));
        }
        EarlyStop earlyStop =
                new EarlyStop(simulator, IntStream.range(0, buffer.capacity()).anyMatch(buffer::hasData));
        SamplingRun run;
        try (Heartbeat heartbeat =
                new Heartbeat(done::sum, plan.rows(), listener, store == null ? () -> {} : store::flush)) {
            run = new SamplingRun(this, buffer, earlyStop, done, heartbeat::check);
            plan.sampler().run(run);
            if (!earlyStop.succeeded() && plan.rows() > 0) {
                throw earlyStop.noData();
            }
        } catch (InputException e) {
            if (store != null && !earlyStop.succeeded()) {
                store.abandon();
            }
            throw e;
        } finally {
            plan.backend().release();
        }
        listener.simulated(run.used(), run.used());
        return run;
    }

    private Finished finished(SamplingRun run, RowBuffer buffer, StoredSchema schema) {
        long discarded =
                Arrays.stream(buffer.discards, 0, run.used()).asLongStream().sum();
        List<JsonObject> failures = new TreeMap<>(buffer.failures)
                .headMap(run.used()).entrySet().stream()
                        .map(failure -> Json.object(
                                "row",
                                plan.rowAt(failure.getKey()),
                                "parameters",
                                simulator
                                        .prior()
                                        .named(
                                                Arrays.copyOf(
                                                        Vectors.row(buffer.columns, failure.getKey()),
                                                        simulator
                                                                .prior()
                                                                .parameters()
                                                                .size()),
                                                0)
                                        .toString(),
                                "cause",
                                failure.getValue()))
                        .toList();
        return new Finished(
                run,
                Json.object(
                        "simulator",
                        schema.provenance(),
                        "discarded",
                        discarded,
                        "failed",
                        failures.size(),
                        "first_failures",
                        failures.stream().limit(5).toList()));
    }
}

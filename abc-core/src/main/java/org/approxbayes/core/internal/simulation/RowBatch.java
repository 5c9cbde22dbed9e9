package org.approxbayes.core.internal.simulation;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.approxbayes.api.Batch;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.model.external.ProgramFolder;
import org.approxbayes.core.internal.plugin.Plugin;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.RandomStream;
import org.jspecify.annotations.Nullable;

/** Rows that are still to be simulated, as a backend sees them. */
final class RowBatch implements Batch {
    /** Where finished rows go. {@code failure} is "" unless the row failed. */
    interface Sink {
        void put(int index, double[] values, int discards, String failure);

        /** Called before each call of the simulator; throws if the run must stop. */
        default void starting(int discards) {}
    }

    /** What all batches of a run share. */
    record Context(
            Simulator<?> simulator,
            long seed,
            int threads,
            Duration timeLimit,
            @Nullable String master,
            List<Plugin> plugins,
            Supplier<ProgramFolder> programFolder) {
        /** For one thread, with nothing to send on. */
        static Context alone(Simulator<?> simulator, long seed, Duration timeLimit) {
            return new Context(simulator, seed, 1, timeLimit, null, List.of(), () -> ProgramFolder.NONE);
        }
    }

    private record Attempt(double[] parameters, int discards) {}

    private final Context context;
    private final int[] rows;
    private final double @Nullable [][] parameters;
    private final Sink sink;
    /** The draws being simulated after a discard. A first draw can be made again from the seed instead. */
    private final Map<Integer, Attempt> retries = new ConcurrentHashMap<>();

    /** Without {@code parameters}, each row draws its own from the prior. */
    RowBatch(Context context, int[] rows, double @Nullable [][] parameters, Sink sink) {
        this.context = context;
        this.rows = rows;
        this.parameters = parameters;
        this.sink = sink;
    }

    @Override
    public int size() {
        return rows.length;
    }

    @Override
    public void simulate(int index) {
        Simulator.Row row = context.simulator()
                .simulate(
                        context.seed(),
                        rows[index],
                        parameters == null ? null : parameters[index],
                        (draw, discards) -> {
                            sink.starting(discards);
                            if (discards > 0) {
                                if (Thread.currentThread().isInterrupted()) {
                                    throw new Abort("the simulation was given up.", null);
                                }
                                retries.put(index, new Attempt(draw, discards));
                            }
                        });
        if (row.discards() > 0) {
            retries.remove(index);
        }
        if (Thread.currentThread().isInterrupted() || row.failure() instanceof InterruptedException) {
            throw new Abort("the run was interrupted. Repeat the command to resume.", null);
        }
        sink.put(index, row.values(), row.discards(), row.failure() == null ? "" : Simulator.describe(row.failure()));
    }

    @Override
    public void fail(int index, String reason) {
        Attempt attempt = Objects.requireNonNullElseGet(
                retries.get(index),
                () -> new Attempt(
                        parameters != null
                                ? parameters[index]
                                : context.simulator().prior().sample(new RandomStream(context.seed(), rows[index])),
                        0));
        sink.put(index, context.simulator().unknown(attempt.parameters()), attempt.discards(), reason);
    }

    @Override
    public int threads() {
        return context.threads();
    }

    /** A program enforces its own limit on each call, and is ended when it runs over. */
    @Override
    public Duration timeLimit() {
        return context.simulator().spec().program() == null ? context.timeLimit() : Duration.ZERO;
    }

    @Override
    public Optional<String> master() {
        return Optional.ofNullable(context.master());
    }

    @Override
    public List<Path> files() {
        return RowParcel.files(context);
    }

    @Override
    public Parcel parcel(int from, int to) {
        return RowParcel.of(
                context,
                Arrays.copyOfRange(rows, from, to),
                parameters == null ? null : Arrays.copyOfRange(parameters, from, to),
                from);
    }

    @Override
    public void accept(byte[] result) {
        RowParcel.unpack(result, sink);
    }
}

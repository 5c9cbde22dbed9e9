package org.approxbayes.core.internal.simulation;

import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.cluster.Jobs;
import org.approxbayes.support.internal.io.OutputLock;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.store.RowNumbers;
import org.approxbayes.tables.internal.store.ShardFolder;
import org.approxbayes.tables.internal.table.Provenance;
import org.jspecify.annotations.Nullable;

/** The shards of a table, each simulated into its own file by the machine that gets it. */
final class ShardJobs extends Jobs {
    /** An executor whose worker is lost ends within seconds, and lets go of its shard. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** Says that some machine does not see the folder. */
    static final class NotShared extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** All that the shards have in common. {@code token} is a file that only the true folder has. */
    private record Order(String folder, int shards, int rows, String provenance, String token) implements Serializable {
        LongRun.Outcome simulate(int index, RowBatch.Context shared, int beside) {
            Path file = new ShardFolder(Path.of(folder), shards).file(index + 1);
            OutputLock.await(file, PATIENCE);
            RowBatch.Context context = RowBatch.Context.alone(shared.simulator(), shared.seed(), shared.timeLimit());
            return new LongRun(
                            new SimulationPlan(
                                    context.simulator(),
                                    new RowNumbers(rows, index + 1, shards),
                                    context.seed(),
                                    Defaults.priorSampler(),
                                    null),
                            context,
                            new LocalBackend(),
                            new Room(Room.ofHeap().bytes() / beside),
                            (done, total) -> {})
                    .into(file, Provenance.parse(provenance).ofShard(index + 1, shards), true);
        }
    }

    private record Shards(RowParcel model, Order order, int from, int to) implements Parcel {
        @Override
        public byte[] simulate(List<Path> files) {
            return Answer.of(
                    from,
                    to,
                    () -> !Files.exists(Path.of(order.token()))
                            ? null
                            : model.withContext(
                                    files,
                                    context -> IntStream.range(from, to)
                                            .mapToObj(index -> order.simulate(
                                                    index,
                                                    context,
                                                    Runtime.getRuntime().availableProcessors()))
                                            .toArray(LongRun.Outcome[]::new)));
        }
    }

    private final Order order;
    private final RowBatch.Context context;
    private final ProgressListener listener;
    private final Map<Integer, LongRun.Outcome> outcomes = new TreeMap<>();
    private long done;

    ShardJobs(
            ShardFolder folder,
            int rows,
            Provenance provenance,
            Path token,
            RowBatch.Context context,
            ProgressListener listener) {
        super(context.threads(), context.master());
        this.order = new Order(
                folder.path().toAbsolutePath().toString(),
                folder.count(),
                rows,
                provenance.toString(),
                token.toAbsolutePath().toString());
        this.context = context;
        this.listener = listener;
    }

    @Override
    public int size() {
        return Math.min(order.shards(), order.rows());
    }

    /** Of a shard, from 0. */
    int rows(int index) {
        return new RowNumbers(order.rows(), index + 1, order.shards()).count();
    }

    @Override
    public void simulate(int index) {
        record(index, order.simulate(index, context, threads()));
    }

    @Override
    public List<Path> files() {
        return RowParcel.files(context);
    }

    @Override
    public Parcel parcel(int from, int to) {
        return new Shards(RowParcel.of(context, new int[0], null, 0), order, from, to);
    }

    @Override
    protected void accept(int from, int to, @Nullable Serializable summary) {
        if (!(summary instanceof LongRun.Outcome[] each)) {
            throw new NotShared();
        }
        IntStream.range(from, to).forEach(index -> record(index, each[index - from]));
    }

    private synchronized void record(int index, LongRun.Outcome outcome) {
        if (outcomes.putIfAbsent(index, outcome) == null) {
            done += rows(index);
            listener.simulated(done, order.rows());
        }
    }

    /** In the order of the shards. */
    synchronized List<LongRun.Outcome> outcomes() {
        if (outcomes.size() < size()) {
            throw new Abort("the backend returned without some of the shards. Repeat the command to resume.", null);
        }
        return List.copyOf(outcomes.values());
    }
}

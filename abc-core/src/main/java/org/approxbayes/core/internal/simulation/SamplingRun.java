package org.approxbayes.core.internal.simulation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Backend;
import org.approxbayes.api.Campaign;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.Guide;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.store.GrowingTable;
import org.approxbayes.tables.internal.store.RowBuffer;
import org.approxbayes.tables.internal.table.Observation;
import org.jspecify.annotations.Nullable;

/** One filling of a table by a sampler. Rows that the table already has are handed back instead of simulated. */
final class SamplingRun implements Campaign {
    /** The paper's recipe accepts no fewer, and under this a proposal would only follow noise. */
    private static final int FEWEST_TO_ESTIMATE = 50;

    /** Who hears of each row. {@code check} throws if the run must stop. */
    record Progress(EarlyStop earlyStop, LongAdder done, Runnable check) {}

    private final SimulationPlan plan;
    private final GrowingTable table;
    private final RowBuffer buffer;
    private final Backend backend;
    private final RowBatch.Context context;
    private final InterimEstimator interim;
    private final Guide guide;
    private final StoredRows stored;
    private final Progress progress;
    private final RandomGenerator random;
    private final List<Warning> warnings = new ArrayList<>();
    private final Map<String, List<Double>> aim = new LinkedHashMap<>();

    SamplingRun(
            SimulationPlan plan,
            GrowingTable table,
            Backend backend,
            RowBatch.Context context,
            InterimEstimator interim,
            Guide guide,
            StoredRows stored,
            Progress progress) {
        this.stored = stored;
        this.guide = guide;
        this.plan = plan;
        this.table = table;
        this.buffer = table.buffer();
        this.backend = backend;
        this.context = context;
        this.interim = interim;
        this.progress = progress;
        this.random = RandomStream.of(plan.seed(), RandomStream.Use.SAMPLER);
    }

    @Override
    public Prior prior() {
        return plan.simulator().prior();
    }

    @Override
    public double[] observed() {
        return requireNonNull(plan.observed(), "only a sequential sampler has an observation")
                .in(observedNames());
    }

    private List<String> observedNames() {
        Observation observed = plan.observed();
        return plan.simulator().statisticNames().stream()
                .filter(name -> observed == null || observed.values().containsKey(name))
                .toList();
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public int remaining() {
        return plan.rows().count() - table.rows();
    }

    @Override
    public void fillFromPrior() {
        append(remaining(), null);
    }

    @Override
    public double[][] simulate(double[][] parameters) {
        int start = table.rows();
        int count = Math.min(parameters.length, remaining());
        append(count, parameters);
        double[][] statistics = Vectors.pick(
                buffer.columns,
                observedNames().stream().mapToInt(table.columns()::indexOf).toArray());
        return IntStream.range(start, table.rows())
                .mapToObj(i -> buffer.hasData(i) ? Vectors.row(statistics, i) : new double[0])
                .toArray(double[][]::new);
    }

    private void append(int count, double @Nullable [][] parameters) {
        int start = table.rows();
        stored.verify(start, count, parameters);
        int[] missing = Vectors.where(count, i -> !buffer.has(start + i));
        int[] rows = Arrays.stream(missing).map(i -> plan.rows().at(start + i)).toArray();
        if (rows.length > 0) {
            backend.run(new RowBatch(
                    context, rows, parameters == null ? null : Vectors.pick(parameters, missing), new RowBatch.Sink() {
                        @Override
                        public void put(int index, double[] values, int discards, String failure) {
                            record(start + missing[index], values, discards, failure);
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
                            + plan.rows().at(buffer.firstGap(start)) + ". Repeat the command to resume.",
                    null);
        }
    }

    private void record(int position, double[] values, int discards, String failure) {
        if (!buffer.put(position, values, discards, failure)) {
            return;
        }
        progress.done().increment();
        if (!failure.isEmpty()) {
            progress.earlyStop().failure(plan.rows().at(position), () -> table.describe(position), failure);
        } else if (Double.isNaN(values[values.length - 1])) {
            progress.earlyStop().discard();
        } else {
            progress.earlyStop().success();
        }
        progress.check().run();
    }

    @Override
    public void weigh(double[] logWeights, int fromPrior) {
        if (logWeights.length != table.rows()
                || Arrays.stream(logWeights).anyMatch(w -> Double.isNaN(w) || w == Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException(
                    "a sampler must give a log weight below infinity for each of its " + table.rows() + " rows");
        }
        double largest = Vectors.max(logWeights);
        table.weigh(Vectors.map(logWeights, w -> w == Double.NEGATIVE_INFINITY ? 0 : Math.exp(w - largest)), fromPrior);
        if (plan.sampler().usesEstimates()) {
            table.endRound(new LinkedHashMap<>(aim));
            aim.clear();
        }
    }

    @Override
    public Optional<Campaign.Estimate> estimate() {
        if (IntStream.range(0, table.rows()).filter(buffer::hasData).count() < FEWEST_TO_ESTIMATE) {
            return Optional.empty();
        }
        requireWeights();
        List<String> parameters =
                prior().parameters().stream().map(Quantity::name).toList();
        Campaign.Estimate estimate = interim.estimate(
                guide, table.dataset(parameters, observedNames(), List.of()), prior(), requireNonNull(plan.observed()));
        for (int j = 0; j < parameters.size(); j++) {
            WeightedSample sample = new WeightedSample(Vectors.row(estimate.parameters(), j), estimate.weights(), true);
            aim.put(
                    parameters.get(j),
                    Stream.of(0.025, 0.5, 0.975).map(sample::quantile).toList());
        }
        return Optional.of(estimate);
    }

    @Override
    public void warn(String code, String message) {
        warnings.add(new Warning(code, message));
    }

    List<Warning> warnings() {
        return warnings;
    }

    void requireWeights() {
        if (table.weights().length > 0 && table.weights().length != table.rows()) {
            throw new IllegalStateException(
                    "the sampler \"" + plan.sampler().name() + "\" did not weigh its last rows");
        }
    }
}

package org.approxbayes.core.internal.simulation;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Campaign;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.core.internal.inference.Estimate;
import org.approxbayes.core.internal.support.Abort;
import org.approxbayes.core.internal.support.RandomStream;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.table.Dataset;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.table.RawColumns;
import org.approxbayes.core.internal.table.StoredSchema;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.core.posterior.Warning;
import org.jspecify.annotations.Nullable;

/** One filling of a ledger by a sampler. Rows that the ledger already has are handed back instead of simulated. */
final class SamplingRun implements Campaign {
    private final Simulation simulation;
    private final Simulator<?> simulator;
    private final SimulationPlan plan;
    private final RowBuffer buffer;
    private final EarlyStop earlyStop;
    private final Runnable check;
    private final LongAdder done;
    private final RandomGenerator random;
    private final List<Warning> warnings = new ArrayList<>();
    private int used;
    private double @Nullable [] weights;
    private int priorRows = -1;

    SamplingRun(Simulation simulation, RowBuffer buffer, EarlyStop earlyStop, LongAdder done, Runnable check) {
        this.simulation = simulation;
        this.simulator = simulation.simulator();
        this.plan = simulation.plan();
        this.buffer = buffer;
        this.earlyStop = earlyStop;
        this.done = done;
        this.check = check;
        this.random = RandomStream.of(plan.seed(), RandomStream.Use.SAMPLER);
    }

    @Override
    public Prior prior() {
        return simulator.prior();
    }

    @Override
    public double[] observed() {
        return requireNonNull(plan.observed(), "only a sequential sampler has an observation")
                .in(observedNames());
    }

    private List<String> observedNames() {
        Observation observed = plan.observed();
        return simulator.statisticNames().stream()
                .filter(name -> observed == null || observed.values().containsKey(name))
                .toList();
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public int remaining() {
        return plan.rows() - used;
    }

    @Override
    public void fillFromPrior() {
        append(remaining(), null);
    }

    @Override
    public double[][] simulate(double[][] parameters) {
        int start = used;
        int count = Math.min(parameters.length, remaining());
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < parameters[i].length && buffer.has(start + i); j++) {
                if (buffer.columns[j][start + i] != parameters[i][j]) {
                    throw new InputException(
                            "stored row " + (start + i + 1) + " is not the one that the sampler \""
                                    + plan.sampler().name()
                                    + "\" asks for, so the table cannot be resumed by this version or machine. Use it with abc infer, or choose another --out.");
                }
            }
        }
        append(count, parameters);
        List<String> all = simulator.schema(new JsonObject()).columns();
        double[][] statistics = Vectors.pick(
                buffer.columns, observedNames().stream().mapToInt(all::indexOf).toArray());
        return IntStream.range(start, used)
                .mapToObj(i -> buffer.hasData(i) ? Vectors.row(statistics, i) : new double[0])
                .toArray(double[][]::new);
    }

    private void append(int count, double @Nullable [][] parameters) {
        int start = used;
        int[] missing = Vectors.where(count, i -> !buffer.has(start + i));
        int[] rows = Arrays.stream(missing).map(i -> plan.rowAt(start + i)).toArray();
        if (rows.length > 0) {
            plan.backend()
                    .run(new RowBatch(
                            simulation.context(),
                            rows,
                            parameters == null ? null : Vectors.pick(parameters, missing),
                            new RowBatch.Sink() {
                                @Override
                                public void put(int index, double[] values, int discards, String failure) {
                                    record(start + missing[index], values, discards, failure);
                                }

                                @Override
                                public void starting(int discards) {
                                    check.run();
                                    if (discards > 0) {
                                        earlyStop.discard();
                                    }
                                }
                            }));
        }
        used += count;
        if (buffer.firstGap(start) < used) {
            throw new Abort(
                    "the backend \"" + plan.backend().name() + "\" returned without row "
                            + plan.rowAt(buffer.firstGap(start)) + ". Repeat the command to resume.",
                    null);
        }
    }

    private void record(int position, double[] values, int discards, String failure) {
        if (!buffer.put(position, values, discards, failure)) {
            return;
        }
        done.increment();
        if (!failure.isEmpty()) {
            earlyStop.failure(
                    plan.rowAt(position),
                    prior().named(Arrays.copyOf(values, prior().parameters().size()), 0),
                    failure);
        } else if (Double.isNaN(values[values.length - 1])) {
            earlyStop.discard();
        } else {
            earlyStop.success();
        }
        check.run();
    }

    @Override
    public void weigh(double[] logWeights, int fromPrior) {
        if (logWeights.length != used
                || Arrays.stream(logWeights).anyMatch(w -> Double.isNaN(w) || w == Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException(
                    "a sampler must give a log weight below infinity for each of its " + used + " rows");
        }
        double largest = Vectors.max(logWeights);
        weights = Vectors.map(logWeights, w -> w == Double.NEGATIVE_INFINITY ? 0 : Math.exp(w - largest));
        priorRows = fromPrior;
    }

    @Override
    public Optional<Estimate> estimate() {
        List<String> parameters =
                prior().parameters().stream().map(Quantity::name).toList();
        if (IntStream.range(0, used).filter(buffer::hasData).count() < 50) {
            return Optional.empty();
        }
        Table table = dataset(parameters, observedNames(), new JsonObject()).table();
        return Optional.of(simulation.estimator().apply(table, requireNonNull(plan.observed())));
    }

    @Override
    public void warn(String code, String message) {
        warnings.add(new Warning(code, message));
    }

    int used() {
        return used;
    }

    int priorRows() {
        return priorRows;
    }

    double @Nullable [] weights() {
        if (weights != null && weights.length != used) {
            throw new IllegalStateException(
                    "the sampler \"" + plan.sampler().name() + "\" did not weigh its last rows");
        }
        return weights;
    }

    /** The rows so far, with the given columns. */
    Dataset dataset(List<String> targets, List<String> statistics, JsonObject provenance) {
        StoredSchema schema = simulator.schema(new JsonObject()).withPriorRows(priorRows);
        double[][] columns = Stream.concat(targets.stream(), statistics.stream())
                .map(name -> buffer.columns[schema.columns().indexOf(name)])
                .map(column -> column.length == used ? column : Arrays.copyOf(column, used))
                .toArray(double[][]::new);
        RawColumns raw = new RawColumns(targets, statistics, columns);
        raw.schema(schema);
        raw.lost(i -> !buffer.failure(i).isEmpty(), i -> !buffer.hasData(i));
        raw.warnings(warnings);
        if (plan.shards() > 1) {
            raw.numbers(IntStream.range(0, used).map(plan::rowAt).toArray());
        }
        double[] importance = weights();
        if (importance != null) {
            raw.weights(importance);
        }
        return raw.toDataset(provenance);
    }
}

package org.approxbayes.core.internal.simulation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Campaign;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.Guide;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.store.GrowingTable;
import org.approxbayes.tables.internal.store.RowBuffer;
import org.approxbayes.tables.internal.table.Observation;

/** One filling of a table by a sampler. Rows that the table already has are handed back instead of simulated. */
final class SamplingRun implements Campaign {
    /** The paper's recipe accepts no fewer, and under this a proposal would only follow noise. */
    private static final int FEWEST_TO_ESTIMATE = 50;

    private final SimulationPlan plan;
    private final GrowingTable table;
    private final RowBuffer buffer;
    private final RowFiller filler;
    private final InterimEstimator interim;
    private final Guide guide;

    private final RandomGenerator random;
    private final List<Warning> warnings = new ArrayList<>();
    private final Map<String, List<Double>> aim = new LinkedHashMap<>();

    SamplingRun(SimulationPlan plan, GrowingTable table, RowFiller filler, InterimEstimator interim, Guide guide) {
        this.guide = guide;
        this.plan = plan;
        this.table = table;
        this.buffer = table.buffer();
        this.filler = filler;
        this.interim = interim;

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
        filler.append(table, remaining(), null);
    }

    @Override
    public double[][] simulate(double[][] parameters) {
        int start = table.rows();
        int count = Math.min(parameters.length, remaining());
        filler.append(table, count, parameters);
        double[][] statistics = Vectors.pick(
                buffer.columns,
                observedNames().stream().mapToInt(table.columns()::indexOf).toArray());
        return IntStream.range(start, table.rows())
                .mapToObj(i -> buffer.hasData(i) ? Vectors.row(statistics, i) : new double[0])
                .toArray(double[][]::new);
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

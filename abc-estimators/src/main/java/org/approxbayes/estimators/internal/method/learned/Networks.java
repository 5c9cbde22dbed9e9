package org.approxbayes.estimators.internal.method.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.numerics.coding.Dependence;
import org.approxbayes.estimators.internal.numerics.neural.Cells;
import org.approxbayes.estimators.internal.numerics.neural.ConditionalDensity;
import org.approxbayes.estimators.internal.numerics.neural.TrainingPlan;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Table;

/** All that is learned from a table. It serves every observation. */
public final class Networks {
    /** With fewer rows, a network has too few to check itself on. */
    public static final int FEWEST_ROWS = 100;

    /** Fewer rows would leave under 50 to compare on, too few for a standard error. */
    private static final int ROWS_TO_COMPARE = 500;

    /** With more, a network has not even one hidden unit in each layer for each quantity's effect on the next. */
    private static final int MOST_QUANTITIES = 32;

    /** Training takes only some hundred thousand looks at rows, so more would go unseen. This bounds the cost of a large table. */
    static final int MOST_ROWS = 100_000;

    /** One row in this many is kept from every network, to compare them. Of the rest, as many check each network. */
    private static final int FOLDS = 10;

    /** On this many, two good estimators' scores differ with a standard error of 0.01 to 0.02 nats. */
    private static final int NEAR_HELD_OUT = 400;

    final TrainingData data;
    final Effort effort;
    final Inputs inputs;
    final List<ConditionalDensity> likelihoods = new ArrayList<>();
    final List<ConditionalDensity> posteriors = new ArrayList<>();

    /** In random order; the held-out ones come last. */
    final int[] rows;

    private final int learnedFrom;
    private final Quantities quantities;
    private final TablePrior prior;
    private final Memo<String, double[][]> plain = new Memo<>();

    /** Which networks are wanted. */
    public enum Need {
        POSTERIOR,
        /** A likelihood is checked on draws from the learned posterior. */
        BOTH,
        /** The likelihood from all rows, since nothing will score it. */
        GUIDE
    }

    public Networks(TrainingData data, Effort effort, Need need) {
        this.data = data;
        this.effort = effort;
        Workers workers = data.workers();
        rows = shuffled(data.table());
        learnedFrom = need == Need.GUIDE ? rows.length : rows.length - rows.length / FOLDS;
        int[] training = Arrays.copyOf(rows, learnedFrom);
        double[] weights = data.table().weights(training);
        quantities = new Quantities(data, rows);
        double[][] values = quantities.of(training);
        double[][] warped = quantities.warped(values);
        Cells cells = quantities.cells(values);
        Schedule schedule = new Schedule(learnedFrom, effort, data.random(), data.listener());
        inputs = new Inputs(
                data.statistics(), Vectors.gather(data.columns(), training), weights, warped, schedule, workers);

        int size = values.length + inputs.ofRows.dimension();

        // Every plan is drawn, so that a network is the same whichever others are trained beside it.
        List<TrainingPlan> forLikelihood = schedule.take(effort.likelihoods(), FOLDS, effort.likelihoodSteps(size));
        List<TrainingPlan> forPosterior = schedule.take(effort.posteriors(), FOLDS, effort.steps(size));
        List<TrainingPlan> forPrior = schedule.take(2, FOLDS, effort.steps(values.length));
        boolean exact = TablePrior.exact(data, quantities);
        List<TrainingPlan> all = new ArrayList<>();
        List<Function<TrainingPlan, Object>> jobs = new ArrayList<>();
        BiConsumer<TrainingPlan, Function<TrainingPlan, Object>> enter = (plan, job) -> {
            all.add(plan);
            jobs.add(job);
        };
        int likelihoodCount = need == Need.POSTERIOR ? 0 : forLikelihood.size();
        int posteriorCount = need == Need.GUIDE ? 0 : forPosterior.size();
        forLikelihood
                .subList(0, likelihoodCount)
                .forEach(own -> enter.accept(own, plan -> ConditionalDensity.train(warped, inputs.ofRows, plan)));
        forPosterior
                .subList(0, posteriorCount)
                .forEach(own ->
                        enter.accept(own, plan -> ConditionalDensity.train(inputs.ofRows.centres(), cells, plan)));
        boolean dependent = !exact && Dependence.connected(new double[0][], values, workers).length > 0;
        if (dependent) {
            enter.accept(forPrior.get(0), plan -> ConditionalDensity.train(new double[0][], cells, plan));
        }
        boolean weighted = Vectors.min(weights) < Vectors.max(weights) && (!exact || posteriorCount > 0);
        if (weighted) {
            enter.accept(forPrior.get(1), plan -> new WeightCurve(cells.centres(), weights, plan));
        }
        Iterator<Object> trained =
                schedule.run(all, workers, k -> jobs.get(k).apply(all.get(k))).iterator();
        IntStream.range(0, likelihoodCount).forEach(k -> likelihoods.add((ConditionalDensity) trained.next()));
        IntStream.range(0, posteriorCount).forEach(k -> posteriors.add((ConditionalDensity) trained.next()));
        prior = new TablePrior(
                data,
                quantities,
                dependent ? (ConditionalDensity) trained.next() : null,
                weighted ? (WeightCurve) trained.next() : null,
                values);
    }

    /** Why networks should not be trained unasked on this table, if so. */
    public static Optional<String> obstacle(TrainingData data) {
        int quantities = Quantities.modelled(data).length;
        if (data.table().rows() < ROWS_TO_COMPARE) {
            return Optional.of("The table has fewer than " + ROWS_TO_COMPARE + " rows");
        }
        return quantities == 0
                ? Optional.of("No quantity varies")
                : quantities > MOST_QUANTITIES
                        ? Optional.of("There are over " + MOST_QUANTITIES + " quantities")
                        : Optional.empty();
    }

    /** Refuses a table that no network can learn from. */
    static void require(String recipe, TrainingData data) {
        if (data.table().rows() < FEWEST_ROWS) {
            throw tooFew(recipe, data.table().rows());
        }
        if (Quantities.modelled(data).length == 0) {
            throw new InputException(
                    "every quantity (" + Names.list(data.table().targetNames()) + ") is constant in the table, so \""
                            + recipe + "\" has nothing to learn. Infer one that varies.");
        }
    }

    static InputException tooFew(String recipe, long rows) {
        return new InputException("\"" + recipe + "\" needs at least " + FEWEST_ROWS
                + " usable rows, and the table has " + rows + ". Simulate more, or use --recipe auto.");
    }

    /** By content, so that the order of the rows changes nothing. */
    private static int[] shuffled(Table table) {
        return table.drawn(table.lots(0), MOST_ROWS);
    }

    public TrainingData data() {
        return data;
    }

    public Quantities quantities() {
        return quantities;
    }

    public TablePrior prior() {
        return prior;
    }

    /** Rows of the table, nearest first, and the distance of the last. */
    public record Near(int[] rows, double radius) {}

    /**
     * The held-out rows nearest to an observation, by the statistics that are not idle, each brought near to a standard normal. No
     * estimator has a say in that distance.
     */
    public Near nearestHeldOut(double[] observed) {
        return nearest(observed, NEAR_HELD_OUT, learnedFrom);
    }

    /** Among {@link #rows} from the position {@code from} on. */
    Near nearest(double[] observed, int count, int from) {
        double[] squares = Arrays.copyOfRange(
                Vectors.squaredDistances(
                        plain.get("", () -> inputs.plain(Vectors.gather(data.columns(), rows))),
                        Vectors.row(inputs.plain(Vectors.transpose(new double[][] {observed})), 0)),
                from,
                rows.length);
        int[] order = Vectors.smallest(squares, count);
        return new Near(
                Arrays.stream(order).map(i -> rows[from + i]).toArray(), Math.sqrt(squares[order[order.length - 1]]));
    }

    /** What the networks get of {@code [statistic][point]}, for points that they did not learn from. */
    Cells encode(double[][] statistics) {
        return inputs.of(statistics);
    }

    /** The same for held-out rows, each repeated so many times. */
    public Cells encodeRows(int[] heldOut, int times) {
        return encode(Vectors.gather(data.columns(), heldOut))
                .gather(IntStream.range(0, heldOut.length * times)
                        .map(k -> k / times)
                        .toArray());
    }

    /** What takes draws from {@link #logUnweighted} back to the prior. */
    double[] logWeightsWhereAllowed(double[][] values) {
        double[] logs = prior.logWeights(values);
        Vectors.addScaled(logs, 1, prior.allowed(values));
        return logs;
    }

    /** {@code [member][point]}: the log likelihood of each point's statistics at its values. */
    double[][] memberLogLikelihoods(double[][] values, Cells statistics) {
        double[][] warped = quantities.warped(values);
        return likelihoods.stream()
                .map(member -> member.logDensities(warped, statistics))
                .toArray(double[][]::new);
    }

    /** The learned likelihood's posterior at each point, as a log ratio to the margins, up to a function of the statistics. */
    public double[] logByLikelihood(double[][] values, Cells statistics) {
        double[] logs = Ensembles.mean(memberLogLikelihoods(values, statistics));
        Vectors.addScaled(logs, 1, prior.logRatios(values, prior.free()));
        return logs;
    }

    /** The same for the posterior under the table's own distribution, without its importance weights. */
    public double[] logUnweighted(double[][] values, Cells statistics) {
        return quantities.logRatios(posteriors, statistics.centres(), values, prior.free());
    }

    /** One draw from {@link #logUnweighted} for each point. The members take turns. */
    public double[][] sampleUnweighted(Cells statistics, long seed) {
        int count = statistics.size();
        int blocks = posteriors.size() * (1 + count / (256 * posteriors.size()));
        double[][] values = new double[quantities.positions().length][count];
        data.workers().forEach(blocks, b -> {
            int[] own = IntStream.iterate(b, i -> i < count, i -> i + blocks).toArray();
            double[][] drawn = quantities.values(posteriors
                    .get(b % posteriors.size())
                    .sample(Vectors.gather(statistics.centres(), own), quantities::centre, new RandomStream(seed, b)));
            IntStream.range(0, drawn.length).forEach(j -> Vectors.scatter(drawn[j], own, values[j]));
        });
        return values;
    }
}

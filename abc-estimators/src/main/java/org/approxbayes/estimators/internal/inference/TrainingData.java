package org.approxbayes.estimators.internal.inference;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.Basis;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Regression;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.estimators.internal.numerics.window.Cloud;
import org.approxbayes.estimators.internal.numerics.window.Scale;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;
import org.jspecify.annotations.Nullable;

/** A table as estimators and checks get it. What several of them need is worked out once. */
public final class TrainingData implements TrainingSet {
    private static final ProgressListener SILENT = (done, total) -> {};

    private final Dataset data;
    private final Constraint constraint;
    private final Workers workers;
    private final long seed;
    private final ProgressListener listener;
    private final boolean complete;
    private final Memo<Scale, Cloud> clouds = new Memo<>();
    private final List<PriorQuantiles> priors;
    private @Nullable TrainingData excerpt;

    public TrainingData(Dataset data, Constraint constraint, Workers workers, long seed) {
        this(data, constraint, workers, seed, SILENT, false);
    }

    public TrainingData(Dataset data, Constraint constraint, Workers workers, long seed, ProgressListener listener) {
        this(data, constraint, workers, seed, listener, data.complete());
    }

    private TrainingData(
            Dataset data,
            Constraint constraint,
            Workers workers,
            long seed,
            ProgressListener listener,
            boolean complete) {
        this.listener = listener;
        this.complete = complete;
        this.data = data;
        this.constraint = constraint;
        this.workers = workers;
        this.seed = seed;
        this.priors = IntStream.range(0, table().targets().size())
                .mapToObj(q -> new PriorQuantiles(data, q))
                .toList();
    }

    /** The same table as our own type. It is another only in the contract suite, or if a plug-in has wrapped ours. */
    public static TrainingData of(TrainingSet set) {
        if (set instanceof TrainingData own) {
            return own;
        }
        List<Target> targets = IntStream.range(0, set.quantities().size())
                .mapToObj(q -> Target.declared(
                        set.quantities().get(q),
                        set.derived(q) ? Target.Role.DERIVED : Target.Role.PARAMETER,
                        set.values()[q]))
                .toList();
        double[] weights = set.weights();
        Table table = new Table(
                targets,
                set.statistics(),
                set.columns(),
                Vectors.min(weights) == Vectors.max(weights) ? null : weights,
                null,
                List.of(),
                null);
        return new TrainingData(
                Dataset.of(table),
                set.prior()
                        .map(prior -> Constraint.of(prior, List.of(), table.targetNames()))
                        .orElse(Constraint.NONE),
                new Workers(set.threads()),
                set.random().nextLong());
    }

    /** The same without reports of progress, for a fit in the midst of other work. */
    public TrainingData quiet() {
        return new TrainingData(data, constraint, workers, seed, SILENT, complete);
    }

    /** For a stage that may be a plug-in's, and would take an excerpt's rows for a fair sample: only those that are one. */
    public TrainingData fair() {
        if (table().excerpt() == null) {
            return this;
        }
        TrainingData fair = new TrainingData(data.fair(), constraint, workers, seed, listener, complete);
        fair.excerpt = this;
        return fair;
    }

    /** Undoes {@link #fair}. */
    public TrainingData withNearRows() {
        return excerpt == null ? this : excerpt;
    }

    /** Nearly all the rows, which stand for the whole table. */
    public TrainingData subset(int[] rows) {
        return with(table().subset(rows));
    }

    /** Another table, which stands for this one. */
    public TrainingData with(Table rest) {
        return new TrainingData(data.with(rest, rest), constraint, workers, seed, listener, complete);
    }

    /** See {@link Dataset#complete}; false if that is not known. */
    public boolean complete() {
        return complete;
    }

    public ProgressListener listener() {
        return listener;
    }

    public Dataset dataset() {
        return data;
    }

    public Table table() {
        return data.table();
    }

    public Constraint constraint() {
        return constraint;
    }

    public Workers workers() {
        return workers;
    }

    public long seed() {
        return seed;
    }

    public Cloud cloud(Scale scale) {
        return clouds.get(scale, () -> new Cloud(table(), scale, workers));
    }

    /** Scaled by the MAD: under a heavy tail, the SD hides a statistic from any check. */
    public Cloud cloud() {
        return cloud(Scale.MAD);
    }

    DoubleUnaryOperator priorQuantiles(int quantity) {
        return priors.get(quantity);
    }

    @Override
    public List<Quantity> quantities() {
        return table().targets().stream().map(Target::quantity).toList();
    }

    @Override
    public boolean derived(int quantity) {
        return table().targets().get(quantity).role() == Target.Role.DERIVED;
    }

    @Override
    public double[][] values() {
        return table().targetValues();
    }

    @Override
    public List<String> statistics() {
        return List.copyOf(cloud().names());
    }

    @Override
    public double[][] columns() {
        return cloud().columns();
    }

    @Override
    public double[] weights() {
        double[] weights = table().weights();
        return weights != null ? weights : Vectors.filled(table().rows(), 1);
    }

    @Override
    public Optional<Prior> prior() {
        return Optional.ofNullable(constraint.prior());
    }

    @Override
    public RandomGenerator random() {
        return RandomStream.of(seed, RandomStream.Use.FIT);
    }

    @Override
    public int threads() {
        return workers.threads();
    }

    @Override
    public Regression leastSquares(double[][] terms, double[][] responses, double[] weights) {
        return new WindowRows(terms, responses, weights, seed).leastSquares(Basis.polynomial(1));
    }
}

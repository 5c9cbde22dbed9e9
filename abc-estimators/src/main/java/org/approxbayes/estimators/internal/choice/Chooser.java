package org.approxbayes.estimators.internal.choice;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.check.Neighbours;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.estimators.internal.numerics.window.Cloud;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Space;
import org.approxbayes.estimators.internal.numerics.window.Transformations;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.results.internal.Confusion;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** A table of several models, made ready for one classifier. */
public final class Chooser {
    private final Table table;
    private final int[] labels;
    private final Cloud cloud;
    private final TrainingData data;
    private final Method method;
    private final Classifier classifier;
    private final double[] priors;
    private final int[] counts;
    private final double[] rowWeights;
    private final int[] order;
    private final Classifier.@Nullable Fit global;
    private final double[] origin;

    /**
     * The answer for one observation.
     *
     * @param accepted each model's rows in the window; empty without one
     */
    public record Answer(double[] probabilities, int[] accepted, double[] votes, List<Warning> warnings) {}

    /** {@code weights} are the models' prior weights by name; if empty they are equal, whatever the numbers of rows. */
    public Chooser(TrainingData data, Map<String, Double> weights, Classifier classifier, Method method) {
        Table table = data.table();
        if (table.models().size() < 2 || table.labels() == null) {
            throw new InputException("there is only one model (" + Names.list(table.models())
                    + "). Name the column of models with --model-column, or give one table for each.");
        }
        if (table.models().size() > Math.min(200, table.rows() / 2)) {
            throw new InputException("the model column has " + table.models().size()
                    + " different values, too many for models. Check that it is the right column.");
        }
        this.data = data;
        this.table = table;
        this.labels = table.labels();
        this.cloud = data.cloud(method.options().scale);
        this.method = method;
        this.classifier = classifier;
        this.priors = priors(table.models(), weights);
        this.counts = new int[priors.length];
        double[] masses = new double[priors.length];
        for (int i = 0; i < labels.length; i++) {
            counts[labels[i]]++;
            masses[labels[i]] += table.weight(i);
        }
        IntStream.range(0, counts.length)
                .filter(m -> counts[m] == 0)
                .findFirst()
                .ifPresent(m -> {
                    throw new InputException(
                            "every row of the model \"" + table.models().get(m)
                                    + "\" has a missing value. Leave out the statistics that it lacks.");
                });
        this.rowWeights = IntStream.range(0, labels.length)
                .mapToDouble(i -> table.weight(i) * priors[labels[i]] / masses[labels[i]])
                .toArray();
        this.order = table.canonicalOrder();
        this.origin = Vectors.row(cloud.columns(), order[0]);
        this.global = classifier.reach() != Classifier.Reach.TABLE
                ? null
                : classifier.fit(
                        rows(cloud.plain(origin), order, Vectors.gather(rowWeights, order)),
                        method.options().trees,
                        data.workers().threads());
    }

    private static double[] priors(List<String> models, Map<String, Double> weights) {
        double[] priors = Vectors.filled(models.size(), weights.isEmpty() ? 1 : Double.NaN);
        weights.forEach((name, weight) -> priors[Names.require(models, name, "model")] = weight);
        IntStream.range(0, priors.length)
                .filter(m -> !(priors[m] > 0 && Double.isFinite(priors[m])))
                .findFirst()
                .ifPresent(m -> {
                    throw new InputException("the model \"" + models.get(m)
                            + "\" has no prior weight above 0. Give one to every model, or to none.");
                });
        return Vectors.shares(priors);
    }

    public Table table() {
        return table;
    }

    public Classifier classifier() {
        return classifier;
    }

    public double[] priors() {
        return priors;
    }

    public int[] counts() {
        return counts;
    }

    public Map<String, Double> importance() {
        return global == null ? Map.of() : Names.ranked(cloud.names(), global.importance());
    }

    /** Whether {@link #confusion} is out of bag, over all rows, and not from a sample of refits. */
    private boolean outOfBag() {
        return global != null && global.heldOutChoices().length > 0;
    }

    /** {@code [model][row]}: 1 where the row is the model's, and otherwise 0. */
    static double[][] indicators(Table table, int[] rows) {
        int[] labels = requireNonNull(table.labels());
        return IntStream.range(0, table.models().size())
                .mapToObj(m -> Arrays.stream(rows)
                        .mapToDouble(row -> labels[row] == m ? 1 : 0)
                        .toArray())
                .toArray(double[][]::new);
    }

    private WindowRows rows(Space space, int[] rows, double[] weights) {
        return new WindowRows(space.coordinates(rows), indicators(table, rows), weights, data.seed());
    }

    private double[] scaled(double[] observed) {
        return IntStream.range(0, origin.length)
                .mapToDouble(j -> (observed[j] - origin[j])
                        * (1 / cloud.axis(j, Transformations.IDENTITY).scale()))
                .toArray();
    }

    public Answer choose(Observation observation) {
        double[] observed = observation.in(cloud.names());
        List<Warning> warnings = new ArrayList<>(Neighbours.warnings(data.cloud(), observation));
        // Trees do not mind collinear statistics.
        warnings.removeIf(warning -> global != null && warning.code().equals("collinear-statistics"));
        warnings.addAll(cloud.warnings());
        Answer answer = global != null
                ? new Answer(
                        global.probabilities(scaled(observed)), new int[0], global.votes(scaled(observed)), List.of())
                : local(observed, -1);
        if (answer.probabilities().length != priors.length
                || !(Math.abs(Vectors.sum(answer.probabilities()) - 1) < 1e-6)) {
            throw new InputException(
                    "the method \"" + classifier.name() + "\" must give each model a probability, with a sum of 1.");
        }
        warnings.addAll(answer.warnings());
        return new Answer(answer.probabilities(), answer.accepted(), answer.votes(), warnings);
    }

    private Answer local(double[] observed, int heldOut) {
        Problem problem = new Problem(cloud, observed, List.of(), method, data.seed(), new LinkedHashSet<>());
        // A held-out row may lie where a transformation that suits the observation does not apply.
        boolean plain = heldOut >= 0 && !problem.fixedTransformationsApply();
        Space space = plain ? cloud.plain(observed) : problem.space(problem.fixedTransformations());
        double[] squares = space.squaredDistances();
        if (heldOut >= 0) {
            squares[heldOut] = Double.POSITIVE_INFINITY;
        }
        boolean flat = classifier.reach() == Classifier.Reach.WINDOW
                && method.kernel().name().equals(Options.KERNEL.defaultValue())
                && !method.options().settings.has(Options.KERNEL);
        Window window = problem.window(squares, flat ? Kernels.UNIFORM : method.kernel(), row -> rowWeights[row]);
        if (heldOut >= 0 && window.weighty() == 0) {
            return new Answer(priors, new int[0], new double[0], List.of());
        }
        problem.checked(window);
        int[] accepted = new int[priors.length];
        Arrays.stream(window.rows()).forEach(row -> accepted[labels[row]]++);
        List<String> absent = IntStream.range(0, accepted.length)
                .filter(m -> accepted[m] < 5)
                .mapToObj(table.models()::get)
                .toList();
        if (!absent.isEmpty()) {
            problem.warn(
                    "model-rarely-accepted",
                    "Fewer than 5 accepted rows come from " + Names.list(absent)
                            + ", so Bayes factors against that are only rough. Accept or simulate more rows to measure them.");
        }
        if (classifier.reach() == Classifier.Reach.SMOOTH_WINDOW
                && window.weighty() < 10L * (space.dimension() + 1) * (priors.length - 1)) {
            problem.warn(
                    "window-too-small",
                    "The window's " + window.weighty() + " rows are too few for a regression on " + space.dimension()
                            + " statistics, so the probabilities may be too extreme. Accept more rows, or use --method forest.");
        }
        double[] probabilities = classifier
                .fit(rows(space, window.rows(), window.weights()), method.options().trees, 1)
                .probabilities(new double[space.dimension()]);
        return new Answer(probabilities, accepted, new double[0], List.copyOf(problem.warnings()));
    }

    /** For about {@code cases} held-out rows, as many from each model. */
    public Confusion confusion(int cases) {
        int[][] confusion = new int[priors.length][priors.length];
        int[] rows = outOfBag()
                ? order
                : IntStream.range(0, priors.length)
                        .flatMap(m -> Arrays.stream(order)
                                .filter(row -> labels[row] == m)
                                .limit(Math.max(
                                        1,
                                        Math.min(cases / priors.length, global == null ? counts[m] : counts[m] / 5))))
                        .toArray();
        int[] chosen = global != null && outOfBag() ? global.heldOutChoices() : refitted(rows);
        for (int i = 0; i < rows.length; i++) {
            if (chosen[i] >= 0) {
                confusion[labels[rows[i]]][chosen[i]]++;
            }
        }
        return new Confusion(confusion, priors, outOfBag());
    }

    private int[] refitted(int[] heldOut) {
        double[][] columns = cloud.columns();
        Set<Integer> held = Arrays.stream(heldOut).boxed().collect(Collectors.toSet());
        int[] rest = Arrays.stream(order).filter(row -> !held.contains(row)).toArray();
        Classifier.Fit without = global == null
                ? null
                : classifier.fit(
                        rows(cloud.plain(origin), rest, Vectors.gather(rowWeights, rest)),
                        method.options().trees,
                        data.workers().threads());
        return data
                .workers()
                .map(
                        heldOut.length,
                        i -> Vectors.argmax(
                                without != null
                                        ? without.probabilities(scaled(Vectors.row(columns, heldOut[i])))
                                        : local(Vectors.row(columns, heldOut[i]), heldOut[i])
                                                .probabilities()))
                .stream()
                .mapToInt(Integer::intValue)
                .toArray();
    }
}

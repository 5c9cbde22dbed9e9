package org.approxbayes.estimators.internal.choice;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.Kernel;
import org.approxbayes.estimators.internal.method.local.FarRows;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Space;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.results.internal.WindowDetails;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;

/**
 * A classifier in a window around the observation.
 *
 * @param size the window's rows; 0 for the window that the user fixed
 * @param most a bound on either
 */
record WindowPredictor(ModelTable models, Classifier classifier, int size, int most) implements Predictor {
    /** Away from the observation an excerpt has only its sample. A window there takes at most one row in this many of it, or its own share. */
    private static final int SPARSE = 100;

    /** They give a standard error to 18%. */
    private static final int HALVES = 16;

    /** Rows in the windows of all held-out rows together. Beyond that, near rows share a window. */
    private static final int ALL_WINDOWS = 30_000;

    /** A regression needs this many rows for each coefficient. */
    private static final int ROWS_PER_COEFFICIENT = 10;

    WindowPredictor(ModelTable models, Classifier classifier, int size) {
        this(models, classifier, size, Integer.MAX_VALUE);
    }

    /** For observations anywhere in the table. */
    WindowPredictor anywhere() {
        Options options = models.method.options();
        if (models.table.excerpt() == null || options.radius != null) {
            return this;
        }
        int rows = models.table.wholeRows();
        double share = (size == 0 ? Problem.count(options, rows) : size) / (double) rows;
        long fewest = fewestRows(models, classifier, models.cloud.names().size());
        return new WindowPredictor(models, classifier, size, (int)
                Math.max((double) fewest, Math.ceil(models.fair.length * Math.max(share, 1.0 / SPARSE))));
    }

    /** The fewest rows that bear the classifier, if it is a regression. */
    static long fewestRows(ModelTable models, Classifier classifier, int statistics) {
        return classifier.reach() == Classifier.Reach.SMOOTH_WINDOW
                ? ROWS_PER_COEFFICIENT * (statistics + 1L) * (models.models() - 1)
                : 0;
    }

    @Override
    public String describe() {
        return classifier.name()
                + (size == 0
                        ? ""
                        : size == models.table.wholeRows()
                                ? " on all rows"
                                : " on the nearest " + Numbers.grouped(size) + " rows");
    }

    private record Placed(Problem problem, Space space, Window window) {}

    private Placed place(double[] observed, int[] leftOut) {
        Method method = models.method;
        Problem problem =
                new Problem(models.cloud, observed, List.of(), method, models.data.seed(), new LinkedHashSet<>());
        // A held-out row may lie where a transformation that suits the observation does not apply.
        Space space = leftOut.length > 0 && !problem.fixedTransformationsApply()
                ? models.cloud.plain(observed)
                : problem.space(problem.fixedTransformations());
        double[] squares = space.squaredDistances();
        Arrays.stream(leftOut).forEach(row -> squares[row] = Double.POSITIVE_INFINITY);
        Kernel kernel = classifier.reach() == Classifier.Reach.WINDOW
                        && method.kernel().name().equals(Options.KERNEL.defaultValue())
                        && !method.options().settings.has(Options.KERNEL)
                ? Kernels.UNIFORM
                : method.kernel();
        IntToDoubleFunction weight = row -> models.rowWeights[row];
        Window window = size == 0 && problem.count() <= most
                ? problem.window(squares, kernel, weight)
                : Window.nearest(squares, size == 0 ? most : Math.min(size, most), kernel, weight);
        return new Placed(
                problem,
                space,
                classifier.reach() == Classifier.Reach.SMOOTH_WINDOW ? FarRows.leftOut(window, () -> squares) : window);
    }

    private Classifier.Fit fit(Space space, Window window) {
        return classifier.fit(models.rows(space, window.rows(), window.weights()), models.method.options().trees, 1);
    }

    /** The weights are the kernel's alone, without those that balance the models. */
    WindowDetails details(double[] observed) {
        Placed placed = place(observed, new int[0]);
        int[] rows = placed.window().rows();
        return new WindowDetails(
                models.table,
                placed.space()::squaredDistances,
                rows,
                IntStream.range(0, rows.length)
                        .mapToDouble(i -> placed.window().weights()[i] / models.rowWeights[rows[i]])
                        .toArray(),
                new double[0]);
    }

    /** Each model's rows in the window. */
    int[] accepted(double[] observed) {
        return accepted(place(observed, new int[0]).window());
    }

    private int[] accepted(Window window) {
        int[] accepted = new int[models.models()];
        Arrays.stream(window.rows()).forEach(row -> accepted[models.labels[row]]++);
        return accepted;
    }

    @Override
    public Answer answer(double[] observed) {
        Placed placed = place(observed, new int[0]);
        Problem problem = placed.problem();
        Window window = problem.checked(placed.window());
        int[] accepted = accepted(window);
        List<String> absent = IntStream.range(0, accepted.length)
                .filter(m -> accepted[m] < 5)
                .mapToObj(models.table.models()::get)
                .toList();
        if (!absent.isEmpty()) {
            problem.warn(
                    "model-rarely-accepted",
                    "Fewer than 5 accepted rows come from " + Names.list(absent)
                            + ", so Bayes factors against that are only rough. Accept or simulate more rows to measure them.");
        }
        int dimension = placed.space().dimension();
        if (window.weighty() < fewestRows(models, classifier, dimension)) {
            problem.warn(
                    "window-too-small",
                    "The window's " + window.weighty() + " rows are too few for a regression on " + dimension
                            + " statistics, so the probabilities may be too extreme. Accept more rows, or use --method forest.");
        }
        double[] origin = new double[dimension];
        Classifier.Fit fit = fit(placed.space(), window);
        double[] probabilities = Predictor.checked(classifier, fit.probabilities(origin), models.models());
        double[] errors = fit.errors(origin);
        return new Answer(
                probabilities,
                errors.length > 0
                        ? errors
                        : Predictor.spread(models.data.workers().map(HALVES, k -> {
                            Window half = window.subset(models.half(window.rows(), k));
                            return half.weighty() == 0
                                    ? models.priors
                                    : fit(placed.space(), half).probabilities(origin);
                        })),
                List.copyOf(problem.warnings()));
    }

    /** Under a window that the user fixed, each row gets its own, and only it is left out. */
    @Override
    public double[][] heldOut(int[] rows) {
        int[] centres = Vectors.spaced(rows.length, size == 0 ? rows.length : Math.max(1, ALL_WINDOWS / size));
        double[][] places = models.cloud.plain(models.statistics(rows[0])).coordinates(rows);
        double[][] centrePlaces = Vectors.gather(places, centres);
        int[] nearest = IntStream.range(0, rows.length)
                .map(i -> centres.length == rows.length
                        ? i
                        : Vectors.argmax(
                                Vectors.shifted(Vectors.squaredDistances(centrePlaces, Vectors.row(places, i)), 0, -1)))
                .toArray();
        double[][] found = new double[rows.length][0];
        models.data.workers().forEach(centres.length, c -> {
            int[] served = Vectors.where(rows.length, i -> nearest[i] == c);
            if (served.length == 0) {
                return;
            }
            int[] own = Vectors.gather(rows, served);
            Placed placed = place(models.statistics(rows[centres[c]]), own);
            Classifier.Fit fit =
                    placed.window().weighty() == 0 ? point -> models.priors : fit(placed.space(), placed.window());
            double[][] points = Vectors.transpose(placed.space().coordinates(own));
            for (int k = 0; k < served.length; k++) {
                found[served[k]] = Arrays.stream(points[k]).allMatch(Double::isFinite)
                        ? fit.probabilities(points[k])
                        : new double[0];
            }
        });
        return found;
    }
}

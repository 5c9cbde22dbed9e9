package org.approxbayes.estimators.internal.method.local;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.estimators.internal.numerics.algebra.Gaussian;
import org.approxbayes.estimators.internal.numerics.density.QuickDensity;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.estimators.internal.numerics.regression.LocalModel;
import org.approxbayes.estimators.internal.numerics.regression.ModalModel;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;

/**
 * The posterior density that a specification gives when other rows are the observation. Its space, size of window and form
 * stay as chosen, and the window is moved to the row. None of those rows is in any window.
 */
public final class LocalDensity {
    /** Rows in all windows together. If each row's own window would exceed that, they are wide, and near rows share one. */
    private static final int ALL_WINDOWS = 60_000;

    /** Windows are sought among this many times their size of the rows nearest to the observation, and at least the second. */
    private static final int POOL_FACTOR = 4;

    private static final int LEAST_POOL = 20_000;

    /** A larger window is thinned to this many rows, whose noise costs under a hundredth of a nat for 200 coefficients. */
    private static final int MOST_ROWS = 12_000;

    private final Problem problem;
    private final Specification specification;
    private final int[] targets;
    private final int[] pool;
    private final double[][] coordinates;
    private final double[][] responses;
    private final int size;

    private LocalDensity(Problem problem, Specification specification, int[] targets, int[] leftOut) {
        this.problem = problem;
        this.specification = specification;
        this.targets = targets;
        double[] squares = specification.space().squaredDistances().clone();
        Arrays.stream(leftOut).forEach(row -> squares[row] = Double.POSITIVE_INFINITY);
        int whole = specification.window().size();
        double rate = Math.min(1, (double) MOST_ROWS / whole);
        double[] uniforms = problem.cloud().uniforms();
        int[] near = Arrays.stream(
                        Window.nearest(squares, Math.max(LEAST_POOL, POOL_FACTOR * whole), Kernels.UNIFORM, row -> 1)
                                .rows())
                .filter(row -> uniforms[row] < rate)
                .toArray();
        pool = Vectors.gather(near, Vectors.order(Vectors.gather(uniforms, near)));
        coordinates = specification.space().coordinates(pool);
        responses = problem.responses(pool, specification.links(), targets);
        size = Math.min(whole, MOST_ROWS);
    }

    /**
     * The log densities, in the quantities' own units and up to a constant for each row, at points that are {@code
     * [target][point]} with as many points for each of the {@code rows} in turn. It is negative infinity where no fit is possible.
     */
    public static double[] at(
            Problem problem, Specification specification, int[] targets, int[] rows, double[][] points) {
        LocalDensity density = new LocalDensity(problem, specification, targets, rows);
        double[][] places = Vectors.transpose(specification.space().coordinates(rows));
        int[] placed = Vectors.where(rows.length, i -> Arrays.stream(places[i]).allMatch(Double::isFinite));
        int each = points[0].length / rows.length;
        double[] logs = Vectors.filled(points[0].length, Double.NEGATIVE_INFINITY);
        if (placed.length == 0) {
            return logs;
        }
        int[] centres = Vectors.gather(placed, Vectors.spaced(placed.length, Math.max(1, ALL_WINDOWS / density.size)));
        double[][] centrePlaces = Vectors.transpose(Vectors.pick(places, centres));
        int[] nearest = Arrays.stream(placed)
                .map(i -> Vectors.argmax(Vectors.shifted(Vectors.squaredDistances(centrePlaces, places[i]), 0, -1)))
                .toArray();
        problem.workers().forEach(centres.length, c -> {
            int[] own = Arrays.stream(Vectors.gather(placed, Vectors.where(placed.length, k -> nearest[k] == c)))
                    .flatMap(i -> IntStream.range(i * each, (i + 1) * each))
                    .toArray();
            if (own.length > 0) {
                double[][] statistics = Vectors.transpose(
                        Arrays.stream(own).mapToObj(k -> places[k / each]).toArray(double[][]::new));
                Vectors.scatter(density.around(places[centres[c]], statistics, Vectors.gather(points, own)), own, logs);
            }
        });
        return Vectors.map(logs, log -> Double.isFinite(log) ? log : Double.NEGATIVE_INFINITY);
    }

    private static double[][] centred(double[][] columns, double[] centre) {
        return IntStream.range(0, centre.length)
                .mapToObj(j -> Vectors.shifted(columns[j], centre[j], 1))
                .toArray(double[][]::new);
    }

    private double[] around(double[] centre, double[][] statistics, double[][] points) {
        int count = points[0].length;
        Window window = Window.nearest(
                Vectors.squaredDistances(coordinates, centre),
                size,
                problem.method().kernel(),
                i -> problem.table().weight(pool[i]));
        double[] logs = Vectors.filled(count, Double.NEGATIVE_INFINITY);
        if (window.weighty() <= targets.length + 1) {
            return logs;
        }
        WindowRows rows = new WindowRows(
                centred(Vectors.gather(coordinates, window.rows()), centre),
                Vectors.gather(responses, window.rows()),
                window.weights(),
                problem.seed());
        List<Link> links =
                Arrays.stream(targets).mapToObj(specification.links()::get).toList();
        WindowRows asked = new WindowRows(
                centred(statistics, centre),
                IntStream.range(0, targets.length)
                        .mapToObj(t -> links.get(t).forward(points[t]))
                        .toArray(double[][]::new),
                new double[count],
                problem.seed());
        List<int[]> parts = specification.modes().split(Vectors.gather(pool, window.rows()));
        try {
            ModalModel model = new ModalModel(rows, parts, specification.adjustment(), specification.heteroscedastic());
            double[][] moved = model.move(rows, parts).values();
            for (int p = 0; p < parts.size(); p++) {
                int part = p;
                double[] weights = Vectors.gather(rows.weights(), parts.get(p));
                if (Vectors.where(weights.length, i -> weights[i] > 0).length > targets.length + 1) {
                    double[] own = inMode(
                            Vectors.gather(moved, parts.get(p)),
                            weights,
                            model.move(
                                    asked,
                                    IntStream.range(0, parts.size())
                                            .mapToObj(k -> Vectors.range(k == part ? count : 0))
                                            .toList()));
                    Arrays.setAll(logs, i -> Double.isFinite(own[i]) ? Vectors.logSumExp(logs[i], own[i]) : logs[i]);
                }
            }
        } catch (InputException e) {
            // A fit whose arithmetic breaks down at this row predicts nothing there.
            return Vectors.filled(count, Double.NEGATIVE_INFINITY);
        }
        for (int t = 0; t < targets.length; t++) {
            Vectors.addScaled(logs, 1, Vectors.map(asked.responses()[t], links.get(t)::logSlopeAt));
        }
        return logs;
    }

    /** The density of one mode's adjusted rows, times their weight. */
    private static double[] inMode(double[][] sample, double[] weights, LocalModel.Moved asked) {
        Gaussian shape = Gaussian.fit(sample, weights);
        double[] logs = new QuickDensity(shape.whiten(sample), weights).logDensities(shape.whiten(asked.values()));
        Arrays.stream(asked.logStretch()).forEach(stretch -> Vectors.addScaled(logs, 1, stretch));
        return Vectors.shifted(logs, shape.logDeterminant() - Math.log(Vectors.sum(weights)), 1);
    }
}

package org.approxbayes.estimators.internal.method.local;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.estimators.internal.numerics.regression.ModalModel;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;

/**
 * A specification applied to other rows as the observation. Its space, size of window and form stay as chosen, and the window is
 * moved to the row. None of those rows is in any window. If a window for each would cost too much, near rows share one.
 */
final class MovedWindows {
    /** Windows are sought among this many times their size of the rows nearest to the observation, and at least the second. */
    private static final int POOL_FACTOR = 4;

    private static final int LEAST_POOL = 20_000;

    /** A larger window is thinned to this many rows, whose noise costs under a hundredth of a nat for 200 coefficients. */
    static final int MOST_ROWS = 12_000;

    private final Problem problem;
    private final Specification specification;
    private final int[] pool;
    private final double[][] coordinates;
    private final double[][] responses;
    private final double[][] places;
    private final int size;

    /**
     * One window's regression.
     *
     * @param served the positions of the rows that it answers for
     * @param parts the positions of each mode's rows in the window
     * @param moved the window's responses as they would be at its centre
     */
    record Fit(
            int[] served, double[] centre, ModalModel model, List<int[]> parts, double[][] moved, double[] weights) {}

    /** {@code squares} are the space's distances, and are changed. */
    MovedWindows(Problem problem, Specification specification, int[] targets, int[] rows, double[] squares) {
        this.problem = problem;
        this.specification = specification;
        Arrays.stream(rows).forEach(row -> squares[row] = Double.POSITIVE_INFINITY);
        int whole = specification.window().size();
        double rate = Math.min(1, (double) MOST_ROWS / whole);
        double[] uniforms = problem.cloud().uniforms();
        int[] near = Arrays.stream(
                        Window.nearest(squares, Math.max(LEAST_POOL, POOL_FACTOR * whole), Kernels.UNIFORM, row -> 1)
                                .rows())
                .filter(row -> uniforms[row] < rate)
                .toArray();
        double limit = FarRows.limit(Vectors.gather(squares, near));
        near = Arrays.stream(near).filter(row -> squares[row] <= limit).toArray();
        pool = Vectors.gather(near, Vectors.order(Vectors.gather(uniforms, near)));
        coordinates = specification.space().coordinates(pool);
        responses = problem.responses(pool, specification.links(), targets);
        places = Vectors.transpose(specification.space().coordinates(rows));
        size = Math.min(whole, MOST_ROWS);
    }

    /** Fits at most {@code count} windows, on several threads. A row where no fit is possible is served by none. */
    void forEach(int count, Consumer<Fit> action) {
        int[] placed =
                Vectors.where(places.length, i -> Arrays.stream(places[i]).allMatch(Double::isFinite));
        if (placed.length == 0) {
            return;
        }
        int[] centres = Vectors.gather(placed, Vectors.spaced(placed.length, Math.max(1, count)));
        double[][] centrePlaces = Vectors.transpose(Vectors.pick(places, centres));
        int[] nearest = Arrays.stream(placed)
                .map(i -> Vectors.argmax(Vectors.shifted(Vectors.squaredDistances(centrePlaces, places[i]), 0, -1)))
                .toArray();
        problem.workers().forEach(centres.length, c -> {
            int[] served = Vectors.gather(placed, Vectors.where(placed.length, k -> nearest[k] == c));
            if (served.length > 0) {
                around(places[centres[c]], served, action);
            }
        });
    }

    private void around(double[] centre, int[] served, Consumer<Fit> action) {
        Window window = Window.nearest(
                Vectors.squaredDistances(coordinates, centre),
                size,
                problem.method().kernel(),
                i -> problem.table().weight(pool[i]));
        if (window.weighty() <= responses.length + 1) {
            return;
        }
        WindowRows rows = new WindowRows(
                centred(Vectors.gather(coordinates, window.rows()), centre),
                Vectors.gather(responses, window.rows()),
                window.weights(),
                problem.seed());
        List<int[]> parts = specification.modes().split(Vectors.gather(pool, window.rows()));
        try {
            ModalModel model = new ModalModel(rows, parts, specification.adjustment(), specification.heteroscedastic());
            action.accept(new Fit(
                    served, centre, model, parts, model.move(rows, parts).values(), rows.weights()));
        } catch (InputException e) {
            // A fit whose arithmetic breaks down at this row predicts nothing there.
            return;
        }
    }

    /** Responses, as {@code [target][point]}, with the statistics of the row at each of the {@code positions}. */
    WindowRows asked(Fit fit, int[] positions, double[][] values) {
        return new WindowRows(
                centred(Vectors.transpose(Vectors.pick(places, positions)), fit.centre()),
                values,
                new double[positions.length],
                problem.seed());
    }

    private static double[][] centred(double[][] columns, double[] centre) {
        return IntStream.range(0, centre.length)
                .mapToObj(j -> Vectors.shifted(columns[j], centre[j], 1))
                .toArray(double[][]::new);
    }
}

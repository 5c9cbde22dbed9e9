package org.approxbayes.estimators.internal.method.score;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.TreeMap;
import org.approxbayes.api.Kernel;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Space;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Table;

/** A space with the distance of every row, and its windows, each cut from the next larger one. */
final class Distances {
    final Space space;
    final double[] squares;
    /** The number of rows at a finite distance. */
    final int finite;

    private final TreeMap<Integer, int[]> nearest = new TreeMap<>();
    private final Memo<Integer, Window> windows = new Memo<>();

    Distances(Space space) {
        this.space = space;
        this.squares = space.squaredDistances();
        int[] rows = Vectors.where(squares.length, i -> squares[i] < Double.POSITIVE_INFINITY);
        this.finite = rows.length;
        nearest.put(finite, rows);
    }

    int dimension() {
        return space.dimension();
    }

    /** The {@code count} nearest rows and their ties, ascending. */
    synchronized int[] nearest(int count) {
        Map.Entry<Integer, int[]> larger = requireNonNull(nearest.ceilingEntry(Math.min(count, finite)));
        if (larger.getKey() > count) {
            int[] pool = larger.getKey() > 4 * count ? nearest(4 * count) : larger.getValue();
            nearest.put(
                    count,
                    Vectors.gather(
                            pool,
                            Window.nearest(Vectors.gather(squares, pool), count, Kernels.UNIFORM, i -> 1)
                                    .rows()));
        }
        return requireNonNull(nearest.get(Math.min(count, finite)));
    }

    /** Under the run's kernel; a count of 0 stands for the window that the user set. */
    Window window(Problem problem, int count) {
        Kernel kernel = problem.method().kernel();
        Table table = problem.table();
        return windows.get(count, () -> {
            if (count == 0) {
                return problem.window(squares, kernel, table::weight);
            }
            int[] pool = nearest(count);
            Window window = Window.nearest(Vectors.gather(squares, pool), count, kernel, i -> table.weight(pool[i]));
            return window.widened()
                    ? Window.nearest(squares, count, kernel, table::weight)
                    : new Window(Vectors.gather(pool, window.rows()), window.weights(), window.radius(), false);
        });
    }
}

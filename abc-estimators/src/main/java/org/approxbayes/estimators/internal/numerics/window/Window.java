package org.approxbayes.estimators.internal.numerics.window;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Kernel;
import org.approxbayes.support.internal.Vectors;

/**
 * The rows near the observation.
 *
 * @param rows their positions, ascending
 * @param weights kernel weight times importance weight
 * @param radius b, the distance at which the window ends
 * @param widened whether ties at the edge left so few rows with weight that the edge was moved out
 */
public record Window(int[] rows, double[] weights, double radius, boolean widened) {
    /** Squared distances this close are equal: rounding must not decide which of two tied rows is kept. */
    private static final double TIE = 1e-10;

    /** If ties leave fewer rows than this with any weight, no fit is possible. */
    private static final int FEWEST_INSIDE = 10;
    /** Enough to bound a window's edge to within a small multiple of its size. */
    private static final int PROBES = 2048;

    /** The {@code count} nearest rows, with all that tie with the last; fewer if fewer are at a finite distance. */
    public static Window nearest(double[] squares, int count, Kernel kernel, IntToDoubleFunction importance) {
        // A short list of distances, all finite, needs no narrowing down first.
        int[] candidates = squares.length <= PROBES && Vectors.max(squares) < Double.POSITIVE_INFINITY
                ? null
                : candidates(squares, count);
        double[] near = candidates == null ? squares : Vectors.gather(squares, candidates);
        if (near.length == 0) {
            return new Window(new int[0], near, 0, false);
        }
        int kept = Math.min(count, near.length);
        double edge = Vectors.select(near.clone(), kept - 1);
        int[] chosen = below(near, edge * (1 + TIE));
        int[] rows = candidates == null ? chosen : Vectors.gather(candidates, chosen);
        int inside = 0;
        for (int row : rows) {
            inside += squares[row] < edge * (1 - TIE) ? 1 : 0;
        }
        if (edge > 0 && inside < Math.min(FEWEST_INSIDE, (kept + 1) / 2) && kernel.weight(1) <= 0) {
            double next = Arrays.stream(squares)
                    .filter(x -> x > edge * (1 + TIE) && Double.isFinite(x))
                    .min()
                    .orElse(2 * edge);
            return weighted(squares, rows, next, kernel, importance, true);
        }
        return weighted(squares, rows, edge, kernel, importance, false);
    }

    /** All rows within a fixed distance. */
    public static Window within(double[] squares, double radius, Kernel kernel, IntToDoubleFunction importance) {
        return weighted(
                squares,
                Vectors.where(squares.length, i -> squares[i] <= radius * radius),
                radius * radius,
                kernel,
                importance,
                false);
    }

    /** A superset of the nearest rows, cut at a bound read from a few probes so that selection sees few rows. */
    private static int[] candidates(double[] squares, int count) {
        if (squares.length > 8 * PROBES && count < squares.length / 4) {
            double expected = (double) count * PROBES / squares.length;
            double bound = Vectors.select(Vectors.gather(squares, Vectors.spaced(squares.length, PROBES)), (int)
                    (expected + 4 * Math.sqrt(expected) + 4));
            int[] rows = below(squares, Math.min(bound * (1 + 2 * TIE), Double.MAX_VALUE));
            if (Arrays.stream(rows).filter(row -> squares[row] <= bound).count() >= count) {
                return rows;
            }
        }
        return below(squares, Double.MAX_VALUE);
    }

    private static int[] below(double[] squares, double bound) {
        int[] rows = new int[Math.min(squares.length, PROBES)];
        int size = 0;
        if (squares.length <= PROBES) {
            // Many of a short list pass, in no order, so a branch would often be mispredicted. The sign bit needs none.
            for (int i = 0; i < squares.length; i++) {
                rows[size] = i;
                size += 1 - (int) (Double.doubleToRawLongBits(bound - squares[i]) >>> 63);
            }
            return Arrays.copyOf(rows, size);
        }
        for (int i = 0; i < squares.length; i++) {
            if (squares[i] <= bound) {
                if (size == rows.length) {
                    rows = Arrays.copyOf(rows, (int) Math.min(squares.length, 4L * size));
                }
                rows[size++] = i;
            }
        }
        return Arrays.copyOf(rows, size);
    }

    private static Window weighted(
            double[] squares, int[] rows, double edge, Kernel kernel, IntToDoubleFunction importance, boolean widened) {
        double[] weights = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            double square = squares[rows[i]];
            double weight = kernel.weight(edge == 0 ? 0 : square >= edge * (1 - TIE) ? 1 : Math.sqrt(square / edge));
            if (!(weight >= 0 && weight < Double.POSITIVE_INFINITY)) {
                throw new InputException("the kernel \"" + kernel.name() + "\" gave the weight " + weight
                        + ". Weights must be finite and not negative.");
            }
            weights[i] = weight * importance.applyAsDouble(rows[i]);
        }
        return new Window(rows, weights, Math.sqrt(edge), widened);
    }

    public int size() {
        return rows.length;
    }

    /** The number of rows with any weight. */
    public int weighty() {
        return (int) Arrays.stream(weights).filter(w -> w > 0).count();
    }

    /** The rows at these positions in the window. */
    public Window subset(int[] positions) {
        return new Window(Vectors.gather(rows, positions), Vectors.gather(weights, positions), radius, widened);
    }
}

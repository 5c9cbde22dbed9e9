package org.approxbayes.estimators.internal.numerics.window;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.approxbayes.api.Kernel;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** A spatial index for asking, of many rows in turn, which rows are nearest. */
public final class KdTree {
    /** Scanning a leaf is a tight loop, and cheaper than descending further. */
    private static final int LEAF = 48;

    /** {@code [coordinate][slot]}, with the points in tree order so that a leaf is one stretch of each column. */
    private final double[][] columns;

    private final int[] points;
    private final Node root;

    private record Node(
            int from,
            int to,
            double[] low,
            double[] high,
            @Nullable Node left,
            @Nullable Node right) {}

    public KdTree(double[][] coordinates) {
        points = Vectors.range(coordinates[0].length);
        root = build(coordinates, 0, points.length);
        columns = Vectors.gather(coordinates, points);
    }

    private Node build(double[][] coordinates, int from, int to) {
        int[] own = Arrays.copyOfRange(points, from, to);
        double[][] values = Vectors.gather(coordinates, own);
        double[] low = Arrays.stream(values).mapToDouble(Vectors::min).toArray();
        double[] high = Arrays.stream(values).mapToDouble(Vectors::max).toArray();
        int widest = Vectors.order(Vectors.minus(low, high))[0];
        if (to - from <= LEAF || low[widest] == high[widest]) {
            return new Node(from, to, low, high, null, null);
        }
        double median = Vectors.select(values[widest].clone(), own.length / 2);
        int lower = from;
        int upper = to;
        for (int i = 0; i < own.length; i++) {
            boolean left = median > low[widest] ? values[widest][i] < median : values[widest][i] <= median;
            points[left ? lower++ : --upper] = own[i];
        }
        return new Node(from, to, low, high, build(coordinates, from, lower), build(coordinates, lower, to));
    }

    /** The point in each slot. Neighbouring slots are close in space, so queries in this order are quickest. */
    public int[] points() {
        return points;
    }

    /** A cursor for one thread. */
    public Search search() {
        return new Search();
    }

    /** Finds windows. Each query starts from the radius of the one before. */
    public final class Search {
        private final double[] scratch = new double[points.length];
        private final int[] found = new int[points.length];
        private final double[] squares = new double[points.length];
        private int size;
        private double lastRadius = Double.POSITIVE_INFINITY;

        /** The window of {@code count} other points around the one in a slot; its rows are points, in no order. */
        public Window around(int slot, int count, Kernel kernel, @Nullable IntToDoubleFunction importance) {
            double[] centre = Vectors.row(columns, slot);
            for (double radius = 1.06 * lastRadius; ; radius = radius > 0 ? 1.25 * radius : Double.POSITIVE_INFINITY) {
                size = 0;
                collect(root, centre, radius * radius, slot);
                boolean all = size == points.length - 1;
                if (size > count || all) {
                    Window window = Window.nearest(
                            Arrays.copyOf(squares, size),
                            count,
                            kernel,
                            importance == null ? i -> 1 : i -> importance.applyAsDouble(found[i]));
                    // Ties at the edge, or the next distance beyond it, may lie outside the radius searched.
                    if (all
                            || window.radius() == 0
                            || (window.size() < size && window.radius() * (1 + 1e-9) < radius)) {
                        lastRadius = window.radius();
                        return new Window(
                                Vectors.gather(found, window.rows()),
                                window.weights(),
                                window.radius(),
                                window.widened());
                    }
                }
            }
        }

        private void collect(Node node, double[] centre, double bound, int self) {
            double gap = 0;
            for (int j = 0; j < centre.length; j++) {
                double outside = Math.max(0, Math.max(node.low[j] - centre[j], centre[j] - node.high[j]));
                gap += outside * outside;
            }
            if (gap > bound) {
                return;
            }
            if (node.left != null && node.right != null) {
                collect(node.left, centre, bound, self);
                collect(node.right, centre, bound, self);
                return;
            }
            Arrays.fill(scratch, node.from, node.to, 0);
            for (int j = 0; j < centre.length; j++) {
                double[] column = columns[j];
                double at = centre[j];
                for (int i = node.from; i < node.to; i++) {
                    scratch[i] += (column[i] - at) * (column[i] - at);
                }
            }
            int count = size;
            for (int i = node.from; i < node.to; i++) {
                found[count] = points[i];
                squares[count] = scratch[i];
                count += i == self ? 0 : 1 - (int) (Double.doubleToRawLongBits(bound - scratch[i]) >>> 63);
            }
            size = count;
        }
    }
}

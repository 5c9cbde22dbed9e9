package org.approxbayes.estimators.internal.numerics.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A density of decorrelated values with variance 1, cheap enough to fit thousands of times. Each axis is a mixture of
 * a normal and of histograms of several widths. In few dimensions, the most dependent axes are paired and get such
 * histograms in the plane too, which is what shows a thin curve or a sharp peak. The mixtures' shares are those that
 * best predict each value from the others.
 */
public final class QuickDensity {
    /** In SDs. Points beyond are too few for a histogram, and are left to the normal and the Cauchy. */
    private static final double HALF_WIDTH = 5;
    /**
     * Bin widths, times n^(-1/5): near the best for a normal shape, then finer in steps of about three for sharper
     * ones.
     */
    private static final double[] LINE_STEPS = {2.2, 0.9, 0.3};
    /** The same in a plane, times n^(-1/6). */
    private static final double[] PLANE_STEPS = {1.8, 0.8, 0.35};
    /** With more axes, disjoint pairs show too little of the dependence to be worth their cost. */
    private static final int MOST_FOR_PAIRS = 6;

    /** Only three shares are fitted, for which a few hundred points suffice. */
    private static final int TUNING_POINTS = 450;
    /** The score is flat near the best shares, so rough ones do. */
    private static final int ITERATIONS = 8;
    /** The share of a Cauchy mixed in, so that one stray value cannot decide a comparison. */
    private static final double FLOOR = 0.005;

    private final double[][] values;
    private final double[] shares;
    private final int[] tuning;
    private final List<Mixture> lines = new ArrayList<>();
    private final List<Mixture> planes = new ArrayList<>();

    /** Histograms over one axis or two; the first share belongs to the plainer density that they refine. */
    private record Mixture(int[] axes, List<Histogram> histograms, double[] parts) {
        double[] at(double[][] points, double[] plainer) {
            double[] density = Vectors.shifted(plainer, 0, parts[0]);
            for (int h = 0; h < histograms.size(); h++) {
                if (parts[h + 1] > 1e-3) {
                    Vectors.addScaled(density, parts[h + 1], histograms.get(h).at(Vectors.pick(points, axes), null));
                }
            }
            return density;
        }
    }

    /** {@code values} is {@code [axis][point]}, in random order. */
    public QuickDensity(double[][] values, double[] weights) {
        this.values = values;
        this.shares = Vectors.shares(weights);
        this.tuning = Vectors.where(Math.min(TUNING_POINTS, shares.length), i -> shares[i] < 0.5);
        double size = Vectors.effectiveSize(weights);
        double[][] leftOut = new double[values.length][];
        for (int j = 0; j < values.length; j++) {
            leftOut[j] = normal(Vectors.gather(values[j], tuning));
            lines.add(mixture(new int[] {j}, Vectors.shifted(LINE_STEPS, 0, Math.pow(size, -0.2)), leftOut[j]));
        }
        for (int[] pair : pairs()) {
            planes.add(mixture(
                    pair,
                    Vectors.shifted(PLANE_STEPS, 0, Math.pow(size, -1.0 / 6)),
                    Vectors.times(leftOut[pair[0]], leftOut[pair[1]])));
        }
    }

    private static double[] normal(double[] z) {
        double[] density = new double[z.length];
        for (int i = 0; i < z.length; i++) {
            density[i] = (1 - FLOOR) * Math.exp(-z[i] * z[i] / 2) / Math.sqrt(2 * Math.PI)
                    + FLOOR / (Math.PI * (1 + z[i] * z[i]));
        }
        return density;
    }

    /** Finds the shares by EM, and turns {@code plainer} into the mixture's own leave-one-out density. */
    private Mixture mixture(int[] axes, double[] steps, double[] plainer) {
        double[][] own = Vectors.pick(values, axes);
        double[][] points = Vectors.gather(own, tuning);
        double[] weights = Vectors.gather(shares, tuning);
        List<Histogram> histograms = Arrays.stream(steps)
                .mapToObj(step -> new Histogram(own, shares, Math.max(step, 0.03 * axes.length)))
                .toList();
        double[][] densities = Stream.concat(
                        Stream.of(plainer.clone()), histograms.stream().map(histogram -> histogram.at(points, weights)))
                .toArray(double[][]::new);
        double[] parts = Vectors.filled(densities.length, 0.4 / steps.length);
        parts[0] = 0.6;
        double[] ratios = new double[tuning.length];
        for (int iteration = 0; iteration < ITERATIONS && tuning.length > 0; iteration++) {
            double[] mixed = Matrices.times(new double[][] {parts}, densities)[0];
            for (int i = 0; i < ratios.length; i++) {
                ratios[i] = weights[i] / (mixed[i] + 1e-300);
            }
            // Squaring the update speeds EM's slow approach to a share of 0.
            double[] update = Matrices.times(densities, ratios);
            parts = Vectors.times(parts, Vectors.times(update, update));
            parts[0] = Math.max(parts[0], 0.05 * Vectors.sum(parts) + 1e-300);
            parts = Vectors.shares(parts);
        }
        System.arraycopy(Matrices.times(new double[][] {parts}, densities)[0], 0, plainer, 0, plainer.length);
        return new Mixture(axes, histograms, parts);
    }

    /** Disjoint pairs of axes, taken by how well one's size goes with the other's size or value. */
    private List<int[]> pairs() {
        int d = values.length;
        if (d < 3 || d > MOST_FOR_PAIRS) {
            return d == 2 ? List.of(new int[] {0, 1}) : List.of();
        }
        double[][] both = Stream.concat(
                        Arrays.stream(values), Arrays.stream(values).map(z -> Vectors.map(z, Math::abs)))
                .toArray(double[][]::new);
        double[][] c = Matrices.covariance(both, shares);
        BitSet taken = new BitSet();
        List<int[]> pairs = new ArrayList<>();
        IntStream.range(0, d)
                .boxed()
                .flatMap(a -> IntStream.range(0, a).mapToObj(b -> new int[] {b, a}))
                .sorted(Comparator.comparingDouble(p ->
                        -(Math.abs(c[p[0]][d + p[1]]) + Math.abs(c[d + p[0]][p[1]]) + Math.abs(c[d + p[0]][d + p[1]]))))
                .forEachOrdered(pair -> {
                    if (!taken.get(pair[0]) && !taken.get(pair[1])) {
                        Arrays.stream(pair).forEach(taken::set);
                        pairs.add(pair);
                    }
                });
        return pairs;
    }

    /** At each of {@code [axis][point]}. */
    public double[] logDensities(double[][] points) {
        double[][] factors = IntStream.range(0, points.length)
                .mapToObj(j -> lines.get(j).at(points, normal(points[j])))
                .toArray(double[][]::new);
        for (Mixture plane : planes) {
            factors[plane.axes()[0]] =
                    plane.at(points, Vectors.times(factors[plane.axes()[0]], factors[plane.axes()[1]]));
            Arrays.fill(factors[plane.axes()[1]], 1);
        }
        double[] logs = new double[points[0].length];
        for (double[] factor : factors) {
            Vectors.addScaled(logs, 1, Vectors.map(factor, Math::log));
        }
        return logs;
    }

    /** Counts shared linearly between the nearest grid points of a line or a plane, and read back the same way. */
    private static final class Histogram {
        private final double step;
        private final int side;
        private final double[] counts;

        Histogram(double[][] points, double[] shares, double step) {
            this.step = step;
            this.side = (int) (2 * HALF_WIDTH / step) + 2;
            this.counts = new double[points.length == 1 ? 2 * side : side * side];
            for (int i = 0; i < shares.length; i++) {
                double x = position(points, 0, i);
                double y = position(points, 1, i);
                if (x >= 0 && y >= 0) {
                    int cell = side * (int) y + (int) x;
                    double s = x - (int) x;
                    double t = y - (int) y;
                    counts[cell] += shares[i] * (1 - s) * (1 - t);
                    counts[cell + 1] += shares[i] * s * (1 - t);
                    counts[cell + side] += shares[i] * (1 - s) * t;
                    counts[cell + side + 1] += shares[i] * s * t;
                }
            }
        }

        /** In steps from the grid's corner; negative if off the grid, and 0 along an axis that a line lacks. */
        private double position(double[][] points, int axis, int i) {
            return axis >= points.length
                    ? 0
                    : Math.abs(points[axis][i]) < HALF_WIDTH ? (points[axis][i] + HALF_WIDTH) / step : -1;
        }

        /** With {@code own}, the points are among those counted, and each one's share is taken out again. */
        double[] at(double[][] points, double @Nullable [] own) {
            double[] density = new double[points[0].length];
            double area = Math.pow(step, points.length);
            for (int i = 0; i < density.length; i++) {
                double x = position(points, 0, i);
                double y = position(points, 1, i);
                if (x >= 0 && y >= 0) {
                    int cell = side * (int) y + (int) x;
                    double s = x - (int) x;
                    double t = y - (int) y;
                    double sum = (1 - t) * ((1 - s) * counts[cell] + s * counts[cell + 1])
                            + t * ((1 - s) * counts[cell + side] + s * counts[cell + side + 1]);
                    density[i] = (own == null
                                    ? sum
                                    : Math.max(0, sum - own[i] * (1 - 2 * s * (1 - s)) * (1 - 2 * t * (1 - t)))
                                            / (1 - own[i]))
                            / area;
                }
            }
            return density;
        }
    }
}

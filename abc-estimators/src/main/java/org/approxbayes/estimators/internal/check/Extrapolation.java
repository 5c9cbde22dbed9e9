package org.approxbayes.estimators.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;

/**
 * Tells whether the observation lies outside the cloud of simulations. Inside each statistic's range, it can still be
 * beyond the edge of its neighbours or in a hole among them. Either must also be starker than for every one of some
 * hundreds of nearby rows, which keeps false alarms rare whatever the shape and dimension of the cloud.
 */
final class Extrapolation {
    static final String CODE = "observed-outside-simulations";
    private static final String CONSEQUENCE =
            " The posterior is an extrapolation and should not be trusted. Check the data and their units, widen the prior, or change the model.";
    /** An ordinary observation is more extreme than this many nearby rows about once in as many runs. */
    private static final int REFERENCES = 300;
    /** With more statistics, a local covariance costs too much and says too little. */
    private static final int MOST_FOR_EDGE = 150;

    /** The distance to the fifth neighbour is far steadier than that to the first, and still local. */
    private static final int RING = 5;
    /**
     * A gap under three times the neighbours' own spacing is no hole, however rare: interpolation across it is safe.
     */
    private static final double HOLE = 3;

    private Extrapolation() {}

    static Optional<Warning> check(Neighbours neighbours, Observation observation) {
        Table table = neighbours.cloud().table();
        double[] observed = observation.in(table.statistics());
        List<String> beyond = new ArrayList<>();
        for (int j = 0; j < observed.length; j++) {
            beyondRange(table.statistics().get(j), table.columns()[j], observed[j])
                    .ifPresent(beyond::add);
            for (int i = 0; i < j; i++) {
                if (Math.abs(observed[i] - observed[j]) > 1e-6 * Math.abs(observed[j])
                        && Arrays.equals(table.columns()[i], table.columns()[j])) {
                    beyond.add(table.statistics().get(j) + " differs from "
                            + table.statistics().get(i) + ", which it equals in every row");
                }
            }
        }
        if (!beyond.isEmpty()) {
            return Optional.of(new Warning(
                    CODE,
                    "The observation is outside the range of the simulations: " + Names.list(beyond) + "."
                            + CONSEQUENCE));
        }
        double[][] distinct = distinctWithOrigin(neighbours.coordinates());
        // Ranks undo heavy tails, which hide an edge; the plain scale keeps the width of a gap.
        if (distinct[0].length > 4 * (observed.length + RING)
                && (apart(distinct)
                        || apart(Arrays.stream(distinct)
                                .map(Extrapolation::ranks)
                                .toArray(double[][]::new)))) {
            return Optional.of(new Warning(
                    CODE,
                    "Each observed statistic is within its simulated range, but no simulation comes near them together."
                            + CONSEQUENCE));
        }
        return Optional.empty();
    }

    private static Optional<String> beyondRange(String name, double[] column, double observed) {
        double min = Double.POSITIVE_INFINITY;
        double max = Double.NEGATIVE_INFINITY;
        // The first few rows usually show that it lies between them.
        for (int i = 0; i < column.length && !(min <= observed && observed <= max); i++) {
            min = Math.min(min, column[i]);
            max = Math.max(max, column[i]);
        }
        double rounding = 1e-9 * (max > min ? Math.min(max - min, Math.abs(observed)) : Math.abs(max));
        return observed < min - rounding || observed > max + rounding
                ? Optional.of(name + " = " + Numbers.show(observed) + " (simulated: " + Numbers.show(min) + " to "
                        + Numbers.show(max) + ")")
                : Optional.empty();
    }

    /** The observation first, then each different point once; just the observation if some row matches it. */
    private static double[][] distinctWithOrigin(double[][] coordinates) {
        Set<List<Double>> seen = new HashSet<>();
        double[][] points = Stream.concat(
                        Stream.of(new double[][] {new double[coordinates.length]}),
                        Arrays.stream(Vectors.transpose(coordinates)))
                .filter(point -> seen.add(Arrays.stream(point)
                        .map(x -> Math.rint(x * 1e9) + 0.0)
                        .boxed()
                        .toList()))
                .toArray(double[][]::new);
        boolean matched = coordinates[0].length > 0
                && Arrays.stream(Vectors.row(coordinates, 0)).allMatch(x -> Math.abs(x) < 1e-9);
        return Vectors.transpose(matched ? Arrays.copyOf(points, 1) : points);
    }

    private static double[] ranks(double[] column) {
        double[] sorted = Arrays.stream(column).sorted().toArray();
        return Vectors.map(
                column,
                x -> (Vectors.lowerBound(sorted, x - 1e-9) + Vectors.lowerBound(sorted, x + 1e-9))
                        / (double) sorted.length);
    }

    private static boolean apart(double[][] points) {
        return (points.length <= MOST_FOR_EDGE && mostExtreme(points, 1, Extrapolation::edge))
                || mostExtreme(points, HOLE, Extrapolation::hole);
    }

    private static boolean mostExtreme(
            double[][] points, double floor, ToDoubleBiFunction<double[][], Integer> measure) {
        double own = measure.applyAsDouble(points, 0);
        int references = points.length > 60 ? REFERENCES / 3 : REFERENCES;
        return own > floor
                && Arrays.stream(Vectors.spaced(points[0].length - 1, references))
                        .allMatch(i -> measure.applyAsDouble(points, i + 1) < own);
    }

    /** The Mahalanobis distance of a point from its neighbours, over the largest of their own. */
    private static double edge(double[][] points, int point) {
        int[] near = nearest(points, point, Math.max(60, 6 * points.length)).rows();
        double[][] local = Vectors.gather(points, near);
        double[] ones = Vectors.filled(near.length, 1);
        Matrices.Eigen shape = Matrices.eigen(Matrices.covariance(local, ones));
        // The floor lets an observation that was rounded lie a little off an exact relation.
        double[][] whitening = shape.function(v -> 1 / Math.sqrt(Math.max(v, 0) + 1e-4 * shape.values()[0] + 1e-300));
        double[][] centred = IntStream.range(0, points.length)
                .mapToObj(j -> Vectors.shifted(
                        DoubleStream.concat(Arrays.stream(local[j]), DoubleStream.of(points[j][point]))
                                .toArray(),
                        Vectors.mean(local[j]),
                        1))
                .toArray(double[][]::new);
        double[] squares = Arrays.stream(Vectors.transpose(Matrices.times(whitening, centred)))
                .mapToDouble(z -> Vectors.dot(z, z))
                .toArray();
        return squares[near.length] / Vectors.max(Arrays.copyOf(squares, near.length));
    }

    /** The distance to a point's fifth neighbour, over the same for those neighbours. */
    private static double hole(double[][] points, int point) {
        Window ring = nearest(points, point, RING);
        return ring.radius()
                / Arrays.stream(ring.rows())
                        .limit(2 * RING)
                        .mapToDouble(i -> nearest(points, i, RING).radius())
                        .average()
                        .orElse(1);
    }

    /** Never the point itself, nor the observation. */
    private static Window nearest(double[][] points, int point, int count) {
        double[] squares = Vectors.squaredDistances(points, Vectors.row(points, point));
        squares[point] = Double.POSITIVE_INFINITY;
        squares[0] = Double.POSITIVE_INFINITY;
        return Window.nearest(squares, count, Kernels.UNIFORM, row -> 1);
    }
}

package org.approxbayes.estimators.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.numerics.algebra.LeastSquares;
import org.approxbayes.estimators.internal.numerics.window.Cloud;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Space;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Observation;

/** The rows nearest to the observation, untransformed, in order of distance. */
public record Neighbours(Cloud cloud, double[] observed, double[][] coordinates) {
    /** Several times the reference rows of the extrapolation check, so that each has its own neighbours here. */
    private static final int COUNT = 2000;
    /** The check costs the square of the number of statistics for each row. */
    private static final int MOST_FOR_COLLINEAR = 500;

    /** What is amiss with an observation among the rows of a cloud, which should be scaled by the MAD. */
    public static List<Warning> warnings(Cloud cloud, Observation observation) {
        Neighbours neighbours = of(cloud, observation.in(cloud.names()));
        return Stream.concat(Extrapolation.check(neighbours, observation).stream(), neighbours.collinear().stream())
                .toList();
    }

    /** How many are looked at. */
    public static int count(int statistics) {
        return Math.max(COUNT, 5 * statistics);
    }

    private static Neighbours of(Cloud cloud, double[] observed) {
        Space space = cloud.plain(observed);
        double[] squares = space.squaredDistances();
        int count = count(observed.length);
        int[] rows = Window.nearest(squares, count, Kernels.UNIFORM, row -> 1).rows();
        int[] canonical = Vectors.gather(
                rows,
                Vectors.order(Arrays.stream(rows)
                        .mapToDouble(row -> (double) cloud.table().fingerprint(row))
                        .toArray()));
        int[] sorted = Vectors.gather(canonical, Vectors.order(Vectors.gather(squares, canonical)));
        return new Neighbours(
                cloud, observed, space.coordinates(Arrays.copyOf(sorted, Math.min(count, sorted.length))));
    }

    private Optional<Warning> collinear() {
        int rows = coordinates[0].length;
        if (rows <= coordinates.length + 1 || coordinates.length > MOST_FOR_COLLINEAR) {
            return Optional.empty();
        }
        List<String> names = new ArrayList<>();
        double[] ones = Vectors.filled(rows, 1);
        for (int j : new LeastSquares(coordinates, ones, 0).collinear()) {
            double[] slopes = names.size() < 12
                    ? new LeastSquares(Arrays.copyOf(coordinates, j), ones, 0)
                            .solve(coordinates[j])
                            .slopes()
                    : new double[0];
            List<String> from = IntStream.range(0, slopes.length)
                    .filter(i -> Math.abs(slopes[i]) * Vectors.sd(coordinates[i]) > 1e-4 * Vectors.sd(coordinates[j]))
                    .mapToObj(cloud.names()::get)
                    .toList();
            names.add(cloud.names().get(j) + " (from " + Names.list(from) + ")");
        }
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(new Warning(
                        "collinear-statistics",
                        "These follow linearly from other statistics, and are left out of the regression though they count in the distance: "
                                + names.stream().limit(12).collect(Collectors.joining(", "))
                                + (names.size() > 12 ? " and more." : ".")));
    }
}

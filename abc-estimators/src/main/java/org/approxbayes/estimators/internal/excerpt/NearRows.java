package org.approxbayes.estimators.internal.excerpt;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.scan.Chunk;
import org.approxbayes.tables.internal.scan.Feature;
import org.approxbayes.tables.internal.scan.Gatherer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the rows nearest to one observation, in each of several spaces.
 *
 * @param coordinates all that any of the spaces uses
 */
record NearRows(List<Coordinate> coordinates, List<Search> searches) implements Gatherer {
    /** A feature, less the observation's value, times a factor. */
    record Coordinate(Feature feature, double centre, double factor) implements Serializable {
        double[] of(Chunk chunk, int @Nullable [] rows) {
            double[] values = chunk.values(feature);
            return Vectors.shifted(rows == null ? values : Vectors.gather(values, rows), centre, factor);
        }
    }

    /**
     * One space.
     *
     * @param used its positions among the coordinates, one for each statistic
     * @param matrix what they are multiplied by, if anything
     */
    record Search(int[] used, double @Nullable [][] matrix, Lowest lowest) implements Serializable {
        Search with(Lowest other) {
            return new Search(used, matrix, other);
        }
    }

    @Override
    public void add(Chunk chunk) {
        int[] rows = candidates(chunk);
        if (rows != null && rows.length == 0) {
            return;
        }
        double[][] all = coordinates.stream().map(each -> each.of(chunk, rows)).toArray(double[][]::new);
        for (Search search : searches) {
            double[][] own = Vectors.pick(all, search.used());
            double[][] mapped = search.matrix() == null ? own : Matrices.times(search.matrix(), own);
            search.lowest().offer(Vectors.squaredDistances(mapped, new double[mapped.length]), rows, chunk);
        }
    }

    /** No space puts a row nearer than the least of each statistic's coordinates do. Null for all rows. */
    private int @Nullable [] candidates(Chunk chunk) {
        if (searches.stream().anyMatch(search -> search.matrix() != null)) {
            return null;
        }
        double[] sums = new double[chunk.rows()];
        for (List<Coordinate> alike : coordinates.stream()
                .collect(
                        Collectors.groupingBy(each -> each.feature().column(), LinkedHashMap::new, Collectors.toList()))
                .values()) {
            if (alike.size() == 1) {
                addSquares(
                        sums,
                        chunk.values(alike.get(0).feature()),
                        alike.get(0).centre(),
                        alike.get(0).factor());
                continue;
            }
            double[] least = Vectors.filled(sums.length, Double.POSITIVE_INFINITY);
            for (Coordinate each : alike) {
                double[] values = each.of(chunk, null);
                for (int i = 0; i < least.length; i++) {
                    least[i] = Math.min(least[i], Math.abs(values[i]));
                }
            }
            addSquares(sums, least, 0, 1);
        }
        // The order of the terms may differ from a space's own.
        double bound = searches.stream()
                        .mapToDouble(search -> search.lowest().bound())
                        .max()
                        .orElseThrow()
                * (1 + 1e-12);
        return Vectors.where(sums.length, i -> sums[i] <= bound);
    }

    private static void addSquares(double[] sums, double[] values, double centre, double factor) {
        for (int i = 0; i < sums.length; i++) {
            double z = (values[i] - centre) * factor;
            sums[i] += z * z;
        }
    }

    @Override
    public Gatherer blank() {
        return new NearRows(
                coordinates,
                searches.stream()
                        .map(search -> search.with(search.lowest().blank()))
                        .toList());
    }

    @Override
    public void merge(Gatherer other) {
        for (int s = 0; s < searches.size(); s++) {
            searches.get(s).lowest().merge(((NearRows) other).searches.get(s).lowest());
        }
    }
}

package org.approxbayes.epi.internal.course;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Chart;

/**
 * Quantiles of many paths at each point.
 *
 * @param quantiles {@code [level][point]}, NaN where no path has a value
 */
record Bands(double[] means, double[][] quantiles) {
    private static final double[] LEVELS = {0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975};

    /** Of {@link #cells}. */
    static final List<String> HEADER = List.of("mean", "2.5%", "5%", "25%", "median", "75%", "95%", "97.5%");

    /** Each path has NaN where it says nothing. */
    static Bands of(List<double[]> paths, int points) {
        double[] means = new double[points];
        double[][] quantiles = new double[LEVELS.length][points];
        for (int point = 0; point < points; point++) {
            int at = point;
            double[] sorted = paths.stream()
                    .mapToDouble(path -> path[at])
                    .filter(x -> !Double.isNaN(x))
                    .sorted()
                    .toArray();
            means[point] = Arrays.stream(sorted).average().orElse(Double.NaN);
            for (int k = 0; k < LEVELS.length; k++) {
                quantiles[k][point] = sorted.length == 0 ? Double.NaN : sorted[(int) (LEVELS[k] * sorted.length)];
            }
        }
        return new Bands(means, quantiles);
    }

    Stream<Double> cells(int point) {
        return Stream.concat(Stream.of(means[point]), Arrays.stream(quantiles).map(level -> level[point]));
    }

    /** How many of the values lie outside the 95% band, where {@code counted} has one. */
    long outside(double[] values, double[] counted) {
        return IntStream.range(0, counted.length)
                .filter(i -> !Double.isNaN(counted[i])
                        && (values[i] < quantiles[0][i] || values[i] > quantiles[LEVELS.length - 1][i]))
                .count();
    }

    /** Draws the points from {@code from} and before {@code to}. */
    Chart onto(Chart chart, String label, int colour, double[] times, int from, int to) {
        UnaryOperator<double[]> part = values -> Arrays.copyOfRange(values, from, to);
        double[] x = part.apply(times);
        return chart.band(label, colour, x, part.apply(quantiles[0]), part.apply(quantiles[LEVELS.length - 1]))
                .band("", colour, x, part.apply(quantiles[2]), part.apply(quantiles[4]))
                .line("", colour, x, part.apply(quantiles[3]));
    }
}

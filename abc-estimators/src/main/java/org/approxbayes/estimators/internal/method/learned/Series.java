package org.approxbayes.estimators.internal.method.learned;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.numerics.coding.Warp;
import org.approxbayes.support.internal.Vectors;

/**
 * Statistics whose names differ only in a final number, as x1 to x100, are taken for a series or a sample. A dense network
 * would need far more rows than a table has to find out that the same thing matters at every position, so it is also given
 * features that are pooled over the positions.
 */
final class Series {
    /** A shorter series gives too rough an autocorrelation, and a network can take it as it is. */
    private static final int SHORTEST = 16;

    private static final int LAGS = 5;
    private static final double[] LEVELS = {0, 0.05, 0.15, 0.35, 0.65, 0.85, 0.95, 1};

    /** The series' common warp is fitted to this many rows. */
    private static final int WARP_ROWS = 300;

    private static final Pattern NUMBERED = Pattern.compile("(.*?)(\\d{1,9})(\\D?)");

    private final int[] members;
    private final DoubleUnaryOperator warp;

    private Series(int[] members, double[][] columns) {
        this.members = members;
        double[] pooled = Arrays.stream(members)
                .mapToObj(j -> Arrays.stream(columns[j]).limit(WARP_ROWS))
                .flatMapToDouble(values -> values)
                .toArray();
        // Values of either sign add up, and bending them would blur their correlations. Sizes and counts often
        // multiply.
        warp = Vectors.min(pooled) < 0 ? x -> x : Warp.fit(pooled, Vectors.filled(pooled.length, 1));
    }

    static List<Series> among(List<String> names, double[][] columns) {
        Map<String, Map<Integer, Integer>> stems = new TreeMap<>();
        for (int j = 0; j < names.size(); j++) {
            Matcher name = NUMBERED.matcher(names.get(j));
            if (name.matches()) {
                stems.computeIfAbsent(name.group(1), stem -> new TreeMap<>()).put(Integer.valueOf(name.group(2)), j);
            }
        }
        return stems.values().stream()
                .filter(stem -> stem.size() >= SHORTEST)
                .map(stem -> new Series(
                        stem.values().stream().mapToInt(Integer::intValue).toArray(), columns))
                .toList();
    }

    /** {@code [feature][point]}, from {@code [statistic][point]}. */
    double[][] features(double[][] columns) {
        double[][] own = Vectors.pick(columns, members);
        return Vectors.transpose(IntStream.range(0, own[0].length)
                .mapToObj(i -> features(Vectors.map(Vectors.row(own, i), warp)))
                .toArray(double[][]::new));
    }

    /** Measures of centre and spread, and of shape and dependence once those are taken out: low powers, autocorrelations and quantiles. */
    private static double[] features(double[] x) {
        double mean = Vectors.mean(x);
        double sd = Vectors.sd(x);
        double[] e = Vectors.shifted(x, mean, sd > 1e-12 ? 1 / sd : 0);
        double[] squares = Vectors.times(e, e);
        double[] sizes = Vectors.map(e, Math::abs);
        double[] steps = new double[x.length - 1];
        Arrays.setAll(steps, t -> Math.abs(e[t + 1] - e[t]));
        DoubleStream.Builder features = DoubleStream.builder()
                .add(mean)
                .add(sd)
                .add(Vectors.mean(sizes))
                .add(Vectors.mean(steps))
                .add(lagged(e, squares, 0))
                .add(lagged(e, squares, 1))
                .add(lagged(squares, e, 1))
                .add(lagged(sizes, sizes, 1));
        for (int lag = 1; lag <= LAGS; lag++) {
            features.add(lagged(e, e, lag));
        }
        Arrays.sort(x);
        DoubleUnaryOperator quantile = level -> {
            double at = level * (x.length - 1);
            int below = Math.min((int) at, x.length - 2);
            return x[below] + (at - below) * (x[below + 1] - x[below]);
        };
        double median = quantile.applyAsDouble(0.5);
        double quartiles = quantile.applyAsDouble(0.75) - quantile.applyAsDouble(0.25);
        double spread = quartiles > 0 ? quartiles : sd;
        features.add(median)
                .add(quartiles)
                .add(Vectors.mean(Arrays.copyOfRange(x, x.length / 5, x.length - x.length / 5)));
        for (double level : LEVELS) {
            features.add(spread > 1e-12 ? (quantile.applyAsDouble(level) - median) / spread : 0);
        }
        return features.build().toArray();
    }

    private static double lagged(double[] a, double[] b, int lag) {
        double sum = 0;
        for (int t = lag; t < a.length; t++) {
            sum += a[t - lag] * b[t];
        }
        return sum / (a.length - lag);
    }
}

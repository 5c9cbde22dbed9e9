package org.approxbayes.report.internal.figure;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Vectors;

/** One axis of a figure: its title, range and ticks. */
public record PlotAxis(String title, double low, double high, boolean log) {
    private static final double MARGIN = 0.04;

    public PlotAxis {
        if (!(high > low)) {
            double pad = low == 0 ? 1 : Math.abs(low) / 2;
            high = low + pad;
            low -= pad;
        }
    }

    /** An axis that shows all the finite values, with a margin. */
    public static PlotAxis around(String title, boolean log, double... values) {
        double[] shown = Arrays.stream(values)
                .filter(x -> Double.isFinite(x) && (!log || x > 0))
                .map(x -> log ? Math.log(x) : x)
                .toArray();
        if (shown.length == 0) {
            return new PlotAxis(title, 0, 1, false);
        }
        double pad = MARGIN * (Vectors.max(shown) - Vectors.min(shown));
        double low = Vectors.min(shown) - pad;
        double high = Vectors.max(shown) + pad;
        return new PlotAxis(title, log ? Math.exp(low) : low, log ? Math.exp(high) : high, log);
    }

    /** An axis for a cloud of values and one that must show. It is logarithmic if they are positive and skewed. */
    public static PlotAxis robust(String title, double[] values, double included) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        double low = sorted[(int) (0.005 * sorted.length)];
        double high = sorted[(int) (0.995 * sorted.length)];
        double median = sorted[sorted.length / 2];
        if (low > 0 && included > 0 && high - median > 5 * (median - low)) {
            return around(title, true, low, high, included);
        }
        double reach = 4 * (sorted[3 * sorted.length / 4] - sorted[sorted.length / 4]);
        return reach > 0
                ? around(title, false, Math.max(low, median - reach), Math.min(high, median + reach), included)
                : around(title, false, low, high, included);
    }

    /** From 0 at the low end to 1 at the high end. */
    public double fraction(double x) {
        return log ? Math.log(x / low) / Math.log(high / low) : (x - low) / (high - low);
    }

    public double at(double fraction) {
        return log ? low * Math.pow(high / low, fraction) : low + (high - low) * fraction;
    }

    double[] ticks() {
        if (log && high / low >= 4) {
            int first = (int) Math.floor(Math.log10(low));
            int last = (int) Math.ceil(Math.log10(high));
            int every = 1 + (last - first) / 7;
            double[] steps = high / low < 60
                    ? new double[] {1, 2, 5}
                    : high / low < 600 ? new double[] {1, 3} : new double[] {1};
            return IntStream.rangeClosed(first, last)
                    .filter(e -> e % every == 0)
                    .boxed()
                    .flatMapToDouble(e -> Arrays.stream(steps).map(s -> s * Math.pow(10, e)))
                    .filter(x -> x >= low && x <= high)
                    .toArray();
        }
        double rough = (high - low) / 7;
        double unit = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = unit
                * DoubleStream.of(1, 2, 5)
                        .filter(s -> s * unit >= rough)
                        .findFirst()
                        .orElse(10);
        double first = Math.ceil(low / step);
        return IntStream.range(0, 8)
                .mapToDouble(i -> (first + i) * step + 0.0)
                .filter(x -> x <= high)
                .toArray();
    }
}

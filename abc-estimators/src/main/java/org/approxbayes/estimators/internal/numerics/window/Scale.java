package org.approxbayes.estimators.internal.numerics.window;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.approxbayes.support.internal.Vectors;

/** How statistics are put on a common footing. Infinite values do not count. */
public enum Scale {
    MAD,
    SD,
    COVARIANCE;

    /** Makes the MAD estimate a normal's SD, so that it can stand beside a fallback to the SD. */
    public static final double NORMAL_MAD = 1.4826;

    /** No distribution in use puts honest values this far beyond its typical one; codes such as 1e30 lie there. */
    public static final double OUTLYING = 1000;
    /** Their median brackets the true one to about 6% of the rows. */
    private static final int PROBES = 4096;
    /** Four standard errors of the median's rank among the probes. */
    private static final int BRACKET = 128;

    /** 0 if the column is constant. */
    public double of(double[] column) {
        double[] values = Double.isFinite(Vectors.sum(column))
                ? column
                : Arrays.stream(column).filter(Double::isFinite).toArray();
        if (values.length < 2) {
            return 0;
        }
        if (this != MAD) {
            return sd(values);
        }
        double median = median(values, 0, false);
        double mad = median(values, median, true);
        if (mad > 0) {
            return NORMAL_MAD * mad;
        }
        // Most values are equal. The SD then stands in, without values so far out that they alone would set it.
        double[] moved = Arrays.stream(values)
                .map(x -> Math.abs(x - median))
                .filter(x -> x > 0)
                .toArray();
        double limit = moved.length == 0 ? 0 : OUTLYING * Vectors.select(moved, (moved.length - 1) / 2);
        return sd(
                Arrays.stream(column).filter(x -> Math.abs(x - median) <= limit).toArray());
    }

    /**
     * The median of the values, or of their distances from a centre. A few probes bracket it, so that one pass without a
     * copy leaves only a sliver to select from. If the bracket misses, all values are taken.
     */
    static double median(double[] values, double centre, boolean distances) {
        DoubleUnaryOperator measure = x -> distances ? Math.abs(x - centre) : x;
        if (values.length > 4 * PROBES) {
            double[] probes = Vectors.map(Vectors.gather(values, Vectors.spaced(values.length, PROBES)), measure);
            double low = Vectors.select(probes, PROBES / 2 - BRACKET);
            double high = Vectors.select(probes, PROBES / 2 + BRACKET);
            double[] sliver = new double[values.length / 8];
            int below = 0;
            int size = 0;
            for (int i = 0; i < values.length && size < sliver.length; i++) {
                double x = distances ? Math.abs(values[i] - centre) : values[i];
                // Sign bits in place of comparisons, whose outcome no processor could predict here.
                int under = (int) (Double.doubleToRawLongBits(x - low + 0.0) >>> 63);
                int over = (int) (Double.doubleToRawLongBits(high - x + 0.0) >>> 63);
                sliver[size] = x;
                below += under;
                size += 1 - (under | over);
            }
            int first = (values.length - 1) / 2 - below;
            int second = values.length / 2 - below;
            if (size < sliver.length && first >= 0 && second < size) {
                double[] inside = Arrays.copyOf(sliver, size);
                return Vectors.select(inside, first) / 2 + Vectors.select(inside, second) / 2;
            }
        }
        return Vectors.median(Vectors.map(values, measure));
    }

    private static double sd(double[] values) {
        return Vectors.min(values) == Vectors.max(values)
                ? 0
                : Vectors.sd(values) * Math.sqrt(values.length / (values.length - 1.0));
    }
}

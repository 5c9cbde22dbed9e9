package org.approxbayes.core.internal.window;

import java.util.Arrays;
import org.approxbayes.core.internal.support.Vectors;

/** How statistics are put on a common footing. Infinite values do not count. */
public enum Scale {
    MAD,
    SD,
    COVARIANCE;

    /** Makes the MAD estimate a normal's SD, so that it can stand beside a fallback to the SD. */
    private static final double NORMAL_MAD = 1.4826;

    private static final double OUTLYING = 1000;

    /** 0 if the column is constant. */
    public double of(double[] column) {
        double[] values = finiteCopy(column);
        if (values.length < 2) {
            return 0;
        }
        if (this != MAD) {
            return sd(values);
        }
        double median = Vectors.median(values);
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.abs(values[i] - median);
        }
        double mad = Vectors.median(values);
        if (mad > 0) {
            return NORMAL_MAD * mad;
        }
        // Most values are equal. The SD then stands in, without values so far out that they alone would set it.
        double[] moved = Arrays.stream(values).filter(x -> x > 0).toArray();
        double limit = moved.length == 0 ? 0 : OUTLYING * Vectors.select(moved, (moved.length - 1) / 2);
        return sd(
                Arrays.stream(column).filter(x -> Math.abs(x - median) <= limit).toArray());
    }

    private static double[] finiteCopy(double[] column) {
        for (double value : column) {
            if (!Double.isFinite(value)) {
                return Arrays.stream(column).filter(Double::isFinite).toArray();
            }
        }
        return column.clone();
    }

    private static double sd(double[] values) {
        return Vectors.min(values) == Vectors.max(values)
                ? 0
                : Vectors.sd(values) * Math.sqrt(values.length / (values.length - 1.0));
    }
}

package org.approxbayes.estimators.internal.numerics.window;

import java.util.function.ToDoubleFunction;
import org.approxbayes.api.Transformation;
import org.jspecify.annotations.Nullable;

/**
 * One statistic under one transformation.
 *
 * @param cached the transformed column, or null if memory is too short to keep it
 * @param scale its spread; NaN if the transformation does not apply to the column
 */
public record Axis(String name, Transformation transformation, double[] raw, double @Nullable [] cached, double scale) {
    static Axis of(
            String name, Transformation transformation, double[] raw, ToDoubleFunction<double[]> scale, boolean cache) {
        if (Transformations.isIdentity(transformation)) {
            return new Axis(name, transformation, raw, raw, scale.applyAsDouble(raw));
        }
        Axis unusable = new Axis(name, transformation, raw, null, Double.NaN);
        double[] values = new double[raw.length];
        for (int i = 0; i < raw.length; i++) {
            values[i] = transformation.apply(raw[i]);
            if (Double.isNaN(values[i])) {
                return unusable;
            }
        }
        return new Axis(name, transformation, raw, cache ? values : null, scale.applyAsDouble(values));
    }

    public boolean usable(double observed) {
        return scale > Double.MIN_NORMAL && Double.isFinite(transformation.apply(observed));
    }

    double at(int row) {
        return cached != null ? cached[row] : transformation.apply(raw[row]);
    }

    /** Subtracts before it scales, so that values equally far on either side tie exactly. */
    void addSquares(double[] sums, int from, int to, double centre) {
        double factor = 1 / scale;
        double[] values = cached;
        if (values == null) {
            for (int i = from; i < to; i++) {
                double z = (at(i) - centre) * factor;
                sums[i] += z * z;
            }
            return;
        }
        for (int i = from; i < to; i++) {
            double z = (values[i] - centre) * factor;
            sums[i] += z * z;
        }
    }
}

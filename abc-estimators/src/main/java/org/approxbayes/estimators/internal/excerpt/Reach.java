package org.approxbayes.estimators.internal.excerpt;

import java.util.function.IntUnaryOperator;
import org.approxbayes.support.internal.Vectors;

/**
 * How far from an observation rows are wanted. Distances are squared.
 *
 * @param window the rows in the window, with all that tie with the last
 * @param radius the window's edge instead, or NaN
 * @param pool the rows that the checks would like to have
 * @param slack the factor by which two distances may be off against each other, while the scales are not yet exact
 */
record Reach(int window, double radius, int pool, double slack) implements Lowest.Rule {
    /** Of a sample's count, so that a bound from it falls short about once in a million times. */
    private static final double ERRORS = 5;

    private static double smallest(double[] keys, int count) {
        return keys.length < count ? Double.POSITIVE_INFINITY : keys[count - 1];
    }

    /** No row beyond this can be in the window. */
    double edge(double[] keys) {
        return slack * (Double.isNaN(radius) ? smallest(keys, window) : radius);
    }

    /** With the next distance beyond the window, to which its edge is moved out if nearly all its rows tie there. */
    @Override
    public double limit(double[] keys) {
        double edge = edge(keys);
        double next = edge == 0 || !Double.isNaN(radius)
                ? edge
                : smallest(keys, Vectors.lowerBound(keys, Math.nextUp(edge)) + 1);
        return slack * Math.max(next, smallest(keys, pool));
    }

    /** What the limit is most unlikely to exceed, given the ascending keys of a sample with this share of all rows. */
    double bound(double[] sample, double share) {
        IntUnaryOperator ample = count -> (int) (count * share + ERRORS * Math.sqrt(count * share) + 2 * ERRORS);
        return slack * new Reach(ample.applyAsInt(window), radius, ample.applyAsInt(pool), slack).limit(sample);
    }
}

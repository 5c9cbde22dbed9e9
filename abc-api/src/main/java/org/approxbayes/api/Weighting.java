package org.approxbayes.api;

import java.util.random.RandomGenerator;

/**
 * An estimator that weighs the rows of the whole table instead of adjusting those of a window, as a forest does. Users
 * choose it with {@code --adjust}.
 */
public interface Weighting extends Extension {
    /** What was learned about one quantity. It serves any number of observations, on any thread. */
    interface Weigher {
        /** A weight for each training row, given one value for each statistic. */
        double[] weights(double[] observed);

        /** The mean squared error of prediction on rows not used to predict themselves; NaN if unknown. */
        default double error() {
            return Double.NaN;
        }

        /** Each statistic's share in the prediction; empty if unknown. */
        default double[] importance() {
            return new double[0];
        }
    }

    /**
     * Learns one quantity. The arrays are shared: do not change them.
     *
     * @param statistics {@code [statistic][row]}, as in the table
     * @param response the quantity in each row
     * @param size how large an ensemble the user asked for with {@code --trees}
     * @param threads how many threads may be used; the result must not depend on it
     */
    Weigher fit(double[][] statistics, double[] response, int size, RandomGenerator random, int threads);
}

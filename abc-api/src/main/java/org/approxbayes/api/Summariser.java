package org.approxbayes.api;

import java.util.List;

/** Learns a few informative summaries from many statistics. The window and the adjustment then use the summaries. */
public interface Summariser extends Extension {
    /** Learned summaries. */
    @FunctionalInterface
    interface Projection {
        /**
         * Maps {@code [statistic][point]} to {@code [summary][point]}, with at least one summary. Distances are taken
         * between summaries as they are, so their scales say how much each matters.
         */
        double[][] apply(double[][] statistics);

        /**
         * How much higher the log score of the rows that were learned from is than that of new rows would be. For a
         * regression it is about the number of fitted coefficients over the number of rows. Selection discounts it.
         */
        default double optimism() {
            return 0;
        }

        /** The statistics by position, from most to least useful, if the method ranks them. */
        default List<Integer> ranking() {
            return List.of();
        }
    }

    /** Learns from rows around the observation. */
    Projection fit(Neighbourhood rows);

    /**
     * Whether automatic selection should fit this once for a table, on rows from all over it and with an arbitrary origin,
     * instead of anew around each observation. It is then tried only on large tables of several statistics.
     */
    default boolean global() {
        return false;
    }

    /** Whether automatic selection tries this summariser. A slow one should say no. */
    default boolean automatic() {
        return true;
    }
}

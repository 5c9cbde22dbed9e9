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

        /** The statistics by position, from most to least useful, if the method ranks them. */
        default List<Integer> ranking() {
            return List.of();
        }
    }

    /** Learns from rows around the observation. */
    Projection fit(Neighbourhood rows);

    /** Whether automatic selection tries this summariser. A slow one should say no. */
    default boolean automatic() {
        return true;
    }
}

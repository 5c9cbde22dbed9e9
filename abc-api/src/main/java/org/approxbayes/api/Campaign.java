package org.approxbayes.api;

import java.util.Optional;
import java.util.random.RandomGenerator;

/** A {@link Sampler}'s view of a run. abc implements this interface; plug-ins only call it. */
public interface Campaign {
    /**
     * The posterior as far as the rows so far tell it. abc implements this interface.
     */
    interface Estimate {
        /** {@code [draw][parameter]}. */
        double[][] parameters();

        /** The weight of each draw. */
        double[] weights();

        /** Whether one regression serves the whole table, so that simulating near the posterior would gain nothing. */
        boolean global();

        /**
         * Whether the draws come from a fitted density, and not from rows in a window, so that a proposal may follow them closely.
         *
         * @since API level 2
         */
        default boolean fitted() {
            return false;
        }
    }

    /** The prior, with the user's replacements. */
    Prior prior();

    /** The observed statistics, in the order in which {@link #simulate} gives them. */
    double[] observed();

    /** The sampler's own generator, fixed by the run's seed. */
    RandomGenerator random();

    /** How many calls of the simulator are left. */
    int remaining();

    /** Fills the whole budget with rows from the prior. Here alone a discarded simulation is drawn again, uncounted. */
    void fillFromPrior();

    /**
     * Simulates once at each of {@code [row][parameter]}, in parallel, and appends the rows to the table. Rows beyond
     * the budget are left out.
     *
     * @return {@code [row][statistic]}; a row that was discarded or failed is empty
     */
    double[][] simulate(double[][] parameters);

    /**
     * Sets the importance weight of every row so far, as the log of prior over proposal up to a constant.
     *
     * @param priorRows how many of the first rows were drawn from the prior; results describe the prior by them
     */
    void weigh(double[] logWeights, int priorRows);

    /**
     * The posterior from the rows as last weighed; empty while too few have data. See {@link
     * PosteriorEstimator#guidesSampling} for which estimator gives it.
     */
    Optional<Estimate> estimate();

    /** Adds a warning to the result. */
    void warn(String code, String message);
}

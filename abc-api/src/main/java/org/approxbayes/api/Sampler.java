package org.approxbayes.api;

/**
 * Decides at which parameters to simulate. It must be a function of its campaign alone: a run resumes by calling it
 * again, and answering from the stored rows for as long as they last.
 */
public interface Sampler extends Extension {
    /** Spends the budget, and weighs the rows unless they all come from the prior. */
    void run(Campaign campaign);

    /** Whether the rows depend on the observation, so that the table serves that observation only. */
    default boolean sequential() {
        return true;
    }

    /**
     * Whether {@link #run} may call {@link Campaign#estimate}, so that the rows can depend on the run's estimator.
     *
     * @since API level 2
     */
    default boolean usesEstimates() {
        return sequential();
    }
}

package org.approxbayes.api;

import java.util.List;

/**
 * A way of estimating a posterior from a table of simulations. It is fitted once, and then answers any number of
 * observations. Users choose it with {@code --recipe}. Implementations are immutable.
 *
 * <p>Beside the constructor without arguments that every extension needs, a class may have one marked
 * {@code jakarta.inject.Inject}. A run then builds it with that, from the run's bindings.
 *
 * @since API level 2
 */
public interface PosteriorEstimator extends Extension {
    /** What was learned from a table. It is asked from many threads at once. */
    @FunctionalInterface
    interface Fit {
        /** The posterior given one value for each of {@link TrainingSet#statistics()}. */
        JointSample answer(double[] observed);
    }

    /** Learns from a table. The result must depend on the table, its generator and the settings alone. */
    Fit fit(TrainingSet table);

    /** What users may set. Each setting becomes a flag and a key of the run file, and is recorded in the result. */
    default List<Setting<?>> settings() {
        return List.of();
    }

    /**
     * This estimator with the given settings. One that has settings returns a new instance.
     *
     * @throws InputException if the settings contradict each other
     */
    default PosteriorEstimator configure(Settings settings) {
        return this;
    }

    /**
     * Refuses, before anything is simulated, settings that do not suit the table to come.
     *
     * @throws InputException if they do not
     */
    default void check(List<String> quantities, List<String> statistics, long rows) {}

    /** Whether {@link #fit} costs far more than an answer. Validation then refits at most five times. */
    default boolean costlyToFit() {
        return true;
    }

    /**
     * Whether a sequential sampler draws its proposals from this estimator's answers, so that the table depends on the
     * estimator and its settings. Otherwise one of abc's standard guides serves the sampler.
     */
    default boolean guidesSampling() {
        return true;
    }
}

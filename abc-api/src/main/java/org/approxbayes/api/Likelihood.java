package org.approxbayes.api;

import java.util.random.RandomGenerator;

/**
 * The density of one observation given the parameters, for a model that knows it or can estimate it without bias, as a particle
 * filter does. It includes the chance that the simulation is not discarded, and all constants, so that models can be compared by
 * it. It is asked from many threads at once.
 *
 * @since API level 2
 */
public interface Likelihood {
    /**
     * One answer.
     *
     * @param log of the density; negative infinity where the simulator would fail
     * @param work about how many nanoseconds it took. Count it, and never time it: it decides how often abc asks, and so the result.
     */
    record Value(double log, double work) {}

    /** The variance of an estimate should fall as one over the {@code effort}, which is at least 1: a number of particles, say. */
    Value at(Parameters parameters, int effort, RandomGenerator random);

    /** Whether {@link #at} gives the density itself, whatever the effort. */
    boolean exact();
}

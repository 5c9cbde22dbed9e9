package org.approxbayes.api;

import java.util.random.RandomGenerator;

/**
 * Weighted rows to learn from, stored by column. The arrays are shared: do not change them. abc implements this
 * interface; plug-ins only call it.
 */
public interface Neighbourhood {
    /** {@code [statistic][row]}: transformed, scaled, and shifted so that the observation is the origin. */
    double[][] statistics();

    /** {@code [quantity][row]}, on the scale on which each is adjusted. */
    double[][] responses();

    /** The weight of each row; some may be 0. */
    double[] weights();

    /** A new generator that depends on the run's seed alone. */
    RandomGenerator random();

    /** Weighted least squares of every response on an intercept and the basis. Collinear terms are left out. */
    Regression leastSquares(Basis basis);
}

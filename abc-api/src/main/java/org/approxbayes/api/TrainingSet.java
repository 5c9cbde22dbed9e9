package org.approxbayes.api;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * A weighted table of simulations, stored by column. All values are finite. The arrays are shared: do not change them.
 * Of a table that is too large for memory, this is a uniform sample, and the result says so. abc implements this interface; plug-ins only call it.
 *
 * @since API level 2
 */
public interface TrainingSet {
    /** What is inferred: parameters, and latent and derived quantities. On a bare table, a support is the column's range. */
    List<Quantity> quantities();

    /** Whether the quantity at this position is known to be a function of the parameters. */
    boolean derived(int quantity);

    /** {@code [quantity][row]}. */
    double[][] values();

    /** The names of the statistics. Those that are constant, or copies of another, are left out. */
    List<String> statistics();

    /** {@code [statistic][row]}, as simulated. */
    double[][] columns();

    /** Each row's importance weight, above 0: the prior's density over that from which it was drawn, up to a constant. */
    double[] weights();

    /**
     * The prior, if the model is at hand and all its parameters are among the quantities, under the same names. The
     * weighted rows follow it only as far as no simulation was discarded or failed.
     */
    Optional<Prior> prior();

    /** A new generator that depends on the run's seed alone. */
    RandomGenerator random();

    /** How many threads may be used; the result must not depend on it. */
    int threads();

    /**
     * Weighted least squares of each of {@code [response][row]} on an intercept and {@code [term][row]}. Collinear terms
     * are left out. The result predicts from the same terms.
     */
    Regression leastSquares(double[][] terms, double[][] responses, double[] weights);
}

package org.approxbayes.core.posterior;

import java.util.List;

/** The posterior given one observation. abc implements this interface; programs only call it. */
public interface Posterior extends Findings {

    /** The names of the parameters, and of the latent and derived quantities. */
    List<String> quantities();

    /** The posterior of one quantity. */
    Marginal marginal(String quantity);

    /**
     * The table rows, from 1, of the joint sample. For a point that a learned estimator drew, it is the row near the observation
     * whose quantities are most like the point's. A plug-in that draws new points gives 0.
     */
    int[] rows();

    /** The weights of the joint sample. */
    double[] weights();

    /** One quantity's values in the joint sample. They agree with its {@link #marginal}. */
    double[] sample(String quantity);

    /** Equally weighted, smoothed draws, as {@code [draw][quantity]}. The run's seed fixes them. */
    double[][] draws(int count);
}

package org.approxbayes.core.posterior;

import java.util.List;

/** How an estimator did on rows held out of its table. abc implements this interface; programs only call it. */
public interface Validation extends Findings {
    /** The quantities that were validated. */
    List<String> quantities();

    /** The root mean squared error of the posterior mean. */
    double rmse(String quantity);

    /** The share of cases in which the central interval held the truth; {@code level} is 0.5, 0.8, 0.9 or 0.95. */
    double coverage(String quantity, double level);

    /** For each case, the posterior probability below the truth. They are uniform if the estimator is calibrated. */
    double[] ranks(String quantity);
}

package org.approxbayes.core.stage;

import java.util.Map;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.core.posterior.Posterior;

/**
 * Looks for reasons to doubt a posterior. The default checks that the observation lies among the simulations, that the
 * model fits it, and that the sample is large enough and inside the support. Warnings about the table's files, and the
 * estimator's own, are shown whatever is bound here.
 *
 * @since API level 2
 */
@FunctionalInterface
public interface Checks {
    /** Checks for one table. */
    @FunctionalInterface
    interface Prepared {
        /** Judges the posterior for one observation, which is given as statistics by name. */
        Verdict check(Map<String, Double> observed, Posterior posterior);
    }

    /** Does, once, what does not depend on the observation. */
    Prepared prepare(TrainingSet table);
}

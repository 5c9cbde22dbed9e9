package org.approxbayes.core.stage;

import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Neighbourhood;

/**
 * Scores one adjustment for the paper's recipe, under {@code cv = "window"}. The default is the leave-one-out error inside
 * the observation's window.
 */
@FunctionalInterface
public interface AdjustmentCriterion {
    /** One score for each response, lower being better. */
    double[] score(Adjustment candidate, Neighbourhood window);
}

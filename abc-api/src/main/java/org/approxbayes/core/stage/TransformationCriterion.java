package org.approxbayes.core.stage;

import org.approxbayes.api.Neighbourhood;

/** Scores one choice of transformations of the statistics. The default is the paper's WSSR. */
@FunctionalInterface
public interface TransformationCriterion {
    /** One score for each response, lower being better, from that choice's own window under a uniform kernel. */
    double[] score(Neighbourhood window);
}

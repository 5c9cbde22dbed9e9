package org.approxbayes.core.posterior;

import java.util.List;

/** The probabilities of several models given one observation. abc implements this interface; programs only call it. */
public interface ModelChoice extends Findings {
    /** The models' names, sorted. */
    List<String> models();

    /** A model's posterior probability. */
    double probability(String model);

    /** How much more probable the observation is under one model than another; infinite if the other has probability 0. */
    double bayesFactor(String model, String against);

    /** How many held-out rows of one model were assigned to another, or to the same. */
    int confusion(String truth, String chosen);

    /** The chance of choosing wrongly, over the models' prior weights, from the held-out rows. */
    double errorRate();
}

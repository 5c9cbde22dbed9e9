package org.approxbayes.estimators.internal.choice;

import java.util.Arrays;
import java.util.List;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Vectors;

/** One way of getting the models' probabilities from a table: a classifier, and the rows that it learns from. */
sealed interface Predictor permits WindowPredictor, TablePredictor {
    /**
     * The answer for one observation.
     *
     * @param errors the Monte Carlo standard errors of the probabilities
     */
    record Answer(double[] probabilities, double[] errors, List<Warning> warnings) {}

    Classifier classifier();

    /** In a few words. */
    String describe();

    Answer answer(double[] observed);

    /** Each row's probabilities as learned without it; an empty array where there are none. */
    double[][] heldOut(int[] rows);

    /** The spread of the answers from random halves of the rows is the standard error of that from all: the jackknife that deletes half. */
    static double[] spread(List<double[]> halves) {
        return Arrays.stream(Vectors.transpose(halves.toArray(double[][]::new)))
                .mapToDouble(own -> Vectors.sd(own) * Math.sqrt(own.length / (own.length - 1.0)))
                .toArray();
    }

    static double[] checked(Classifier classifier, double[] probabilities, int models) {
        if (probabilities.length != models || !(Math.abs(Vectors.sum(probabilities) - 1) < 1e-6)) {
            throw new InputException(
                    "the method \"" + classifier.name() + "\" must give each model a probability, with a sum of 1.");
        }
        return probabilities;
    }
}

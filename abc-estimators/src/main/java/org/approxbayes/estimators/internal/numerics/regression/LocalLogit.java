package org.approxbayes.estimators.internal.numerics.regression;

import org.approxbayes.estimators.internal.numerics.algebra.Lbfgs;
import org.approxbayes.support.internal.Vectors;

/** The probability of an event where a predictor is 0, by a weighted logistic regression on that one predictor. */
public final class LocalLogit {
    /** A normal prior on the slope, for predictors between -1 and 1. It only keeps the fit finite where the rows separate. */
    private static final double SLOPE_SD = 10;

    /** A cap only: the loss is convex, and the search stops when it has converged. */
    private static final int ITERATIONS = 100;

    private LocalLogit() {}

    /** {@code events} are 0 or 1. */
    public static double atZero(double[] predictor, double[] events, double[] weights) {
        double share = Vectors.mean(events, weights);
        if (share < 1e-12 || share > 1 - 1e-12) {
            return Math.rint(share);
        }
        double[] counts = Vectors.shifted(Vectors.shares(weights), 0, Vectors.effectiveSize(weights));
        double[] best = Lbfgs.minimise(
                (line, gradient) -> {
                    double loss = Math.pow(line[1] / SLOPE_SD, 2) / 2;
                    gradient[0] = 0;
                    gradient[1] = line[1] / (SLOPE_SD * SLOPE_SD);
                    for (int i = 0; i < counts.length; i++) {
                        double logit = line[0] + line[1] * predictor[i];
                        double pull = counts[i] * (1 / (1 + Math.exp(-logit)) - events[i]);
                        loss += counts[i]
                                * (Math.max(logit, 0) + Math.log1p(Math.exp(-Math.abs(logit))) - events[i] * logit);
                        gradient[0] += pull;
                        gradient[1] += pull * predictor[i];
                    }
                    return loss;
                },
                new double[] {Math.log(share / (1 - share)), 0},
                ITERATIONS);
        return 1 / (1 + Math.exp(-best[0]));
    }
}

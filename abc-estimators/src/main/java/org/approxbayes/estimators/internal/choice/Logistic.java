package org.approxbayes.estimators.internal.choice;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.estimators.internal.numerics.algebra.Lbfgs;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.estimators.internal.numerics.algebra.Standardiser;
import org.approxbayes.support.internal.Vectors;

/** Weighted multinomial logistic regression in the window. A model with no row there has probability 0. */
public final class Logistic implements Classifier {
    /** A normal prior on each standardised slope, which keeps the fit finite when the models separate. */
    private static final double SLOPE_SD = 2.5;

    /** A cap only: the loss is strictly convex in the slopes, and the search stops when it has converged. */
    private static final int ITERATIONS = 200;

    @Override
    public String name() {
        return "logistic";
    }

    @Override
    public String description() {
        return "multinomial logistic regression in the window";
    }

    @Override
    public String citation() {
        return "Beaumont (2008), in Simulations, Genetics and Human Prehistory: model choice by logistic regression";
    }

    @Override
    public Reach reach() {
        return Reach.SMOOTH_WINDOW;
    }

    @Override
    public Fit fit(Neighbourhood rows, int size, int threads) {
        double[] weights = Vectors.shifted(Vectors.shares(rows.weights()), 0, Vectors.effectiveSize(rows.weights()));
        int[] present = Vectors.where(rows.responses().length, m -> Vectors.dot(rows.responses()[m], weights) > 0);
        Standardiser scales = Standardiser.of(rows.statistics(), weights);
        double[][] x = withIntercept(scales.apply(rows.statistics()));
        double[][] y = Vectors.pick(rows.responses(), present);
        double[] best = Lbfgs.minimise(
                (point, gradient) -> loss(point, x, y, weights, gradient),
                new double[present.length * x.length],
                ITERATIONS);
        int models = rows.responses().length;
        return point -> {
            double[] fitted = Vectors.row(
                    probabilities(best, withIntercept(scales.apply(Vectors.transpose(new double[][] {point})))), 0);
            double[] all = new double[models];
            IntStream.range(0, present.length).forEach(m -> all[present[m]] = fitted[m]);
            return all;
        };
    }

    private static double[][] withIntercept(double[][] x) {
        return Stream.concat(Stream.of(new double[][] {Vectors.filled(x[0].length, 1)}), Arrays.stream(x))
                .toArray(double[][]::new);
    }

    /** {@code [model][row]}. */
    private static double[][] probabilities(double[] coefficients, double[][] x) {
        double[][] p = Matrices.times(
                IntStream.range(0, coefficients.length / x.length)
                        .mapToObj(m -> Arrays.copyOfRange(coefficients, m * x.length, (m + 1) * x.length))
                        .toArray(double[][]::new),
                x);
        for (int i = 0; i < x[0].length; i++) {
            double largest = Double.NEGATIVE_INFINITY;
            for (double[] model : p) {
                largest = Math.max(largest, model[i]);
            }
            double sum = 0;
            for (double[] model : p) {
                model[i] = Math.exp(model[i] - largest);
                sum += model[i];
            }
            for (double[] model : p) {
                model[i] /= sum;
            }
        }
        return p;
    }

    private static double loss(double[] coefficients, double[][] x, double[][] y, double[] weights, double[] gradient) {
        double[][] p = probabilities(coefficients, x);
        double[] ofTruth = new double[weights.length];
        double loss = 0;
        for (int m = 0; m < y.length; m++) {
            Vectors.addScaled(ofTruth, 1, Vectors.times(p[m], y[m]));
            double[] pulls = Matrices.times(x, Vectors.times(Vectors.minus(p[m], y[m]), weights));
            for (int j = 0; j < x.length; j++) {
                double slope = j == 0 ? 0 : coefficients[m * x.length + j] / SLOPE_SD;
                gradient[m * x.length + j] = pulls[j] + slope / SLOPE_SD;
                loss += slope * slope / 2;
            }
        }
        return loss - Vectors.dot(Vectors.map(ofTruth, truth -> Math.log(truth + 1e-300)), weights);
    }
}

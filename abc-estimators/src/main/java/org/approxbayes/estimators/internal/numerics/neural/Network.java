package org.approxbayes.estimators.internal.numerics.neural;

import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.approxbayes.estimators.internal.numerics.algebra.Lbfgs;
import org.approxbayes.support.internal.Vectors;

/** One hidden layer of tanh units and linear outputs. Each unit's weights are a bias, then one for each input. */
record Network(int inputs, int hidden, int outputs, double[] weights) {
    /** Weight decay regularises the fit, so this only bounds its time. */
    private static final int ITERATIONS = 150;

    static Network train(
            double[][] x, double[][] y, double[] rowWeights, int hidden, double decay, RandomGenerator random) {
        int count = hidden * (x.length + 1) + y.length * (hidden + 1);
        double[] start = DoubleStream.generate(() -> random.nextGaussian() / Math.sqrt(x.length + 2.0))
                .limit(count)
                .toArray();
        double[] best = Lbfgs.minimise(
                (point, gradient) ->
                        new Network(x.length, hidden, y.length, point).loss(x, y, rowWeights, decay, gradient),
                start,
                ITERATIONS);
        return new Network(x.length, hidden, y.length, best);
    }

    double[][] predict(double[][] x) {
        return layer(activations(x), outputs, outputOffset());
    }

    private int outputOffset() {
        return hidden * (inputs + 1);
    }

    private double[][] activations(double[][] x) {
        double[][] sums = layer(x, hidden, 0);
        for (double[] unit : sums) {
            // The JDK's own tanh is several times slower.
            for (int i = 0; i < unit.length; i++) {
                unit[i] = 1 - 2 / (1 + Math.exp(2 * unit[i]));
            }
        }
        return sums;
    }

    private double[][] layer(double[][] below, int units, int offset) {
        double[][] sums = new double[units][];
        for (int u = 0, at = offset; u < units; u++) {
            sums[u] = Vectors.filled(below[0].length, weights[at++]);
            for (double[] input : below) {
                Vectors.addScaled(sums[u], weights[at++], input);
            }
        }
        return sums;
    }

    /** Half the weighted squared error plus half the decay times the squared weights; fills in its gradient. */
    double loss(double[][] x, double[][] y, double[] rowWeights, double decay, double[] gradient) {
        double[][] active = activations(x);
        double[][] predicted = layer(active, outputs, outputOffset());
        double[][] back = new double[hidden][rowWeights.length];
        double loss = decay * Vectors.dot(weights, weights) / 2;
        for (int q = 0; q < outputs; q++) {
            double[] errors = Vectors.minus(predicted[q], y[q]);
            double[] pull = Vectors.times(errors, rowWeights);
            loss += Vectors.dot(errors, pull) / 2;
            int at = outputOffset() + q * (hidden + 1);
            unitGradient(pull, active, gradient, at);
            for (int h = 0; h < hidden; h++) {
                Vectors.addScaled(back[h], weights[at + 1 + h], pull);
            }
        }
        for (int h = 0; h < hidden; h++) {
            Vectors.addScaled(back[h], -1, Vectors.times(back[h], Vectors.times(active[h], active[h])));
            unitGradient(back[h], x, gradient, h * (inputs + 1));
        }
        Vectors.addScaled(gradient, decay, weights);
        return loss;
    }

    private static void unitGradient(double[] pull, double[][] below, double[] gradient, int at) {
        gradient[at] = Vectors.sum(pull);
        for (int j = 0; j < below.length; j++) {
            gradient[at + 1 + j] = Vectors.dot(pull, below[j]);
        }
    }
}

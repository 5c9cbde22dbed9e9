package org.approxbayes.estimators.internal.method.learned;

import java.util.Arrays;
import org.approxbayes.estimators.internal.numerics.neural.LinearPart;
import org.approxbayes.estimators.internal.numerics.neural.Loss;
import org.approxbayes.estimators.internal.numerics.neural.TrainedNetwork;
import org.approxbayes.estimators.internal.numerics.neural.TrainingPlan;
import org.approxbayes.estimators.internal.numerics.neural.Wiring;
import org.approxbayes.support.internal.Vectors;

/** The mean importance weight of a row as a function of its quantities, so that it is known between the rows too. */
final class WeightCurve {
    /** A row pulls at most as hard as one whose weight is e^3 times the curve's. */
    private static final double LARGEST_PULL = 3;

    private final TrainedNetwork network;
    private final double spread;

    /** {@code scores} are the quantities' normal scores. */
    WeightCurve(double[][] scores, double[] weights, TrainingPlan plan) {
        double[] logs = Vectors.map(weights, Math::log);
        spread = Math.max(1, Vectors.sd(logs));
        int target = 2 * scores.length;
        network = TrainedNetwork.train(
                Wiring.dense(target, 1, true),
                new float[1],
                LinearPart.joined(inputs(scores), new double[][] {Vectors.shifted(logs, Vectors.mean(logs), 1)}),
                new GammaDeviance(target, spread),
                plan);
    }

    /** A proposal is roughly normal, so the log weight is roughly quadratic. */
    private static double[][] inputs(double[][] scores) {
        return LinearPart.joined(
                scores,
                Arrays.stream(scores)
                        .map(z -> Vectors.map(z, x -> (x * x - 1) / 2))
                        .toArray(double[][]::new));
    }

    /** Up to a constant. */
    double[] logs(double[][] scores) {
        return Vectors.shifted(network.outputs(inputs(scores))[0], 0, spread);
    }

    /** It is least at the log of the mean, even where weights vary between like rows, as a chain's counts do. */
    private record GammaDeviance(int target, double spread) implements Loss {
        @Override
        public double sum(float[][] columns, float[][] outputs, int n) {
            double sum = 0;
            for (int i = 0; i < n; i++) {
                double gap = columns[target][i] - spread * outputs[0][i];
                double capped = Math.min(gap, LARGEST_PULL);
                sum += Math.exp(capped) * (1 + gap - capped) - gap - 1;
            }
            return sum;
        }

        @Override
        public void differentiate(float[][] columns, float[][] outputs, float[][] errors, int n) {
            for (int i = 0; i < n; i++) {
                double gap = columns[target][i] - spread * outputs[0][i];
                errors[0][i] = (float) (spread * (1 - Math.exp(Math.min(gap, LARGEST_PULL))));
            }
        }
    }
}

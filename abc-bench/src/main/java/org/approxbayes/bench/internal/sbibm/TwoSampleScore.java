package org.approxbayes.bench.internal.sbibm;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.numerics.algebra.Standardiser;
import org.approxbayes.estimators.internal.numerics.neural.Perceptron;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;

/**
 * The classifier two-sample test with the benchmark's settings: two hidden layers of ten rectified units for each
 * dimension, trained by Adam until the loss stalls, and scored on five folds.
 */
public final class TwoSampleScore {
    /**
     * This and the next four are the settings of the benchmark's own classifier test, so that scores can be compared.
     */
    private static final int FOLDS = 5;

    private static final int BATCH = 200;
    private static final float RATE = 1e-3f;
    private static final int PATIENCE = 10;
    private static final int MOST_EPOCHS = 10_000;
    private static final double TOLERANCE = 1e-4;

    private TwoSampleScore() {}

    /** Both samples are {@code [coordinate][draw]}. 0.5 means that they cannot be told apart. */
    public static double accuracy(double[][] reference, double[][] draws) {
        int count = reference[0].length;
        double[][] both = Standardiser.of(reference, Vectors.filled(count, 1))
                .apply(IntStream.range(0, reference.length)
                        .mapToObj(j -> DoubleStream.concat(Arrays.stream(reference[j]), Arrays.stream(draws[j]))
                                .toArray())
                        .toArray(double[][]::new));
        RandomGenerator random = new RandomStream(1, 1);
        int[] order = Vectors.shuffled(Vectors.range(both[0].length), random);
        return IntStream.range(0, FOLDS)
                .mapToDouble(fold -> {
                    Perceptron network = new Perceptron(random, both.length, 10 * both.length, 10 * both.length, 1);
                    int[] training = Vectors.gather(order, Vectors.where(order.length, i -> i % FOLDS != fold));
                    double best = Double.POSITIVE_INFINITY;
                    for (int epoch = 0, stalled = 0; epoch < MOST_EPOCHS && stalled <= PATIENCE; epoch++) {
                        double[] sum = new double[1];
                        network.epoch(both, Vectors.shuffled(training, random), BATCH, RATE, (row, outputs, errors) -> {
                            double sign = row >= count ? 1 : -1;
                            double wrong = 1 / (1 + Math.exp(sign * outputs[0]));
                            sum[0] -= Math.log1p(-Math.min(wrong, 1 - 1e-12));
                            errors[0] = (float) (-sign * wrong);
                        });
                        double loss = sum[0] / training.length;
                        stalled = loss > best - TOLERANCE ? stalled + 1 : 0;
                        best = Math.min(best, loss);
                    }
                    int[] test = Vectors.gather(order, Vectors.where(order.length, i -> i % FOLDS == fold));
                    double[] logits = network.outputs(Vectors.gather(both, test))[0];
                    return IntStream.range(0, test.length)
                                    .filter(i -> (logits[i] > 0) == (test[i] >= count))
                                    .count()
                            / (double) test.length;
                })
                .average()
                .orElseThrow();
    }
}

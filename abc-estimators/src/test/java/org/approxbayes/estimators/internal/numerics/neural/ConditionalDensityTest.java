package org.approxbayes.estimators.internal.numerics.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionalDensityTest {
    private static double[] normals(int count, double sd, RandomGenerator random) {
        return DoubleStream.generate(() -> (float) (sd * random.nextGaussian()))
                .limit(count)
                .toArray();
    }

    /** Single precision and the quick exponential allow 1e-4 of a loss; a fault in any term would show as 1e-2 or more. Values stay
     * within the four SDs beyond which their pull is capped. */
    @ParameterizedTest
    @CsvSource({"2, 1, 3, 37", "0, 3, 2, 128", "5, 8, 3, 13", "3, 2, 8, 66"})
    void lossAndGradientAreThoseOfThePlainVersion(int context, int targets, int components, int rows) {
        RandomGenerator random = new SplittableRandom(rows);
        Wiring wiring = Wiring.autoregressive(context, targets, 3 * components);
        double[] weights = normals(wiring.weights, 0.12, random);
        double[][] columns = Stream.generate(() -> normals(rows, 0.5, random))
                .limit(wiring.inputs + 2L)
                .toArray(double[][]::new);
        for (int j = wiring.inputs; j < columns.length; j++) {
            double[] reach = columns[j];
            Arrays.setAll(reach, i -> i % 3 == 0 ? 0 : Math.abs(reach[i]) + 0.125);
        }
        int[] intervals = IntStream.range(0, targets)
                .map(j -> j == 0 ? wiring.inputs : -1)
                .toArray();
        Trainer trainer = new Trainer(
                wiring,
                FloatKernels.narrowed(weights),
                Arrays.stream(columns).map(FloatKernels::narrowed).toArray(float[][]::new),
                new MixtureLoss(components, context, intervals, Trainer.BATCH));
        PlainDensity plain = new PlainDensity(wiring, context, targets, components);
        ToDoubleFunction<double[]> loss = at -> Arrays.stream(Vectors.transpose(columns))
                .mapToDouble(point -> plain.loss(at, point))
                .sum();

        assertThat(trainer.meanLoss(Vectors.range(rows)) * rows)
                .isCloseTo(loss.applyAsDouble(weights), withinPercentage(0.01));
        float[] gradient = trainer.gradient(Vectors.range(rows), 0);
        for (int w : Vectors.spaced(weights.length, 80)) {
            double[] up = weights.clone();
            double[] down = weights.clone();
            up[w] += 1e-5;
            down[w] -= 1e-5;
            double numerical = (loss.applyAsDouble(up) - loss.applyAsDouble(down)) / 2e-5;
            assertThat((double) gradient[w])
                    .as("weight %d", w)
                    .isCloseTo(numerical, within(1e-3 * (1 + Math.abs(numerical))));
        }
    }

    @Test
    void aTargetsOutputsSeeEveryEarlierInputAndNoLaterOne() {
        RandomGenerator random = new SplittableRandom(1);
        Wiring wiring = Wiring.autoregressive(2, 5, 3);
        PlainDensity plain = new PlainDensity(wiring, 2, 5, 1);
        double[] weights = normals(wiring.weights, 0.3, random);
        double[] inputs = normals(7, 1, random);
        for (int input = 0; input < 7; input++) {
            double[] moved = inputs.clone();
            moved[input]++;
            double[] change = Vectors.minus(plain.outputs(weights, moved), plain.outputs(weights, inputs));
            for (int output = 0; output < change.length; output++) {
                assertThat(change[output] != 0).isEqualTo(input < 2 + output / 3);
            }
        }
    }

    @Test
    void theQuickExponentialIsRightToItsStatedError() {
        float[] x = FloatKernels.narrowed(
                IntStream.rangeClosed(-1000, 1000).mapToDouble(i -> i / 100.0).toArray());
        float[] y = new float[x.length];
        FloatKernels.exp(y, 1, x, x.length);
        for (int i = 0; i < x.length; i++) {
            assertThat(y[i] / Math.exp(x[i])).isCloseTo(1, within(1e-5));
        }
    }

    /** The first target has two modes, and the second lies on a curve of it. A linear normal fit would lose 2.6 nats. */
    @Test
    void itLearnsAShapeThatNoLinearFitHasAndDrawsFromIt() {
        RandomGenerator random = new SplittableRandom(2);
        int rows = 6000;
        double[] context = normals(rows, 1, random);
        double[] first =
                Vectors.map(context, c -> c / 2 + (random.nextBoolean() ? 1 : -1) + 0.2 * random.nextGaussian());
        double[] second = Vectors.map(first, x -> x * x / 2 + 0.1 * random.nextGaussian());
        ConditionalDensity density = ConditionalDensity.train(
                new double[][] {context},
                Cells.of(new double[][] {first, second}),
                TrainingPlan.fold(rows, 0, 5, 800, 1, steps -> {}));
        double entropy = Math.log(2) + Math.log(2 * Math.PI * Math.E * 0.2 * 0.1);
        // The mean of 1,200 checking rows has an SD of 0.03.
        assertThat(density.loss()).isCloseTo(entropy, within(0.15));
        double[][] drawn = density.sample(new double[][] {Vectors.filled(4000, 1)}, (target, value) -> value, random);
        assertThat(Vectors.mean(Vectors.map(drawn[0], x -> x > 0.5 ? 1 : 0))).isCloseTo(0.5, within(0.07));
        assertThat(Vectors.median(Vectors.map(
                        Vectors.minus(drawn[1], Vectors.map(drawn[0], x -> x * x / 2)), Math::abs)))
                .isCloseTo(0.0674, within(0.015));
    }
}

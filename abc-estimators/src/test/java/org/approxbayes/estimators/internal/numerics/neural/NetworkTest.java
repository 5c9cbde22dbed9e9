package org.approxbayes.estimators.internal.numerics.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class NetworkTest {
    @Property(seed = "1", tries = 10)
    void theGradientIsTheLossesSlope(@ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        double[][] data = Stream.generate(() ->
                        DoubleStream.generate(random::nextGaussian).limit(30).toArray())
                .limit(5)
                .toArray(double[][]::new);
        double[] weights =
                DoubleStream.generate(random::nextGaussian).limit(4 * 4 + 2 * 5).toArray();
        double[] rowWeights =
                DoubleStream.generate(random::nextDouble).limit(30).toArray();
        ToDoubleBiFunction<double[], double[]> loss = (at, gradient) -> new Network(3, 4, 2, at)
                .loss(Arrays.copyOf(data, 3), Arrays.copyOfRange(data, 3, 5), rowWeights, 0.3, gradient);
        double[] gradient = new double[weights.length];
        double here = loss.applyAsDouble(weights, gradient);
        for (int k = 0; k < weights.length; k++) {
            double[] moved = weights.clone();
            moved[k] += 1e-7;
            assertThat((loss.applyAsDouble(moved, new double[weights.length]) - here) / 1e-7)
                    .isCloseTo(gradient[k], within(1e-4));
        }
    }
}

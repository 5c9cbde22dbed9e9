package org.approxbayes.bench.internal.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RandomProblemTest {
    /**
     * If the likelihood is that of the simulator, the true parameters rank uniformly among draws from the prior that are
     * weighted by it. With a wrong one, it would give the truth too little. The Kolmogorov-Smirnov bound is at 0.1%.
     */
    @Test
    void theLikelihoodIsThatOfTheSimulator() {
        int problems = 400;
        double[] ranks = IntStream.range(0, problems)
                .mapToDouble(seed -> {
                    RandomProblem problem = new RandomProblem(seed);
                    RandomGenerator random = new RandomStream(seed, 1);
                    double[] truth = problem.parameters(random);
                    double[] observed = problem.simulate(truth, random);
                    double[] logs = Stream.concat(
                                    Stream.of(truth),
                                    Stream.generate(() -> problem.parameters(random))
                                            .limit(2000))
                            .mapToDouble(parameters -> problem.logLikelihood(parameters, observed))
                            .toArray();
                    double tie = random.nextDouble();
                    return Vectors.mean(
                            Vectors.map(logs, log -> log < logs[0] ? 1 : log == logs[0] ? tie : 0),
                            Vectors.map(Vectors.shifted(logs, Vectors.max(logs), 1), Math::exp));
                })
                .sorted()
                .toArray();
        assertThat(IntStream.range(0, problems)
                        .mapToDouble(i -> Math.abs(ranks[i] - (i + 0.5) / problems))
                        .max()
                        .orElseThrow())
                .isLessThan(1.95 / Math.sqrt(problems));
    }

    /** Under the right likelihood, the mean of the likelihood ratio to another signal is 1. It is allowed four standard errors. */
    @ParameterizedTest
    @EnumSource(Noise.class)
    void eachNoiseHasItsLikelihood(Noise noise) {
        RandomGenerator random = new SplittableRandom(1);
        double[] ratios = DoubleStream.generate(() -> noise.sample(0.2, 0.4, random))
                .limit(50_000)
                .map(value -> Math.exp(noise.logLikelihood(value, 0.05, 0.4) - noise.logLikelihood(value, 0.2, 0.4)))
                .toArray();
        assertThat(Vectors.sd(ratios)).isBetween(0.1, 2.0);
        assertThat(Vectors.mean(ratios)).isCloseTo(1, within(4 * Vectors.sd(ratios) / Math.sqrt(ratios.length)));
    }
}

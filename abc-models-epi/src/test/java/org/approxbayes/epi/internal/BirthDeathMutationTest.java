package org.approxbayes.epi.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.statistics.inference.KolmogorovSmirnovTest;
import org.approxbayes.api.Prior;
import org.approxbayes.api.testing.ModelContract;
import org.approxbayes.epi.Clusters;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Means are held to 4 standard errors (false alarm 6e-5 each), and distributions to a p-value of 1e-4. */
class BirthDeathMutationTest {
    private static List<Clusters> survivors(boolean forward, Outbreak outbreak, int count) {
        RandomGenerator random = new SplittableRandom(forward ? 1 : 2);
        return Stream.generate(() -> forward
                        ? ForwardSimulator.simulate(outbreak, random)
                        : BackwardSimulator.simulate(outbreak, random))
                .flatMap(outcome -> outcome.data().stream())
                .limit(count)
                .toList();
    }

    @Test
    void keepsTheContract() {
        ModelContract.verify(new BirthDeathMutation());
    }

    @ParameterizedTest
    @CsvSource({
        "false, 5000, 0.8, 0.2, 0.2, 310.75, 11.70, 0.01307, 0.00609",
        "false, 5000, 1.0, 0.9, 0.2, 412.21, 7.28, 0.002781, 0.000108",
        "false, 5000, 5, 0.5, 0.05, 17.15, 3.98, 0.8424, 0.1054",
        "true, 1000, 0.8, 0.2, 0.2, 310.75, 11.70, 0.01307, 0.00609",
        "true, 300, 1.0, 0.9, 0.2, 412.21, 7.28, 0.002781, 0.000108",
        "true, 1000, 5, 0.5, 0.05, 17.15, 3.98, 0.8424, 0.1054"
    })
    void matchesAnIndependentSimulatorOf20000Runs(
            boolean forward,
            int runs,
            double alpha,
            double delta,
            double theta,
            double g,
            double gSd,
            double h,
            double hSd) {
        List<Clusters> samples = survivors(forward, new Outbreak(alpha, delta, theta, 10_000, 473), runs);
        double error = 4 * Math.sqrt(1.0 / runs + 1.0 / 20_000);
        assertThat(samples).allMatch(sample -> sample.isolates() == 473);
        assertThat(samples.stream().mapToDouble(Clusters::genotypes).average().orElseThrow())
                .isCloseTo(g, within(gSd * error));
        assertThat(samples.stream()
                        .mapToDouble(Clusters::homozygosity)
                        .average()
                        .orElseThrow())
                .isCloseTo(h, within(hSd * error));
        double sd = Math.sqrt(samples.stream()
                .mapToDouble(s -> Math.pow(s.genotypes() - g, 2))
                .average()
                .orElseThrow());
        assertThat(sd).isCloseTo(gSd, within(gSd * error));
    }

    /** Small and nearly critical outbreaks are where the boundary and the thinning bounds matter most. */
    @ParameterizedTest
    @CsvSource({
        "1, 0.97, 0.3, 30, 30",
        "1, 0.9, 0.1, 200, 40",
        "1, 0, 0.5, 100, 10",
        "1, 0.5, 2, 3, 3",
        "1, 0.6, 0.05, 600, 100"
    })
    void backwardAndForwardShareOneLaw(double alpha, double delta, double theta, int size, int sample) {
        Outbreak outbreak = new Outbreak(alpha, delta, theta, size, sample);
        List<Clusters> forward = survivors(true, outbreak, 20_000);
        List<Clusters> backward = survivors(false, outbreak, 20_000);
        RandomGenerator jitter = new SplittableRandom(3);
        for (ToDoubleFunction<Clusters> statistic :
                List.<ToDoubleFunction<Clusters>>of(Clusters::genotypes, Clusters::homozygosity)) {
            ToDoubleFunction<Clusters> untied = c -> statistic.applyAsDouble(c) + 1e-9 * jitter.nextDouble();
            assertThat(KolmogorovSmirnovTest.withDefaults()
                            .test(
                                    forward.stream().mapToDouble(untied).toArray(),
                                    backward.stream().mapToDouble(untied).toArray())
                            .getPValue())
                    .isGreaterThan(1e-4);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void survivesWithTheGamblersRuinProbability(boolean forward) {
        Outbreak outbreak = new Outbreak(1, 0.9, 0.2, 20, 5);
        RandomGenerator random = new SplittableRandom(4);
        int runs = 40_000;
        long alive = IntStream.range(0, runs)
                .filter(i -> (forward
                                ? ForwardSimulator.simulate(outbreak, random)
                                : BackwardSimulator.simulate(outbreak, random))
                        .data()
                        .isPresent())
                .count();
        double exact = 0.1 / (1 - Math.pow(0.9, 20));
        assertThat(alive / (double) runs).isCloseTo(exact, within(4 * Math.sqrt(exact * (1 - exact) / runs)));
    }

    @Test
    void thePriorSharesAreDirichletGivenGrowth() {
        Prior prior = new BirthDeathMutation().prior();
        RandomGenerator random = new SplittableRandom(5);
        double[] shares = Stream.generate(() -> prior.sample(random))
                .limit(20_000)
                .mapToDouble(p -> p[2] / (p[0] + p[1] + p[2]))
                .toArray();
        assertThat(KolmogorovSmirnovTest.withDefaults()
                        .test(shares, x -> 1 - (1 - x) * (1 - x))
                        .getPValue())
                .isGreaterThan(1e-4);
        assertThat(prior.logDensity(new double[] {0.8, 0.2, 0.2}) - prior.logDensity(new double[] {0.3, 0.1, 0.2}))
                .isCloseTo(-3 * Math.log(2), within(1e-12));
        assertThat(prior.logDensity(new double[] {0.1, 0.2, 0.2})).isEqualTo(Double.NEGATIVE_INFINITY);
    }

    @Property(seed = "1", tries = 30)
    void bitwiseBinomialHasTheRightMean(
            @ForAll @IntRange(min = 1, max = 300) int trials, @ForAll @DoubleRange(min = 0, max = 1) double p) {
        RandomGenerator random = new SplittableRandom(6);
        double mean = IntStream.range(0, 4000)
                .map(i -> BackwardSimulator.binomial(trials, p, random))
                .average()
                .orElseThrow();
        assertThat(mean).isCloseTo(trials * p, within(4.5 * Math.sqrt(trials * p * (1 - p) / 4000)));
    }
}

package org.approxbayes.epi.internal.chance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.DiscreteDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Our draws and densities against the library's distribution functions, on both sides of each switch of method. */
class NoiseTest {
    private static final int DRAWS = 200_000;

    private final RandomGenerator random = new SplittableRandom(1);

    /** By the Dvoretzky-Kiefer-Wolfowitz inequality, a right sampler is further from its law under once in 10,000 times. */
    private static final double MOST_GAP = Math.sqrt(Math.log(2e4) / (2 * DRAWS));

    private static void assertLaw(DoubleSupplier source, DoubleUnaryOperator cdf) {
        double[] draws = DoubleStream.generate(source).limit(DRAWS).sorted().toArray();
        for (int i = 0; i < DRAWS; i += 499) {
            int last = i;
            while (last + 1 < DRAWS && draws[last + 1] == draws[i]) {
                last++;
            }
            assertThat((last + 1.0) / DRAWS)
                    .as("at %s", draws[i])
                    .isCloseTo(cdf.applyAsDouble(draws[i]), within(MOST_GAP));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "POISSON, 0.01, 0",
        "POISSON, 23.9, 0",
        "POISSON, 24, 0",
        "POISSON, 3e6, 0",
        "BINOMIAL, 1, 0.3",
        "BINOMIAL, 23, 0.5",
        "BINOMIAL, 24, 0.5",
        "BINOMIAL, 1000, 0.012",
        "BINOMIAL, 200, 0.97",
        "BINOMIAL, 2e9, 0.4",
        "BINOMIAL, 2e9, 1e-9",
        "NEGBINOMIAL, 5, 1",
        "NEGBINOMIAL, 400, 10"
    })
    void countsHaveTheirLawAndDensity(Noise noise, double a, double b) {
        DiscreteDistribution exact = noise == Noise.POISSON
                ? PoissonDistribution.of(a)
                : noise == Noise.BINOMIAL
                        ? BinomialDistribution.of((int) a, b)
                        : PascalDistribution.of((int) b, b / (a + b));
        assertLaw(() -> noise.draw(a, b, random), x -> exact.cumulativeProbability((int) x));
        for (double level : new double[] {1e-9, 0.5, 1 - 1e-9}) {
            int count = exact.inverseCumulativeProbability(level);
            // Terms of 1e10 cancel at the largest size.
            assertThat(noise.logFactor(count, b) + noise.logKernel(count, a, b))
                    .isCloseTo(exact.logProbability(count), within(1e-5));
        }
    }

    @Test
    void continuousNoiseHasItsLawAndDensity() {
        Map.of(Noise.NORMAL, NormalDistribution.of(2, 0.5), Noise.LOGNORMAL, LogNormalDistribution.of(2, 0.5))
                .forEach((Noise noise, ContinuousDistribution exact) -> {
                    RandomGenerator own = new SplittableRandom(2);
                    assertLaw(() -> noise.draw(2, 0.5, own), exact::cumulativeProbability);
                    assertThat(noise.logKernel(3, 2, 0.5)).isCloseTo(exact.logDensity(3), within(1e-12));
                });
        assertLaw(() -> Variates.gamma(0.3, random), GammaDistribution.of(0.3, 1)::cumulativeProbability);
    }

    @ParameterizedTest
    @CsvSource({"1, 5", "3, 0.01", "10, 23", "10, 25", "30, 24", "5000, 2", "5000, 23.9", "5000, 300", "7, 1e9"})
    void leavingIsBinomial(int size, double pressure) {
        BinomialDistribution exact = BinomialDistribution.of(size, -Math.expm1(-pressure / size));
        assertLaw(() -> Variates.leaving(size, pressure, random), x -> exact.cumulativeProbability((int) x));
    }

    @Test
    void aMeanOfZeroGivesOnlyZero() {
        for (Noise noise : List.of(Noise.POISSON, Noise.BINOMIAL, Noise.NEGBINOMIAL)) {
            assertThat(noise.draw(0, 0.5, random)).isZero();
            assertThat(noise.logFactor(0, 0.5) + noise.logKernel(0, 0, 0.5)).isCloseTo(0, within(1e-12));
            assertThat(noise.logKernel(1, 0, 0.5)).isEqualTo(Double.NEGATIVE_INFINITY);
        }
    }
}

package org.approxbayes.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PriorTest {
    static Stream<Distribution> distributions() {
        return Stream.of(
                Distribution.uniform(-1, 3),
                Distribution.logUniform(0.5, 20),
                Distribution.normal(1, 2),
                Distribution.logNormal(0.3, 0.5),
                Distribution.exponential(0.7));
    }

    /** The sampler against the integral of the density, by Kolmogorov-Smirnov with a false-alarm rate of 1e-4. */
    @ParameterizedTest
    @MethodSource("distributions")
    void drawsFollowTheDensity(Distribution distribution) {
        RandomGenerator random = new SplittableRandom(1);
        double[] cdf = new double[60_001];
        for (int i = 1; i < cdf.length; i++) {
            cdf[i] = cdf[i - 1] + 1e-3 * Math.exp(distribution.logDensity(-20 + (i - 0.5) * 1e-3));
        }
        assertThat(cdf[cdf.length - 1]).isCloseTo(1, within(1e-5));
        double[] draws = DoubleStream.generate(() -> distribution.sample(random))
                .limit(10_000)
                .toArray();
        assertThat(KolmogorovSmirnovTest.withDefaults()
                        .test(draws, x -> cdf[(int) ((x + 20) * 1e3)])
                        .getPValue())
                .isGreaterThan(1e-4);
    }

    @Test
    void aReplacementReachesTheParametersThatDependOnIt() {
        Prior prior = Prior.of("top", Distribution.uniform(0, 1))
                .and("x", Support.POSITIVE, p -> Distribution.uniform(0, p.get("top")))
                .listedAs("x", "top")
                .replace("top", Distribution.fixed(100));
        assertThat(prior.sample(new SplittableRandom(1))[1]).isEqualTo(100);
        assertThat(prior.logDensity(new double[] {50, 100})).isEqualTo(-Math.log(100));
    }

    @Test
    void constraintsCutDrawsAndDensity() {
        Prior prior = Prior.of("a", Distribution.integers(1, 4))
                .and("b", Distribution.integers(1, 4))
                .require("a < b", p -> p.get("a") < p.get("b"));
        RandomGenerator random = new SplittableRandom(1);
        assertThat(Stream.generate(() -> prior.sample(random)).limit(200)).allMatch(p -> p[0] < p[1]);
        assertThat(prior.logDensity(new double[] {2, 1})).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(prior.constraintProbability(40_000, random)).isCloseTo(6 / 16.0, within(4 * 0.5 / 200));
        assertThatThrownBy(() -> prior.replace("a", Distribution.fixed(9)).sample(random))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("a < b");
    }
}

package org.approxbayes.core.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.InputException;
import org.approxbayes.core.Fixtures;
import org.approxbayes.estimators.internal.numerics.distribution.Family;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every family against its exact distribution function and density, in far tails and at extreme arguments too. */
class FamilyTest {
    private static final int DRAWS = 4000;

    private static double[] numbers(String text) {
        return Pattern.compile(" ")
                .splitAsStream(text)
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    @ParameterizedTest(name = "{0}")
    @CsvFileSource(resources = "/families.txt", delimiter = '|')
    void drawsAndDensitiesAreExact(String prior, String points, String levels, String logDensities) {
        Distribution distribution = new PriorText(prior, List.of()).distribution();
        RandomGenerator random = new SplittableRandom(1);
        double[] draws = Fixtures.draws(DRAWS, () -> distribution.sample(random));
        assertThat(Arrays.stream(draws)).allMatch(distribution.support()::contains);
        double[] at = numbers(points);
        assertThat(at).isNotEmpty();
        for (int k = 0; k < at.length; k++) {
            double x = at[k];
            int below = (int) Arrays.stream(draws).filter(draw -> draw <= x).count();
            BinomialDistribution expected = BinomialDistribution.of(DRAWS, numbers(levels)[k]);
            // With 300 points and two tails, a right sampler fails this once in 170 seeds.
            assertThat(Math.min(expected.cumulativeProbability(below), expected.survivalProbability(below - 1)))
                    .as("%d of the draws are at most %s", below, x)
                    .isGreaterThan(1e-5);
            // Either side loses digits at arguments of 1e13.
            assertThat(distribution.logDensity(x)).as("at %s", x).isCloseTo(numbers(logDensities)[k], within(1e-5));
        }
    }

    @Test
    void noFamilyIsLeftOut() throws IOException {
        String tested = new String(
                FamilyTest.class.getResourceAsStream("/families.txt").readAllBytes(), StandardCharsets.UTF_8);
        assertThat(Family.ALL.stream().map(Family::name).filter(name -> !tested.contains("\n" + name + "(")))
                .containsExactly("fixed");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "uniform(2, 2) | 2",
                "normal(3, 0) | 3",
                "lognormal(0, 0) | 1",
                "gamma(0, 1) | 0",
                "beta(0, 2) | 0",
                "beta(2, 0) | 1",
                "cauchy(4, 0) | 4",
                "weibull(1, 0) | 0",
                "binomial(7e9, 1) | 7e9",
                "fixed(5) | 5"
            })
    void whereRDrawsOneValueSoDoWe(String prior, double value) {
        Distribution distribution = new PriorText(prior, List.of()).distribution();
        assertThat(distribution.sample(new SplittableRandom(1))).isEqualTo(value);
        assertThat(distribution.logDensity(value)).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "poisson(1e17)",
                "geometric(1e-20)",
                "negbinomial(-1, 0.5)",
                "negbinomial(1, 0)",
                "binomial(1e17, 0.5)",
                "binomial(-1, 0.5)",
                "binomial(7e9, 2)",
                "truncnormal(0, 1, 2, 1)",
                "poisson(-1)"
            })
    void whatCannotBeDrawnIsRefused(String prior) {
        assertThatThrownBy(() -> new PriorText(prior, List.of()).distribution())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("cannot take");
    }
}

package org.approxbayes.core.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Support;
import org.approxbayes.core.Fixtures;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.formula.Formula;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriorTextTest {
    /** Within 4 standard errors. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "uniform(1, 2 + 1) | 2",
                "log-uniform(1, exp(1)) | 1.718282",
                "normal(-1, 2) | -1",
                "truncnormal(0, 1, 0, inf) | 0.797885",
                "lognormal(0, 0.5) | 1.133148",
                "exponential(4) | 0.25",
                "gamma(3, 2) | 1.5",
                "invgamma(5, 2) | 0.5",
                "beta(1, 3) | 0.25",
                "t(9) | 0",
                "weibull(1, 3) | 3",
                "triangular(0, 0, 3) | 1",
                "integers(1, 6) | 3.5",
                "bernoulli(0.3) | 0.3",
                "binomial(10, 0.2) | 2",
                "poisson(3) | 3",
                "geometric(0.25) | 3",
                "negbinomial(2, 0.25) | 6",
                "categorical(1, 0, 3) | 2.5",
                "-2^2 | -4"
            })
    void familiesHaveTheMeansOfTheirRNamesakes(String text, double mean) {
        Distribution distribution = new PriorText(text, List.of()).distribution();
        RandomGenerator random = new SplittableRandom(1);
        double[] draws = Fixtures.draws(20_000, () -> distribution.sample(random));
        assertThat(Vectors.mean(draws)).isCloseTo(mean, within(4 * Vectors.sd(draws) / Math.sqrt(draws.length)));
        assertThat(Arrays.stream(draws).map(distribution::logDensity).min().orElseThrow())
                .isFinite();
    }

    @Test
    void argumentsAndConditionsMayUseParameters() {
        Prior prior = new PriorText("uniform(0, top)", List.of("top"))
                .appendTo(Prior.of("top", Distribution.uniform(1, 5)), "x");
        assertThat(prior.parameters().get(1).support()).isEqualTo(Support.between(0, 5));
        assertThat(prior.logDensity(new double[] {2, 1})).isCloseTo(-Math.log(8), within(1e-12));
        Predicate<Parameters> condition = Formula.condition("0 < x * 2 <= top - 1", List.of("top", "x"));
        assertThat(condition)
                .accepts(prior.named(new double[] {3, 1}, 0))
                .rejects(prior.named(new double[] {2.9, 1}, 0));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "unifrom(0, 1) | Did you mean \"uniform\"",
                "uniform(1) | uniform(min, max)",
                "uniform(2, 1) | min < max",
                "gamma(-1, 1) | cannot take",
                "normal(0, 1 +) | ends too soon",
                "normal(x, 1) | not a number"
            })
    void mistakesAreExplained(String text, String message) {
        assertThatThrownBy(() -> new PriorText(text, List.of()).distribution())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}

package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Support;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Marginal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimatorsTest {
    /** theta = sin(2 a) + b^2 + (0.1 + 0.1 exp(a / 2)) e, beside a useless statistic; at a = 0.5, b = 1 it is N(1.841, 0.228^2). */
    private static final ReferenceTable CURVED = curved();

    private static ReferenceTable curved() {
        RandomGenerator random = new SplittableRandom(1);
        double[][] s = Stream.generate(() -> Fixtures.draws(8000, random::nextGaussian))
                .limit(3)
                .toArray(double[][]::new);
        double[] theta = IntStream.range(0, 8000)
                .mapToDouble(i -> Math.sin(2 * s[0][i])
                        + s[1][i] * s[1][i]
                        + (0.1 + 0.1 * Math.exp(s[0][i] / 2)) * random.nextGaussian())
                .toArray();
        return ReferenceTable.builder()
                .parameter("theta", Support.REAL, theta)
                .statistic("a", s[0])
                .statistic("b", s[1])
                .statistic("noise", s[2])
                .build();
    }

    private static Analysis curved(Estimator estimator) {
        return Abc.create()
                .table(CURVED)
                .observed(Map.of("a", 0.5, "b", 1, "noise", 0))
                .estimator(estimator);
    }

    /** In this window a linear fit misses the mean by 0.25 and doubles the SD. */
    @ParameterizedTest
    @ValueSource(strings = {"neural", "forest"})
    void flexibleEstimatorsFollowACurvedHeteroscedasticMean(String name) {
        Estimator estimator = Fixtures.FIXED
                .accept(3000)
                .adjust(name)
                .heteroscedastic(name.equals("neural"))
                .with("trees", "200");
        Marginal theta = curved(estimator).threads(1).run().marginal("theta");
        assertThat(theta.mean()).isCloseTo(1.841, within(name.equals("neural") ? 0.05 : 0.15));
        assertThat(theta.sd()).isCloseTo(0.228, withinPercentage(name.equals("neural") ? 12 : 45));
        assertThat(curved(estimator).threads(3).run().marginal("theta").weights())
                .isEqualTo(theta.weights());
    }

    @Test
    void forestAndSelectionRankTheUselessStatisticLast() {
        JsonObject forest = Fixtures.json(
                curved(Estimator.auto().adjust("forest").with("trees", "50")).run(), "theta");
        assertThat(forest.getAsJsonObject("importance").keySet()).containsExactly("b", "a", "noise");
        // The noise has variance 0.05, and theta 2.5.
        assertThat(forest.get("out_of_bag_error").getAsDouble()).isBetween(0.05, 0.2);
        assertThat(Fixtures.json(curved(Estimator.paper().summaries("subset")).run(), "theta")
                        .get("ranking")
                        .toString())
                .endsWith("\"noise\"]");
    }

    /** Twenty noisy copies of theta among forty statistics; the posterior SD is 1 / sqrt(6), and 0.8 by rejection on all. */
    @ParameterizedTest
    @CsvSource({"pls, none", "semi-automatic, none", "moments, none", "network, none", "subset, linear", "none, ridge"})
    void summariesAndRidgeRecoverASignalSpreadOverManyStatistics(String summaries, String adjust) {
        RandomGenerator random = new SplittableRandom(2);
        double[] theta = Fixtures.draws(12_000, random::nextGaussian);
        ReferenceTable.Builder table = ReferenceTable.builder().parameter("theta", Support.REAL, theta);
        Map<String, Double> observed = new HashMap<>();
        for (int j = 0; j < 40; j++) {
            int signal = j % 2;
            table.statistic("s" + j, Fixtures.noisy(theta, x -> signal * x + 2 * random.nextGaussian()));
            observed.put("s" + j, 0.6 * signal);
        }
        Marginal found = Abc.create()
                .table(table.build())
                .observed(observed)
                .estimator(Fixtures.FIXED.accept(600).summaries(summaries).adjust(adjust))
                .run()
                .marginal("theta");
        assertThat(found.mean()).isCloseTo(0.5, within(0.15));
        assertThat(found.sd()).isCloseTo(1 / Math.sqrt(6), withinPercentage(20));
    }

    @Test
    void quadraticAdjustmentTakesTheVarianceCorrection() {
        RandomGenerator random = new SplittableRandom(3);
        double[] s = Fixtures.draws(20_000, random::nextGaussian);
        ReferenceTable table = ReferenceTable.builder()
                .parameter("theta", Fixtures.noisy(s, x -> x * x + Math.exp(x) * random.nextGaussian()))
                .statistic("s", s)
                .build();
        Marginal theta = Abc.create()
                .table(table)
                .observed(Map.of("s", 0))
                .estimator(Fixtures.FIXED.tolerance(0.9).adjust("quadratic").heteroscedastic(true))
                .run()
                .marginal("theta");
        assertThat(theta.sd()).isCloseTo(1, withinPercentage(4));
    }
}

package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Prior;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Test;

/** Whatever auto can choose, a user can ask for by name. */
class PinningTest {
    /** Both parameters are uniform, and their statistics are themselves plus noise of SD 0.3. */
    private static Analysis linear(Distribution prior) {
        return Abc.create()
                .model(new Fixtures.Toy(
                        Prior.of("a", prior).and("b", prior),
                        List.of("x", "y"),
                        (p, random) -> Fixtures.data(
                                p.get("a") + 0.3 * random.nextGaussian(), p.get("b") + 0.3 * random.nextGaussian())))
                .observed(Map.of("x", 0.9, "y", -0.2))
                .simulations(8000);
    }

    @Test
    void inverseLinearGivesTheExactTruncatedNormal() {
        Posterior posterior = linear(Distribution.uniform(-1, 1))
                .estimator(Estimator.auto()
                        .adjust("inverse-linear")
                        .tolerance(1)
                        .kernel("uniform")
                        .transform("none"))
                .run();
        TruncatedNormalDistribution exact = TruncatedNormalDistribution.of(0.9, 0.3, -1, 1);
        Marginal a = posterior.marginal("a");
        for (double p : new double[] {0.05, 0.5, 0.95}) {
            // The slopes' error, 0.3 root(1 + 3 x 0.81) / root 8000 = 0.006, and the quantile's own of at most 0.008,
            // four times.
            assertThat(a.quantile(p)).isCloseTo(exact.inverseCumulativeProbability(p), within(0.04));
        }
        assertThat(a.adjustment()).isEqualTo("inverse-linear");
        assertThat(posterior.warnings()).isEmpty();
    }

    @Test
    void whatScoreChoseGivesTheSameSampleWhenNamed() {
        Posterior automatic = linear(Distribution.uniform(-1, 1))
                .estimator(Fixtures.SCORE)
                .parameters("a")
                .statistics("x")
                .run();
        JsonObject chosen = Fixtures.json(automatic, "a");
        assertThat(chosen.get("parameter_transformation").getAsString()).isEqualTo("none");
        Posterior pinned = linear(Distribution.uniform(-1, 1))
                .parameters("a")
                .statistics("x")
                .estimator(Estimator.auto()
                        .accept(chosen.get("accepted").getAsInt())
                        .adjust(chosen.get("adjustment").getAsString())
                        .heteroscedastic(chosen.get("heteroscedastic").getAsBoolean())
                        .transform("none")
                        .parameterTransform("a=cut"))
                .run();
        assertThat(pinned.marginal("a").adjustment()).isEqualTo("inverse-linear");
        assertThat(pinned.sample("a")).isEqualTo(automatic.sample("a"));
        assertThat(pinned.weights()).isEqualTo(automatic.weights());
    }

    @Test
    void inverseLinearUnderAnotherPriorIsWarnedOf() {
        Estimator inverse = Estimator.auto().adjust("inverse-linear").accept(1000);
        assertThat(Fixtures.codes(
                        linear(Distribution.normal(0, 1)).estimator(inverse).run()))
                .contains("prior-not-flat");
        assertThat(Fixtures.codes(
                        linear(Distribution.integers(-1, 1)).estimator(inverse).run()))
                .doesNotContain("prior-not-flat");
    }

    @Test
    void theNumberOfModesCanBeSetAndOneThatIsNotThereIsWarnedOf() {
        Function<Integer, Posterior> run = modes -> Abc.create()
                .model(new Fixtures.Toy(
                        Prior.of("a", Distribution.uniform(-2, 2)),
                        List.of("x"),
                        (p, random) -> Fixtures.data(Math.abs(p.get("a")) + 0.1 * random.nextGaussian())))
                .observed(Map.of("x", 1))
                .simulations(4000)
                .estimator(Estimator.auto().adjust("linear").accept(1000).set("modes", modes))
                .run();
        Posterior two = run.apply(2);
        assertThat(Fixtures.json(two, "a").get("modes").getAsInt()).isEqualTo(2);
        Marginal a = two.marginal("a");
        // Each mode is normal with SD 0.1. Four errors of an SD from 800 effective rows are 0.01.
        assertThat(Vectors.sd(Vectors.map(a.values(), Math::abs), a.weights())).isCloseTo(0.1, within(0.01));
        assertThat(Fixtures.json(run.apply(1), "a").get("modes").getAsInt()).isOne();
        assertThat(run.apply(3).warnings())
                .singleElement()
                .extracting(Warning::message)
                .asString()
                .contains("3 modes", "split into 2");
    }

    @Test
    void theForestIsARecipeToo() {
        Function<Estimator, double[]> sample = estimator -> linear(Distribution.uniform(-1, 1))
                .simulations(1000)
                .estimator(estimator.with("trees", "20"))
                .run()
                .sample("a");
        assertThat(sample.apply(Estimator.auto().recipe("forest")))
                .isEqualTo(sample.apply(Estimator.auto().adjust("forest")));
    }

    @Test
    void theForestGuidesASequentialSampler() {
        Function<Estimator, double[]> rows = estimator -> linear(Distribution.uniform(-3, 3))
                .simulations(1000)
                .sampler("smc")
                .estimator(estimator)
                .simulate()
                .column("a");
        double[] guided = rows.apply(Estimator.auto().recipe("forest").set("trees", 50));
        // The prior's mean is 0, and the posterior's 0.9 with SD 0.3.
        assertThat(Vectors.mean(Arrays.copyOfRange(guided, 500, 1000))).isCloseTo(0.9, within(0.3));
        assertThat(guided).isNotEqualTo(rows.apply(Estimator.auto()));
    }

    @Test
    void inverseLinearNeedsThePriorFlatOnTheScaleThatItAdjusts() {
        Estimator onLogs =
                Estimator.auto().adjust("inverse-linear").accept(1000).parameterTransform("a=log,b=log");
        Function<Distribution, List<String>> codes = prior -> Fixtures.codes(linear(prior)
                .observed(Map.of("x", 0.9, "y", 1.2))
                .estimator(onLogs)
                .run());
        assertThat(codes.apply(Distribution.uniform(0.1, 3))).contains("prior-not-flat");
        assertThat(codes.apply(Distribution.logUniform(0.1, 3))).doesNotContain("prior-not-flat");
    }
}

package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Support;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.model.PriorText;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each prior here is far from flat where the posterior lies, so a sampler that dropped or misweighed the prior would
 * miss by many tolerances. Means are held to four standard errors, with chains counted as a fifth of their weights' worth.
 */
class SamplerTest {
    private static final Estimator NARROW =
            Fixtures.FIXED.parameterTransform("auto").accept(1500);

    private static Analysis run(Model<double[]> model, String sampler, double observed) {
        return Abc.create()
                .model(model)
                .sampler(sampler)
                .simulations(sampler.equals("mcmc") ? 40_000 : 8000)
                .observed(Map.of("x", observed));
    }

    private static void assertPosterior(Marginal marginal, String sampler, double mean, double sd) {
        double size = marginal.effectiveSampleSize() / (sampler.equals("mcmc") ? 5 : 1);
        assertThat(size).isGreaterThan(60);
        assertThat(marginal.mean()).isCloseTo(mean, within(4 * sd / Math.sqrt(size)));
        assertThat(marginal.sd()).isCloseTo(sd, within(4 * sd / Math.sqrt(size)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"smc", "mcmc", "auto"})
    void recoversANormalPosteriorInTheTailOfItsPrior(String sampler) {
        assertPosterior(
                run(Fixtures.normal(), sampler, 2.5).estimator(NARROW).run().marginal("mu"),
                sampler,
                1.25,
                Math.sqrt(0.5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"smc", "mcmc"})
    void recoversAGammaPosteriorWhenSimulationsAreDiscarded(String sampler) {
        // An exponential prior, kept with probability exp(-rate), and one exponential wait of 0.5: Gamma(2, 2.5).
        Model<double[]> model = new Fixtures.Toy(
                Prior.of("rate", Distribution.exponential(1)),
                List.of("x"),
                (p, random) -> random.nextExponential() < p.get("rate")
                        ? Outcome.discarded()
                        : Fixtures.data(Math.log(random.nextExponential() / p.get("rate"))));
        assertPosterior(
                run(model, sampler, Math.log(0.5)).estimator(NARROW).run().marginal("rate"),
                sampler,
                0.8,
                Math.sqrt(2) / 2.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"smc", "mcmc"})
    @Tag("slow")
    void recoversADiscreteHierarchicalAndConstrainedPosterior(String sampler) {
        Prior prior = Prior.of("k", new PriorText("poisson(2)", List.of()).distribution())
                .and("t", Support.REAL, p -> Distribution.normal(p.get("k"), 1))
                .require("t < k", p -> p.get("t") < p.get("k"));
        Model<double[]> model =
                new Fixtures.Toy(prior, List.of("x"), (p, random) -> Fixtures.data(p.get("t") + random.nextGaussian()));
        // Given k, x is N(k, 2), and t given both is N((k + x) / 2, 1 / 2), which must lie below k.
        double[] ks = IntStream.range(0, 30).asDoubleStream().toArray();
        double[] exact = Vectors.map(
                ks,
                k -> PoissonDistribution.of(2).probability((int) k)
                        * NormalDistribution.of(k, Math.sqrt(2)).density(4)
                        * NormalDistribution.of((k + 4) / 2, Math.sqrt(0.5)).cumulativeProbability(k));
        Posterior posterior = run(model, sampler, 4)
                .estimator(NARROW.adjust("none").accept(900))
                .run();
        assertPosterior(posterior.marginal("k"), sampler, Vectors.mean(ks, exact), Vectors.sd(ks, exact));
        Posterior automatic = run(model, sampler, 4).run();
        // Four standard errors, since chains of 40,000 calls leave some hundreds of distinct rows.
        assertThat(automatic.marginal("k").mean())
                .isCloseTo(Vectors.mean(ks, exact), within(0.3 * Vectors.sd(ks, exact)));
        assertThat(Arrays.stream(automatic.draws(500)))
                .allMatch(draw -> draw[1] < draw[0] && draw[0] == Math.rint(draw[0]));
        assertThat(Arrays.stream(Vectors.minus(automatic.sample("k"), automatic.sample("t"))))
                .allMatch(gap -> gap > 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"smc", "mcmc"})
    void theBudgetIsHardAndTheTableIsTheSameWhateverTheThreadsOrStops(String sampler, @TempDir Path folder) {
        AtomicInteger calls = new AtomicInteger();
        AtomicInteger stopAt = new AtomicInteger(-1);
        Model<double[]> model = new Fixtures.Toy(Fixtures.normal().prior(), List.of("x"), (p, random) -> {
            if (p.row() == stopAt.get()) {
                throw new OutOfMemoryError();
            }
            calls.incrementAndGet();
            return random.nextInt(10) == 0 ? Outcome.discarded() : Fixtures.data(p.get("mu") + random.nextGaussian());
        });
        run(model, sampler, 1)
                .estimator(Fixtures.SCORE)
                .simulations(1777)
                .threads(7)
                .simulateTo(folder.resolve("whole.arrow"));
        assertThat(calls.getAndSet(0)).isEqualTo(1777);
        run(model, sampler, 1)
                .estimator(Fixtures.SCORE)
                .simulations(1100)
                .threads(2)
                .simulateTo(folder.resolve("parts.arrow"));
        stopAt.set(1500);
        assertThatThrownBy(() -> run(model, sampler, 1)
                        .estimator(Fixtures.SCORE)
                        .simulations(1777)
                        .threads(1)
                        .simulateTo(folder.resolve("parts.arrow")))
                .isInstanceOf(OutOfMemoryError.class);
        stopAt.set(-1);
        Posterior direct = run(model, sampler, 1)
                .estimator(Fixtures.SCORE)
                .simulations(1777)
                .run();
        calls.addAndGet(-1777);
        run(model, sampler, 1)
                .estimator(Fixtures.SCORE)
                .simulations(1777)
                .threads(1)
                .simulateTo(folder.resolve("parts.arrow"));
        assertThat(calls).hasValue(1777);
        assertThat(folder.resolve("parts.arrow")).hasSameBinaryContentAs(folder.resolve("whole.arrow"));
        assertThat(Abc.create()
                        .table(folder.resolve("whole.arrow"))
                        .estimator(Fixtures.SCORE)
                        .observed(Map.of("x", 1))
                        .run()
                        .marginal("mu")
                        .mean())
                .isCloseTo(direct.marginal("mu").mean(), within(1e-9));
        assertThatThrownBy(() -> run(model, sampler, 2).simulateTo(folder.resolve("whole.arrow")))
                .hasMessageContaining("sampler.observed.x");
        assertThat(Fixtures.codes(Abc.create()
                        .table(folder.resolve("whole.arrow"))
                        .observed(Map.of("x", 0))
                        .run()))
                .contains("aimed-elsewhere");
    }

    @Test
    void shortChainsWarn() {
        assertThat(Fixtures.codes(
                        run(Fixtures.normal(), "mcmc", 1).simulations(1200).run()))
                .contains("low-effective-sample-size");
    }
}

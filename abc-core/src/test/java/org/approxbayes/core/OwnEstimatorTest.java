package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Validation;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What abc makes of an estimator that gives nothing but a joint sample. */
class OwnEstimatorTest {
    private static final Setting<Integer> POINTS = Setting.integer("points", "Size of the sample.", 4000, 1, 1_000_000);

    @TempDir
    Path folder;

    /** Draws new points from the exact posterior of {@link Fixtures#normal}, and then lets a test spoil them. */
    private record Exact(int points, UnaryOperator<JointSample> spoil) implements PosteriorEstimator {
        @Override
        public String name() {
            return "exact";
        }

        @Override
        public String citation() {
            return "Bayes (1763)";
        }

        @Override
        public List<Setting<?>> settings() {
            return List.of(POINTS);
        }

        @Override
        public PosteriorEstimator configure(Settings settings) {
            return new Exact(settings.get(POINTS), spoil);
        }

        @Override
        public Fit fit(TrainingSet table) {
            return observed -> {
                RandomGenerator random = table.random();
                double[] values = Fixtures.draws(points, () -> random.nextGaussian(observed[0] / 2, Math.sqrt(0.5)));
                return spoil.apply(JointSample.of(new double[][] {values}, Vectors.filled(points, 1))
                        .withReason("By conjugacy."));
            };
        }
    }

    private static Abc abc(UnaryOperator<JointSample> spoil) {
        return Abc.create(binder -> binder.bind(PosteriorEstimator.class).toInstance(new Exact(0, spoil)));
    }

    private static Analysis normal(UnaryOperator<JointSample> spoil) {
        return abc(spoil).model(Fixtures.normal()).observed(Map.of("x", 1)).simulations(2000);
    }

    @Test
    void freeDrawsGiveAWholeResult() throws IOException {
        Posterior posterior = normal(sample -> sample.withWarning("own", "Mind this."))
                .estimator(Estimator.auto().set("points", 3000))
                .draws(500)
                .predictiveChecks(100)
                .out(folder)
                .run();
        // Four standard errors of 3,000 independent draws.
        assertThat(posterior.marginal("mu").mean()).isCloseTo(0.5, within(4 * Math.sqrt(0.5 / 3000)));
        assertThat(posterior.rows()).hasSize(3000).containsOnly(0);
        assertThat(Fixtures.codes(posterior)).containsExactly("own");
        assertThat(Fixtures.json(posterior, "mu").get("reason").getAsString()).isEqualTo("By conjugacy.");
        assertThat(posterior.toJson()).contains("\"recipe\": \"exact\"", "\"points\": \"3000\"");
        assertThat(Files.readAllLines(folder.resolve("draws.csv"))).hasSize(501);
        assertThat(folder.resolve("report.html"))
                .content()
                .contains("By conjugacy.", "Mind this.", "Bayes (1763)", "Posterior predictive checks");
    }

    @Test
    void validationTellsAnExactEstimatorFromAnOverconfidentOne() {
        Supplier<Estimator> small = () -> Estimator.auto().set("points", 500);
        Validation exact =
                normal(sample -> sample).estimator(small.get()).cases(400).validate();
        // Four binomial errors of the cases and of the 500 points that all cases share.
        assertThat(exact.coverage("mu", 0.8)).isCloseTo(0.8, within(4 * Math.sqrt(0.16 / 400 + 0.16 / 500)));
        Validation narrow = normal(sample -> {
                    double mean = Vectors.mean(sample.values()[0]);
                    return JointSample.of(
                            new double[][] {Vectors.map(sample.values()[0], x -> mean + (x - mean) / 2)},
                            sample.weights());
                })
                .estimator(small.get())
                .cases(400)
                .validate();
        assertThat(Fixtures.codes(narrow)).containsExactly("overconfident");
    }

    @Test
    void pointsThatThePriorRulesOutLoseTheirWeightWithAWarning() {
        Posterior posterior = normal(sample -> sample).require("mu > 0").run();
        assertThat(Fixtures.codes(posterior)).containsExactly("outside-support");
        assertThat(posterior.marginal("mu").quantile(0)).isPositive();
        assertThatThrownBy(normal(sample -> JointSample.of(new double[][] {{-1}}, new double[] {1}))
                        .require("mu > 0")::run)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("\"exact\"", "no point that the prior allows");
        assertThatThrownBy(normal(sample -> JointSample.of(new double[][] {{1}, {1}}, new double[] {1}))::run)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("values for each of mu");
    }

    @Test
    void drawsKeepAFewHeavyPointsAmongVeryManyLightOnes() {
        Posterior posterior = normal(sample -> {
                    double[] values = sample.values()[0].clone();
                    double[] weights = Vectors.filled(values.length, 1);
                    values[7] = 50;
                    weights[7] = values.length;
                    return JointSample.of(new double[][] {values}, weights);
                })
                .estimator(Estimator.auto().set("points", 200_000))
                .run();
        // Systematic resampling is exact to a draw or two.
        assertThat(Arrays.stream(posterior.draws(1000))
                        .filter(draw -> draw[0] > 25)
                        .count())
                .isBetween(490L, 510L);
    }

    @Test
    void itGuidesASequentialSamplerAndSoBelongsToTheTablesProvenance() {
        Supplier<Analysis> sequential = () ->
                normal(sample -> sample).observed(Map.of("x", 3)).sampler("smc").out(folder);
        double[] mu = sequential.get().simulate().column("mu");
        // After the 500 from the prior, 19 rows in 20 are drawn around the posterior mean of 1.5.
        assertThat(Vectors.mean(Arrays.copyOfRange(mu, 500, mu.length))).isBetween(1.2, 1.65);
        assertThat(normal(sample -> JointSample.of(
                                new double[][] {Vectors.shifted(sample.values()[0], 3, 1)}, sample.weights()))
                        .observed(Map.of("x", 3))
                        .sampler("smc")
                        .simulate()
                        .column("mu"))
                .satisfies(misled -> assertThat(Vectors.mean(misled)).isNegative());
        assertThatThrownBy(sequential.get().estimator(Estimator.auto().set("points", 100))::run)
                .hasMessageContaining("sampler.estimator.settings.points");
        assertThat(normal(sample -> sample).sampler("mcmc").run().toJson()).doesNotContain("\"estimator\"");
    }

    @Test
    void aSettingThatTheEstimatorLacksOrRefusesIsAnErrorBeforeAnySimulation() {
        AtomicInteger calls = new AtomicInteger();
        Function<Estimator, Analysis> analysis = estimator -> abc(sample -> sample)
                .model(Fixtures.normal(parameters -> calls.incrementAndGet()))
                .observed(Map.of("x", 1))
                .estimator(estimator);
        assertThatThrownBy(analysis.apply(Estimator.auto().accept(10))::run)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("\"exact\" has no setting \"accept\"", "points");
        assertThatThrownBy(analysis.apply(Estimator.auto().set("points", 0, "here"))::run)
                .hasMessageStartingWith("here: points must be a whole number");
        assertThat(calls).hasValue(0);
    }

    @Test
    void modelChoiceKeepsItsWindowBesideABoundEstimatorAndRefusesARecipeThatItWouldIgnore() {
        ReferenceTable table = ReferenceTable.builder()
                .statistic("x", IntStream.range(0, 200).asDoubleStream().toArray())
                .models(IntStream.range(0, 200)
                        .mapToObj(i -> i < 100 ? "low" : "high")
                        .toList())
                .build();
        Function<Abc, Analysis> analysis =
                abc -> abc.table(table).observed(Map.of("x", 95)).choiceMethod("rejection");
        // The 21 nearest rows are 85 to 105, of which 15 are low.
        assertThat(analysis.apply(abc(sample -> sample))
                        .estimator(Estimator.auto().accept(21))
                        .choose()
                        .probability("low"))
                .isCloseTo(15 / 21.0, within(1e-12));
        assertThatThrownBy(
                        analysis.apply(Abc.create()).estimator(Estimator.auto().recipe("forest"))::choose)
                .hasMessageContainingAll("recipe", "--method");
    }
}

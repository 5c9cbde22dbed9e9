package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Prior;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.ModelChoice;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Observation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The learned estimators against exact answers. Tables have 4,000 rows, of which some hundreds lie in a posterior, so a mean
 * is allowed 0.25 SD and an SD 20%: four times what those rows alone would err by. Each fault that is guarded against is larger.
 */
class LearnedTest {
    private static final int ROWS = 4000;

    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest
    @ValueSource(strings = {"learned-likelihood", "learned-posterior"})
    @interface EachRecipe {}

    private static Posterior run(String recipe, Analysis analysis, Map<String, ? extends Number> observed) {
        return analysis.observed(observed)
                .estimator(Estimator.auto().recipe(recipe))
                .run();
    }

    private static Analysis model(Model<?> model) {
        return Abc.create().model(model).simulations(ROWS);
    }

    private static void assertMoments(Marginal marginal, double mean, double sd) {
        assertThat(marginal.mean()).as("the mean of %s", marginal.name()).isCloseTo(mean, within(0.25 * sd));
        assertThat(marginal.sd()).as("the SD of %s", marginal.name()).isCloseTo(sd, withinPercentage(20));
    }

    /** By the midpoint rule, for a density that is known up to a constant. */
    private static void assertMoments(Marginal marginal, double from, double to, DoubleUnaryOperator density) {
        double[] grid = IntStream.range(0, 4000)
                .mapToDouble(i -> from + (to - from) * (i + 0.5) / 4000)
                .toArray();
        double[] weights = Vectors.map(grid, density);
        assertMoments(marginal, Vectors.mean(grid, weights), Vectors.sd(grid, weights));
    }

    private static double bell(double z) {
        return Math.exp(-z * z / 2);
    }

    @EachRecipe
    void aPointMassAndAGridComeBackExactly(String recipe) {
        RandomGenerator random = new SplittableRandom(1);
        double[] spike = Fixtures.draws(ROWS, () -> random.nextBoolean() ? 0 : random.nextGaussian());
        double[] grid = Fixtures.draws(ROWS, () -> 0.25 * random.nextInt(9));
        Posterior posterior = run(
                recipe,
                Abc.create()
                        .table(ReferenceTable.builder()
                                .parameter("spike", spike)
                                .parameter("grid", grid)
                                .statistic("s", Fixtures.noisy(spike, x -> x + 0.5 * random.nextGaussian()))
                                .statistic("t", Fixtures.noisy(grid, x -> x + 0.25 * random.nextGaussian()))
                                .build()),
                Map.of("s", 0.5, "t", 1));
        double zero = 1 / (1 + bell(0.5 / Math.sqrt(1.25)) / Math.sqrt(1.25) / (bell(1) / 0.5));
        assertThat(Vectors.mean(Vectors.map(posterior.sample("spike"), x -> x == 0 ? 1 : 0), posterior.weights()))
                .isCloseTo(zero, within(0.08));
        assertMoments(posterior.marginal("grid"), 1, 0.25);
        double[][] draws = Vectors.transpose(posterior.draws(2000));
        assertThat(Vectors.mean(Vectors.map(draws[0], x -> x == 0 ? 1 : 0))).isCloseTo(zero, within(0.09));
        assertThat(Arrays.stream(draws[1])).allMatch(x -> x % 0.25 == 0);
    }

    /** The count is 0 with probability 0.3 whatever the rate, and the other statistic has Cauchy noise. */
    @EachRecipe
    void zerosCountsAndHeavyTailsAreRead(String recipe) {
        Fixtures.Toy toy = new Fixtures.Toy(
                Prior.of("rate", Distribution.uniform(0, 4)), List.of("count", "wild", "idle"), (p, random) -> {
                    int count = 0;
                    for (double time = random.nextExponential();
                            time < p.get("rate");
                            time += random.nextExponential()) {
                        count++;
                    }
                    return Fixtures.data(
                            random.nextDouble() < 0.3 ? 0 : count,
                            p.get("rate") + Math.tan(Math.PI * random.nextDouble()),
                            random.nextGaussian());
                });
        Posterior posterior = run(recipe, model(toy), Map.of("count", 0, "wild", 1, "idle", 0));
        assertMoments(
                posterior.marginal("rate"), 0, 4, rate -> (0.3 + 0.7 * Math.exp(-rate)) / (1 + Math.pow(rate - 1, 2)));
        assertThat(Fixtures.json(posterior, "rate").get("idle_statistics").toString())
                .isEqualTo("[\"idle\"]");
    }

    /** Few rows lie in this posterior, so it is sampled. The chance of being kept, exp(-8 |mu|), moves its mean by 0.8 SD. */
    @EachRecipe
    void discardsConditionThePrior(String recipe) {
        Fixtures.Toy toy = new Fixtures.Toy(
                Prior.of("mu", Distribution.uniform(0, 0.8)).and("nu", Distribution.normal(0, 1)),
                List.of("x", "y"),
                (p, random) -> random.nextExponential() < 8 * p.get("mu")
                        ? Outcome.discarded()
                        : Fixtures.data(
                                p.get("mu") + 0.1 * random.nextGaussian(), p.get("nu") + 0.02 * random.nextGaussian()));
        Posterior posterior = run(recipe, model(toy), Map.of("x", 0.3, "y", 0));
        assertMoments(posterior.marginal("mu"), 0, 0.8, mu -> Math.exp(-8 * mu) * bell((mu - 0.3) / 0.1));
        assertThat(posterior.marginal("nu").sd()).isCloseTo(0.02, withinPercentage(20));
    }

    @EachRecipe
    void failuresCountAsImpossible(String recipe) {
        Posterior posterior = run(
                recipe,
                model(Fixtures.normal(p -> {
                    if (p.get("mu") > 0.5) {
                        throw new IllegalStateException("too large");
                    }
                })),
                Map.of("x", 1));
        assertMoments(posterior.marginal("mu"), -4, 0.5, mu -> bell(mu) * bell(mu - 1));
        assertThat(Arrays.stream(posterior.draws(1000)).filter(draw -> draw[0] > 0.52))
                .isEmpty();
    }

    /** The gap is normal with SD 0.1 sqrt 2 around 0, cut at 0. */
    @EachRecipe
    void constraintsHoldAndDerivedQuantitiesFollow(String recipe) {
        Fixtures.Toy toy = new Fixtures.Toy(
                Prior.of("a", Distribution.uniform(-0.7, 0.7))
                        .and("b", Distribution.uniform(-0.7, 0.7))
                        .and("c", Distribution.fixed(3)),
                List.of("x", "y"),
                (p, random) -> Fixtures.data(
                        p.get("a") + 0.1 * random.nextGaussian(), p.get("b") + 0.1 * random.nextGaussian()));
        Posterior posterior = run(recipe, model(toy).require("a < b").derive("gap", "b - a"), Map.of("x", 0, "y", 0));
        assertMoments(posterior.marginal("gap"), 0, 1, gap -> bell(gap / Math.sqrt(0.02)));
        assertThat(Arrays.stream(posterior.draws(500)))
                .allMatch(draw -> draw[0] < draw[1] && draw[2] == 3 && draw[3] == draw[1] - draw[0]);
    }

    /** A latent quantity is one more column that depends on the others: mu ~ N(0, 1), z ~ N(mu, 1) and x ~ N(z, 0.1^2). */
    @EachRecipe
    void aLatentQuantityAndAFunctionOfTheOthersNeedNoFormula(String recipe) {
        RandomGenerator random = new SplittableRandom(2);
        double[] mu = Fixtures.draws(ROWS, random::nextGaussian);
        double[] z = Fixtures.noisy(mu, x -> x + random.nextGaussian());
        Posterior posterior = run(
                recipe,
                Abc.create()
                        .table(ReferenceTable.builder()
                                .parameter("mu", mu)
                                .parameter("z", z)
                                .parameter("product", Vectors.times(mu, z))
                                .statistic("x", Fixtures.noisy(z, x -> x + 0.1 * random.nextGaussian()))
                                .build()),
                Map.of("x", 1));
        assertMoments(posterior.marginal("mu"), 1 / 2.01, Math.sqrt(1.01 / 2.01));
        assertMoments(posterior.marginal("z"), 2 / 2.01, Math.sqrt(0.02 / 2.01));
        assertMoments(posterior.marginal("product"), 0.5, 0.715);
    }

    /** The rows come from N(1, 1), with weights back to N(0, 1). Ignoring those would move the mean by 0.7 SD. */
    @EachRecipe
    void weightsRestoreThePrior(String recipe) {
        RandomGenerator random = new SplittableRandom(3);
        double[] mu = Fixtures.draws(ROWS, () -> 1 + random.nextGaussian());
        Posterior posterior = run(
                recipe,
                Abc.create()
                        .table(ReferenceTable.builder()
                                .parameter("mu", mu)
                                .statistic("x", Fixtures.noisy(mu, x -> x + random.nextGaussian()))
                                .weights(Fixtures.noisy(mu, x -> Math.exp(-x)))
                                .build()),
                Map.of("x", 2));
        assertMoments(posterior.marginal("mu"), 1, Math.sqrt(0.5));
    }

    /** 40 values share one error, so a likelihood that took them for independent would be five times too narrow. */
    @EachRecipe
    void manyDependentStatisticsAreSummarisedFirst(String recipe) {
        List<String> names = IntStream.rangeClosed(1, 40).mapToObj(j -> "x" + j).toList();
        Fixtures.Toy toy = new Fixtures.Toy(Prior.of("mu", Distribution.normal(0, 1)), names, (p, random) -> {
            double shared = p.get("mu") + 0.4 * random.nextGaussian();
            return Fixtures.data(Fixtures.draws(40, () -> shared + 0.5 * random.nextGaussian()));
        });
        RandomGenerator random = new SplittableRandom(4);
        double[] observed = Fixtures.draws(40, () -> 0.5 + 0.5 * random.nextGaussian());
        Posterior posterior =
                run(recipe, model(toy), Observation.of("", names, observed).values());
        double variance = 0.16 + 0.25 / 40;
        assertMoments(
                posterior.marginal("mu"),
                Vectors.mean(observed) / (1 + variance),
                Math.sqrt(variance / (1 + variance)));
        assertThat(Fixtures.json(posterior, "mu").get("summaries").getAsString())
                .isEqualTo("learned");
    }

    @EachRecipe
    void aResultHasEveryFieldOfALocalOneAndNamesRows(String recipe) {
        List<long[]> heard = new ArrayList<>();
        Analysis analysis = model(Fixtures.normal()).simulations(600).progress(new ProgressListener() {
            @Override
            public void simulated(long done, long total) {}

            @Override
            public void trained(long done, long total) {
                heard.add(new long[] {done, total});
            }
        });
        Posterior learned = run(recipe, analysis, Map.of("x", 1));
        JsonObject local = Fixtures.json(run("score", analysis, Map.of("x", 1)), "mu");
        local.remove("held_out");
        assertThat(Fixtures.json(learned, "mu").keySet()).containsAll(local.keySet());
        assertThat(Fixtures.json(learned, "mu").asMap().values()).noneMatch(JsonElement::isJsonNull);
        assertThat(Arrays.stream(learned.rows()))
                .hasSize(learned.weights().length)
                .allMatch(row -> row >= 1 && row <= 600);
        assertThat(heard).hasSizeGreaterThan(2).last().matches(last -> last[0] == last[1]);
    }

    @Test
    void whatCannotBeLearnedIsRefusedWithTheWayOut() {
        assertThatThrownBy(
                        () -> run("learned-likelihood", model(Fixtures.normal()).simulations(60), Map.of("x", 1)))
                .hasMessageContainingAll("at least 100", "60", "--recipe auto");
        assertThatThrownBy(
                        () -> run("learned-posterior", model(Fixtures.normal()).fix("mu", 1), Map.of("x", 1)))
                .hasMessageContainingAll("mu", "constant");
        Analysis analysis = model(Fixtures.normal()).observed(Map.of("x", 1));
        assertThatThrownBy(() -> analysis.estimator(Estimator.auto().accept(100).set("effort", "2", "--effort"))
                        .run())
                .hasMessageContainingAll("--effort", "local regression");
        assertThatThrownBy(() -> analysis.estimator(Estimator.auto().set("effort", "0", "--effort"))
                        .run())
                .hasMessageContainingAll("--effort", "between");
    }

    /** The models differ in the spread of x alone, and one has three times the rows. */
    @Test
    void theClassifierGivesTheExactProbability() {
        RandomGenerator random = new SplittableRandom(5);
        List<String> labels = IntStream.range(0, 2 * ROWS)
                .mapToObj(i -> i % 4 == 0 ? "wide" : "narrow")
                .toList();
        ModelChoice choice = Abc.create()
                .table(ReferenceTable.builder()
                        .statistic(
                                "x",
                                labels.stream()
                                        .mapToDouble(label -> (label.equals("wide") ? 2 : 1) * random.nextGaussian())
                                        .toArray())
                        .statistic("idle", Fixtures.draws(2 * ROWS, random::nextDouble))
                        .models(labels)
                        .build())
                .observed(Map.of("x", 0.5, "idle", 0.5))
                .choiceMethod("learned")
                .choose();
        // About 1,000 rows lie within 0.2 of the observation, which alone would give an SD of 0.02.
        assertThat(choice.probability("narrow")).isCloseTo(bell(0.5) / (bell(0.5) + bell(0.25) / 2), within(0.06));
    }
}

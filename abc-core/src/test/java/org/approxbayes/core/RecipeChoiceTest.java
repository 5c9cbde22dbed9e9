package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Prior;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.tables.internal.table.Observation;
import org.junit.jupiter.api.Test;

/** What the default recipe takes, and what it says of that. */
class RecipeChoiceTest {
    private static JsonObject summary(Posterior posterior) {
        return JsonParser.parseString(posterior.toJson()).getAsJsonObject();
    }

    private static Map<String, Double> losses(Posterior posterior) {
        return summary(posterior).getAsJsonObject("recipe_choice").getAsJsonArray("candidates").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .collect(Collectors.toMap(
                        each -> each.get("recipe").getAsString(),
                        each -> each.get("loss").getAsDouble()));
    }

    @Test
    void thePapersMethodWinsWhereItIsExactAndGivesItsOwnResult() {
        Analysis analysis =
                Abc.create().model(Fixtures.normal()).simulations(40_000).observed(Map.of("x", 1));
        Posterior chosen = analysis.run();
        assertThat(summary(chosen).get("recipe").getAsString()).isEqualTo("paper");
        assertThat(losses(chosen)).containsOnlyKeys("paper", "score", "learned-likelihood", "learned-posterior");
        assertThat(losses(chosen).values()).allMatch(loss -> loss < 0.03);
        assertThat(chosen.sample("mu"))
                .isEqualTo(analysis.estimator(Estimator.paper()).run().sample("mu"));
    }

    /** Six statistics, each of which tells little alone, leave a window no row that is near in all of them. */
    @Test
    void aLearnedEstimatorWinsWhereNoWindowIsNearAndGivesItsOwnResult() {
        List<String> names = List.of("a", "b", "c", "d", "e", "f");
        Analysis analysis = Abc.create()
                .model(new Fixtures.Toy(
                        Prior.of("mu", Distribution.uniform(-3, 3)),
                        names,
                        (p, random) -> Fixtures.data(IntStream.range(0, 6)
                                .mapToDouble(j -> Math.sin(2 * p.get("mu") + j) + 0.4 * random.nextGaussian())
                                .toArray())))
                .simulations(3000)
                .observed(Observation.of(
                                "",
                                names,
                                IntStream.range(0, 6)
                                        .mapToDouble(j -> Math.sin(2 + j))
                                        .toArray())
                        .values());
        Posterior chosen = analysis.run();
        String recipe = summary(chosen).get("recipe").getAsString();
        assertThat(recipe).startsWith("learned");
        assertThat(losses(chosen).get("paper")).isGreaterThan(0.1);
        assertThat(Fixtures.json(chosen, "mu").getAsJsonArray("held_out")).hasSize(4);
        assertThat(chosen.toText()).contains(recipe + " predicts the 300 held-out rows");
        assertThat(chosen.sample("mu"))
                .isEqualTo(analysis.estimator(Estimator.auto().recipe(recipe))
                        .run()
                        .sample("mu"));
    }

    @Test
    void networksThatWereHardlyTrainedLose() {
        Posterior posterior = Abc.create()
                .model(new Fixtures.Toy(
                        Prior.of("mu", Distribution.uniform(0, 20)),
                        List.of("x"),
                        (p, random) -> Fixtures.data(
                                p.get("mu") + 0.9 * Math.sin(p.get("mu")) + 0.01 * random.nextGaussian())))
                .simulations(5000)
                .observed(Map.of("x", 4 * Math.PI))
                .estimator(Estimator.auto().set("effort", "0.05", ""))
                .run();
        assertThat(summary(posterior).get("recipe").getAsString()).isIn("paper", "score");
        assertThat(posterior.marginal("mu").sd()).isCloseTo(0.01 / 1.9, withinPercentage(25));
    }

    @Test
    void anOptionOfALocalRegressionOrASmallTableKeepsItLocal() {
        Analysis analysis =
                Abc.create().model(Fixtures.normal()).simulations(400).observed(Map.of("x", 1));
        assertThat(analysis.run().toText()).contains("fewer than 500 rows");
        analysis.simulations(800);
        for (Estimator options :
                List.of(Estimator.auto().adjust("linear"), Estimator.auto().set("kernel", "uniform", ""))) {
            JsonObject summary = summary(analysis.estimator(options).run());
            assertThat(summary.get("recipe").getAsString()).isEqualTo("score");
            assertThat(summary.has("recipe_choice")).isFalse();
        }
    }
}

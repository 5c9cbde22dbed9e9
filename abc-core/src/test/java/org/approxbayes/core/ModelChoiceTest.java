package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.ModelChoice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelChoiceTest {
    /** Three times as many rows of N(1, 1) as of N(-1, 1); at x = 0.5 the Bayes factor is e. */
    private static Analysis unequal() {
        RandomGenerator random = new SplittableRandom(1);
        List<String> models = IntStream.range(0, 20_000)
                .mapToObj(i -> i % 4 == 0 ? "low" : "high")
                .toList();
        double[] x = models.stream()
                .mapToDouble(model -> (model.equals("low") ? -1 : 1) + random.nextGaussian())
                .toArray();
        return Abc.create()
                .table(ReferenceTable.builder()
                        .statistic("x", x)
                        .statistic("noise", Fixtures.draws(x.length, random::nextDouble))
                        .models(models)
                        .build())
                .observed(Map.of("x", 0.5, "noise", 0.5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rejection", "logistic"})
    void probabilitiesFollowThePriorWeightsNotTheNumbersOfRows(String method) {
        ModelChoice equal = unequal()
                .choiceMethod(method)
                .estimator(Estimator.auto().accept(2000))
                .cases(1000)
                .choose();
        // About 200 accepted rows come from the rarer model.
        assertThat(Math.log(equal.bayesFactor("high", "low"))).isCloseTo(1, within(4 / Math.sqrt(200)));
        assertThat(equal.errorRate())
                .isCloseTo(
                        NormalDistribution.of(0, 1).cumulativeProbability(-1),
                        within(4 * Math.sqrt(0.16 * 0.84 / 1000)));
        ModelChoice tilted = unequal()
                .choiceMethod(method)
                .estimator(Estimator.auto().accept(2000))
                .modelWeight("low", 9)
                .modelWeight("high", 1)
                .cases(10)
                .choose();
        assertThat(Math.log(tilted.probability("high") / tilted.probability("low")))
                .isCloseTo(1 - Math.log(9), within(4 / Math.sqrt(200)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"forest", "forest-lda"})
    void aForestComesNearTheBayesErrorAndIsTheSameOnAnyThreads(String method) {
        Function<Integer, ModelChoice> choose = threads -> unequal()
                .choiceMethod(method)
                .estimator(Estimator.auto().with("trees", "60"))
                .threads(threads)
                .choose();
        ModelChoice choice = choose.apply(1);
        // Fully grown trees lie between the Bayes rule (0.159) and the nearest neighbour (0.225, or 0.27 with these
        // unequal rows).
        assertThat(choice.errorRate()).isBetween(0.15, 0.27);
        assertThat(choice.toJson()).isEqualTo(choose.apply(3).toJson());
    }

    @ParameterizedTest
    @CsvSource({
        "rejection, 0.001, 0.0336 0.3071 0.6593 0.9513 0.0440 0.0047 0.7152 0.2499 0.0349",
        "logistic, 0.005, 0.0247 0.2807 0.6946 0.9928 0.0063 0.0009 0.8539 0.1326 0.0135"
    })
    void agreesWithROnTheHumanData(String method, double tolerance, String expected) {
        List<ModelChoice> choices = Abc.create()
                .table(Fixtures.shared("human/table.csv.gz"))
                .modelColumn("model")
                .observed(Fixtures.shared("human/observed.csv"))
                .choiceMethod(method)
                .cases(3)
                .estimator(
                        method.equals("logistic")
                                ? Estimator.auto().accept(7500).kernel("uniform")
                                : Estimator.auto().accept(7500))
                .chooseAll();
        assertThat(choices).extracting(ModelChoice::label).containsExactly("Hausa", "Italian", "Chinese");
        assertThat(choices.stream()
                        .flatMapToDouble(choice -> choice.models().stream().mapToDouble(choice::probability))
                        .toArray())
                .containsExactly(
                        Arrays.stream(expected.split(" ", -1))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(tolerance));
    }

    @Test
    void onSnpTheForestErrsAsOftenAsRanger() {
        ModelChoice choice = Abc.create()
                .table(Fixtures.shared("snp/table.csv.gz"))
                .modelColumn("model")
                .observed(Fixtures.shared("snp/observed.csv"))
                .observedRow(1)
                .choiceMethod("forest")
                .choose();
        assertThat(choice.errorRate()).isCloseTo(0.226, within(0.02));
        assertThat(Fixtures.codes(choice)).doesNotContain("rows-dropped");
    }
}

package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonParser;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Prior;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.ModelChoice;
import org.approxbayes.core.posterior.Posterior;
import org.junit.jupiter.api.Test;

/** mu ~ N(0, 1) and x ~ N(mu, 1 / 4), with only |x - 1| kept. The posterior is N(0.8, 0.2). */
class DistanceTest {
    private static final int ROWS = 20_000;

    private final double[] mu = new double[ROWS];
    private final double[] distances = new double[ROWS];

    DistanceTest() {
        RandomGenerator random = new SplittableRandom(1);
        Arrays.setAll(mu, i -> random.nextGaussian());
        Arrays.setAll(distances, i -> Math.abs(random.nextGaussian(mu[i], 0.5) - 1));
    }

    private Analysis analysis(double unit) {
        return Abc.create()
                .table(ReferenceTable.builder()
                        .parameter("mu", mu)
                        .statistic("d", Fixtures.noisy(distances, d -> unit * d))
                        .build())
                .distance("d");
    }

    @Test
    void theDefaultWindowGivesThePosteriorInAnyUnit() {
        Posterior posterior = analysis(1).run();
        Marginal margin = posterior.marginal("mu");
        // Three standard errors, and the bias that the window may have besides, which is at most one more.
        double error = 4 * Math.sqrt(0.2 / margin.effectiveSampleSize());
        assertThat(margin.effectiveSampleSize()).isGreaterThan(400);
        assertThat(margin.mean()).isCloseTo(0.8, within(error));
        assertThat(margin.sd()).isCloseTo(Math.sqrt(0.2), within(error / Math.sqrt(2)));
        assertThat(posterior.warnings()).isEmpty();
        assertThat(analysis(1024).run().rows()).isEqualTo(posterior.rows());
    }

    @Test
    void aRadiusIsInTheUsersUnitAndTooWideAOneWarns() {
        Posterior posterior = analysis(1)
                .estimator(Estimator.auto().set("radius", 2).set("kernel", "uniform"))
                .run();
        assertThat(posterior.sample("mu"))
                .containsExactly(IntStream.range(0, ROWS)
                        .filter(i -> distances[i] <= 2)
                        .mapToDouble(i -> mu[i])
                        .toArray());
        assertThat(Fixtures.codes(posterior)).containsExactly("distance-too-wide");
    }

    @Test
    void modelsAreComparedByTheirShareOfTheNearestRows() {
        List<String> models =
                Arrays.stream(mu).mapToObj(x -> x > 0 ? "positive" : "negative").toList();
        ModelChoice choice = Abc.create()
                .table(ReferenceTable.builder()
                        .statistic("d", distances)
                        .models(models)
                        .build())
                .distance("d")
                .choose();
        // P(mu > 0) is Phi(0.8 / sqrt(0.2)).
        double error = JsonParser.parseString(choice.toJson())
                .getAsJsonObject()
                .getAsJsonObject("models")
                .getAsJsonObject("positive")
                .get("probability_error")
                .getAsDouble();
        assertThat(error).isLessThan(0.02);
        assertThat(choice.probability("positive")).isCloseTo(0.963, within(4 * error));
        assertThat(choice.warnings()).isEmpty();
        assertThat(choice.toText()).doesNotContain("held-out");
    }

    @Test
    void aModelMayGiveTheDistanceItself() {
        Fixtures.Toy model = new Fixtures.Toy(
                Prior.of("mu", Distribution.normal(0, 1)),
                List.of("d"),
                (p, random) -> Fixtures.data(Math.abs(random.nextGaussian(p.get("mu"), 0.5) - 1)));
        Marginal margin = Abc.create()
                .model(model)
                .distance("d")
                .sampler("smc")
                .simulations(3000)
                .run()
                .marginal("mu");
        assertThat(margin.mean()).isCloseTo(0.8, within(4 * Math.sqrt(0.2 / margin.effectiveSampleSize())));
    }

    @Test
    void whatADistanceCannotServeIsRefused() {
        assertThatThrownBy(() -> analysis(-1).run())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("signed difference");
        assertThatThrownBy(() -> analysis(1).validate()).hasMessageContaining("held-out row cannot stand");
        assertThatThrownBy(() -> analysis(1).observed(Map.of("d", 1)).run()).hasMessageContaining("takes the place");
        assertThatThrownBy(() ->
                        analysis(1).estimator(Estimator.auto().adjust("linear")).run())
                .hasMessageContaining("adjust cannot apply");
    }
}

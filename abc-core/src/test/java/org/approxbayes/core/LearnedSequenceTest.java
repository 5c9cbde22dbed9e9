package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Prior;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Disk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sequential runs that the learned likelihood guides. */
class LearnedSequenceTest {
    private final AtomicInteger calls = new AtomicInteger();

    /** Nothing tells the signs, so the posterior has four equal modes, at 1 and -1 with SD 0.05. */
    private Analysis fourModes(int simulations) {
        return fourModes(simulations, "learned-likelihood");
    }

    private Analysis fourModes(int simulations, String recipe) {
        return Abc.create()
                .model(new Fixtures.Toy(
                        Prior.of("a", Distribution.uniform(-3, 3)).and("b", Distribution.uniform(-3, 3)),
                        List.of("x", "y"),
                        (p, random) -> {
                            calls.incrementAndGet();
                            return Fixtures.data(
                                    Math.pow(p.get("a"), 2) + 0.1 * random.nextGaussian(),
                                    Math.pow(p.get("b"), 2) + 0.1 * random.nextGaussian());
                        }))
                .observed(Map.of("x", 1, "y", 1))
                .sampler("smc")
                .estimator(Estimator.auto().recipe(recipe))
                .simulations(simulations);
    }

    private static JsonObject summary(Posterior posterior) {
        return JsonParser.parseString(posterior.toJson()).getAsJsonObject();
    }

    @Test
    void everyModeIsKeptAndEveryRoundRecordedAndResumingChangesNoBit(@TempDir Path folder) {
        Posterior whole = fourModes(1600).threads(1).run();
        double[][] draws = whole.draws(2000);
        for (int mode = 0; mode < 4; mode++) {
            int signs = mode;
            // A mode's share errs as the likelihood's height there does, which about 200 rows set to within 10%.
            assertThat(Arrays.stream(draws)
                            .filter(draw -> (draw[0] > 0 ? 1 : 0) + (draw[1] > 0 ? 2 : 0) == signs)
                            .count())
                    .isBetween(300L, 700L);
        }
        assertThat(Vectors.sd(Vectors.map(Vectors.row(draws, 0), Math::abs))).isCloseTo(0.05, withinPercentage(25));
        List<JsonObject> rounds = summary(whole).getAsJsonArray("rounds").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
        assertThat(rounds).map(round -> round.get("simulations").getAsInt()).containsExactly(500, 250, 375, 475);
        assertThat(rounds)
                .map(round -> round.get("from_prior").getAsBoolean())
                .containsExactly(true, false, false, false);
        assertThat(rounds.get(3)
                        .getAsJsonObject("aim")
                        .getAsJsonArray("a")
                        .get(2)
                        .getAsDouble())
                .isBetween(1.0, 1.3);

        fourModes(900).threads(2).simulateTo(folder.resolve("table.arrow"));
        calls.set(0);
        Posterior resumed = fourModes(1600).threads(3).out(folder).run();
        assertThat(calls).hasValue(700);
        assertThat(resumed.draws(2000)).isDeepEqualTo(draws);
        assertThat(folder.resolve("report.html")).content().contains("Rounds of simulation");
    }

    @Test
    void aTableFromTheOtherGuideIsTakenAsItStands(@TempDir Path folder) {
        Posterior local =
                fourModes(700, "score").defaultOut(folder.resolve("run")).run();
        calls.set(0);
        Posterior learned = fourModes(700).defaultOut(folder.resolve("run")).run();
        assertThat(calls).hasValue(0);
        assertThat(summary(learned).get("simulator")).isEqualTo(summary(local).get("simulator"));
        assertThat(summary(fourModes(100).run()).get("simulator").toString()).contains("\"guide\"");
        assertThatThrownBy(() -> fourModes(700)
                        .option("guide", "learned", "--guide")
                        .out(Disk.list(folder).get(0))
                        .run())
                .hasMessageContaining("sampler.guide");
        assertThatThrownBy(() -> fourModes(700)
                        .sampler("prior")
                        .option("guide", "score", "--guide")
                        .run())
                .hasMessageContainingAll("--guide", "needs no guide");
    }
}

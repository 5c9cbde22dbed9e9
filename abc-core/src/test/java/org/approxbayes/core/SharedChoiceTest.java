package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import org.junit.jupiter.api.Test;

/** Validation with defaults, on more cases than choose their own estimator. */
class SharedChoiceTest {
    @Test
    void theAnswersAreThoseOfTheExactPosterior() {
        JsonObject mu = Fixtures.json(
                Abc.create()
                        .model(Fixtures.normal())
                        .simulations(10_000)
                        .cases(400)
                        .validate(),
                "mu");
        // The posterior's SD is the root of a half. These are three standard errors of 400 cases, and 3% for the width.
        assertThat(mu.get("rmse").getAsDouble()).isCloseTo(Math.sqrt(0.5), within(0.075));
        assertThat(mu.getAsJsonObject("coverage").get("0.95").getAsDouble()).isCloseTo(0.95, within(0.033));
        assertThat(mu.getAsJsonObject("width").get("0.95").getAsDouble())
                .isCloseTo(3.92 * Math.sqrt(0.5), within(0.085));
    }
}

package org.approxbayes.estimators.internal.method;

import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Settings;
import org.approxbayes.api.testing.PosteriorEstimatorContract;
import org.approxbayes.estimators.internal.inference.Extensions;
import org.approxbayes.estimators.internal.method.options.Options;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BuiltInEstimatorsTest {
    private static void verify(String name, Settings settings) {
        PosteriorEstimatorContract.verify(
                Extensions.CLASS_PATH.get(PosteriorEstimator.class, name).configure(settings));
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "forest", "learned-likelihood", "learned-posterior"})
    void eachIsFoundAsAServiceAndKeepsTheContract(String name) {
        verify(name, Settings.DEFAULTS.with(Options.TREES, 100));
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"auto", "score"})
    void soDoThoseThatSearchForEachAnswer(String name) {
        verify(name, Settings.DEFAULTS);
    }
}

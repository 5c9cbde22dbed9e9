package org.approxbayes.estimators.internal.method;

import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Settings;
import org.approxbayes.api.testing.PosteriorEstimatorContract;
import org.approxbayes.estimators.internal.inference.Extensions;
import org.approxbayes.estimators.internal.method.options.Options;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BuiltInEstimatorsTest {
    @ParameterizedTest
    @ValueSource(strings = {"auto", "paper", "score", "forest", "learned-likelihood", "learned-posterior"})
    void eachIsFoundAsAServiceAndKeepsTheContract(String name) {
        PosteriorEstimator estimator = Extensions.CLASS_PATH.get(PosteriorEstimator.class, name);
        PosteriorEstimatorContract.verify(estimator.configure(Settings.DEFAULTS.with(Options.TREES, 100)));
    }
}

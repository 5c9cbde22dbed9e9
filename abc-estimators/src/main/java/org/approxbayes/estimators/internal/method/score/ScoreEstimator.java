package org.approxbayes.estimators.internal.method.score;

import jakarta.inject.Inject;
import org.approxbayes.estimators.internal.method.local.Decision;
import org.approxbayes.estimators.internal.method.local.LocalEstimator;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.options.Options;
import org.jspecify.annotations.Nullable;

/** Local regression, with every choice made by the held-out log score. */
public final class ScoreEstimator extends LocalEstimator {
    public static final String NAME = "score";

    public ScoreEstimator() {
        this(null);
    }

    @Inject
    public ScoreEstimator(@Nullable Method method) {
        super(
                NAME,
                "local regression; window, summaries and degree by a held-out score",
                Options.ALL,
                method,
                ScoreEstimator::new);
    }

    @Override
    protected Decision.All select(Problem problem) {
        return ScoreSelection.select(problem);
    }
}

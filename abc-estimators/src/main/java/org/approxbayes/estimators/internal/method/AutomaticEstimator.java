package org.approxbayes.estimators.internal.method;

import jakarta.inject.Inject;
import org.approxbayes.estimators.internal.method.local.Decision;
import org.approxbayes.estimators.internal.method.local.LocalEstimator;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.method.paper.PaperSelection;
import org.approxbayes.estimators.internal.method.score.ScoreSelection;
import org.jspecify.annotations.Nullable;

/** The default: the paper's recipe if the user has fixed the window, and otherwise the score recipe. */
public final class AutomaticEstimator extends LocalEstimator {
    /** A window of a usual size cannot bear a regression on more, and only the score recipe learns summaries unasked. */
    private static final int MANY_STATISTICS = 30;

    public AutomaticEstimator() {
        this(null);
    }

    @Inject
    AutomaticEstimator(@Nullable Method method) {
        super("auto", "score, or paper if the window is fixed", Options.ALL, method, AutomaticEstimator::new);
    }

    @Override
    protected Decision.All select(Problem problem) {
        Options options = problem.options();
        boolean many =
                problem.observed().length > MANY_STATISTICS && options.adjustment == null && options.summariesAuto;
        return !options.windowFixed() || many || options.modes != null
                ? ScoreSelection.select(problem)
                : PaperSelection.select(problem);
    }
}

package org.approxbayes.estimators.internal.method.paper;

import jakarta.inject.Inject;
import org.approxbayes.estimators.internal.method.local.Decision;
import org.approxbayes.estimators.internal.method.local.LocalEstimator;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.method.options.Options;
import org.jspecify.annotations.Nullable;

/** The recipe of Blum (2010). */
public final class PaperEstimator extends LocalEstimator {
    public static final String NAME = "paper";

    public PaperEstimator() {
        this(null);
    }

    @Inject
    PaperEstimator(@Nullable Method method) {
        super(
                NAME,
                "local regression; transformations by WSSR, the degree by cross-validation",
                Options.ALL.stream()
                        .filter(setting -> !setting.equals(Options.MODES))
                        .toList(),
                method,
                PaperEstimator::new);
    }

    @Override
    protected Decision.All select(Problem problem) {
        return PaperSelection.select(problem);
    }

    @Override
    public boolean byPaper() {
        return true;
    }
}

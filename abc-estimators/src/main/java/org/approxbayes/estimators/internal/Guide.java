package org.approxbayes.estimators.internal;

import java.util.Arrays;
import java.util.List;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.estimators.internal.inference.Extensions;
import org.approxbayes.estimators.internal.method.auto.AutomaticEstimator;
import org.approxbayes.estimators.internal.method.learned.LearnedEstimator;
import org.approxbayes.estimators.internal.method.learned.LearnedGuide;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.method.score.ScoreGuide;
import org.approxbayes.support.internal.Names;
import org.jspecify.annotations.Nullable;

/**
 * What a sequential sampler takes the posterior so far from, unless the run's estimator gives it. A stored table is resumed by
 * asking its guide again, so no bit of a guide's answers may change.
 */
public enum Guide {
    /** The learned likelihood. */
    LEARNED,

    /** The score recipe with no option set. */
    SCORE;

    /** As the user writes them. */
    public static final List<String> NAMES =
            Arrays.stream(values()).map(Guide::label).toList();

    public static Guide named(String name) {
        return values()[Names.require(NAMES, name, "guide")];
    }

    public String label() {
        return Names.fold(name());
    }

    /** The one that suits an estimator: a local regression is best served by rows that one has placed. */
    public static Guide suiting(PosteriorEstimator estimator) {
        return estimator instanceof LearnedEstimator
                        || (estimator instanceof AutomaticEstimator automatic && automatic.learns())
                ? LEARNED
                : SCORE;
    }

    /** In a table's provenance; a table without one had the score recipe for its guide. */
    public @Nullable String version() {
        return this == LEARNED ? LearnedGuide.VERSION : null;
    }

    public PosteriorEstimator estimator(Extensions builtIn) {
        PosteriorEstimator local = new ScoreGuide(Method.standard(builtIn));
        return this == LEARNED ? new LearnedGuide(local) : local;
    }
}

package org.approxbayes.estimators.internal;

import org.approxbayes.api.Classifier;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.core.stage.AdjustmentCriterion;
import org.approxbayes.core.stage.TransformationCriterion;
import org.approxbayes.estimators.internal.choice.Logistic;
import org.approxbayes.estimators.internal.inference.Extensions;
import org.approxbayes.estimators.internal.method.AutomaticEstimator;
import org.approxbayes.estimators.internal.method.forest.ForestClassifier;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.method.paper.PaperEstimator;
import org.approxbayes.estimators.internal.method.score.ScoreEstimator;
import org.approxbayes.estimators.internal.sampler.PriorSampler;

/** What a run uses where the user names nothing. Only this module knows which built-in extensions those are. */
public final class Defaults {
    public static final String RECIPE = new AutomaticEstimator().name();
    public static final String PAPER = new PaperEstimator().name();
    public static final String SAMPLER = new PriorSampler().name();

    /** Beyond about a dozen statistics a window holds no row that is near in all of them, so a forest does better. */
    private static final int MANY_STATISTICS = 12;

    private Defaults() {}

    public static Classifier classifier(int statistics) {
        return statistics > MANY_STATISTICS ? new ForestClassifier() : new Logistic();
    }

    /** What a sequential sampler is guided by, unless the run's estimator does that. Stored tables depend on its answers. */
    public static PosteriorEstimator guide(Extensions builtIn) {
        return new ScoreEstimator(Method.standard(builtIn));
    }

    /** When the built-in estimators consult the kernel or a criterion, for a user who has bound one in vain. */
    public static String useOf(Class<?> stage) {
        return stage == AdjustmentCriterion.class
                ? "It serves only --recipe paper, with --cv window and the adjustment left on auto."
                : stage == TransformationCriterion.class
                        ? "It serves only the recipes paper and score, with the transformations left on auto."
                        : "It serves only methods that have a window.";
    }
}

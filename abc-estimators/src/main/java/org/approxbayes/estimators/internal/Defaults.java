package org.approxbayes.estimators.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Sampler;
import org.approxbayes.api.Setting;
import org.approxbayes.core.stage.AdjustmentCriterion;
import org.approxbayes.core.stage.TransformationCriterion;
import org.approxbayes.estimators.internal.choice.Logistic;
import org.approxbayes.estimators.internal.choice.Rejection;
import org.approxbayes.estimators.internal.method.auto.AutomaticEstimator;
import org.approxbayes.estimators.internal.method.learned.NetworkClassifier;
import org.approxbayes.estimators.internal.method.local.LocalEstimator;
import org.approxbayes.estimators.internal.method.options.Idle;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.method.paper.PaperEstimator;
import org.approxbayes.estimators.internal.sampler.PriorSampler;

/** What a run uses where the user names nothing. Only this module knows which built-in extensions those are. */
public final class Defaults {
    public static final String RECIPE = new AutomaticEstimator().name();
    /** Those of the default recipe. */
    public static final List<Setting<?>> SETTINGS = new AutomaticEstimator().settings();

    public static final String PAPER = new PaperEstimator().name();
    public static final String SAMPLER = new PriorSampler().name();

    /** The settings under which a distance of the user's own is taken as it is. */
    public static final Map<String, String> WINDOW_BY_DISTANCE = Map.of(Options.BANDWIDTH.name(), "1");

    public static final Map<String, String> POSTERIOR_BY_DISTANCE = Collections.unmodifiableMap(new TreeMap<>(
            Map.of(Options.BANDWIDTH.name(), "1", Options.SUMMARIES.name(), "none", Options.ADJUST.name(), "none")));

    public static final String METHOD_BY_DISTANCE = new Rejection().name();

    /** The settings that still have a meaning then. */
    public static final List<String> FREE_BY_DISTANCE = Stream.of(
                    Options.ACCEPT, Options.TOLERANCE, Options.RADIUS, Options.KERNEL)
            .map(Setting::name)
            .toList();

    private Defaults() {}

    public static Sampler priorSampler() {
        return new PriorSampler();
    }

    /** A plug-in's classifier is given the size of an ensemble, and may use it. */
    public static boolean growsTrees(Classifier classifier) {
        return !(classifier instanceof Logistic
                || classifier instanceof Rejection
                || classifier instanceof NetworkClassifier);
    }

    /** Why a setting that the estimator has is without effect beside the others, if it is. Only a built-in one can say. */
    public static Optional<Idle> idle(PosteriorEstimator estimator, String setting) {
        return estimator instanceof LocalEstimator local ? local.idle(setting) : Optional.empty();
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

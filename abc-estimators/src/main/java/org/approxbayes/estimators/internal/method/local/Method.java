package org.approxbayes.estimators.internal.method.local;

import jakarta.inject.Inject;
import java.util.Comparator;
import java.util.List;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Kernel;
import org.approxbayes.api.Settings;
import org.approxbayes.core.stage.AdjustmentCriterion;
import org.approxbayes.core.stage.TransformationCriterion;
import org.approxbayes.estimators.internal.inference.Extensions;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.numerics.regression.InverseLinear;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.jspecify.annotations.Nullable;

/** The parts of a local regression: the user's options, and the stages that a module can replace. */
public final class Method {
    private final Options options;
    private final @Nullable Kernel bound;
    private final TransformationCriterion transformationCriterion;
    private final AdjustmentCriterion adjustmentCriterion;
    private final Extensions extensions;
    private final Kernel kernel;

    /** Without a {@code kernel}, the settings name it. */
    @Inject
    public Method(
            Settings settings,
            @Nullable Kernel kernel,
            TransformationCriterion transformationCriterion,
            AdjustmentCriterion adjustmentCriterion,
            Extensions extensions) {
        this.options = new Options(settings, extensions);
        this.bound = kernel;
        this.kernel = kernel != null ? kernel : Options.kernel(settings, extensions);
        this.transformationCriterion = transformationCriterion;
        this.adjustmentCriterion = adjustmentCriterion;
        this.extensions = extensions;
    }

    /** With nothing set and nothing replaced. */
    public static Method standard(Extensions extensions) {
        return new Method(Settings.DEFAULTS, null, new Wssr(), new LeaveOneOut(), extensions);
    }

    Method with(Settings settings) {
        return new Method(settings, bound, transformationCriterion, adjustmentCriterion, extensions);
    }

    /** Whether the user has set an option or replaced a stage. Each has a meaning only for a local regression. */
    public boolean customised() {
        return Options.ALL.stream()
                        .anyMatch(setting -> !options.settings.get(setting).equals(setting.defaultValue()))
                || !(kernel instanceof Kernels.Epanechnikov
                        && transformationCriterion instanceof Wssr
                        && adjustmentCriterion instanceof LeaveOneOut);
    }

    public Options options() {
        return options;
    }

    public Kernel kernel() {
        return kernel;
    }

    public TransformationCriterion transformationCriterion() {
        return transformationCriterion;
    }

    public AdjustmentCriterion adjustmentCriterion() {
        return adjustmentCriterion;
    }

    public Extensions extensions() {
        return extensions;
    }

    /**
     * The adjustments that automatic selection may try on this many statistics, simplest first. The inverse fit is not
     * among them: it needs a bound to cut at, and the score recipe tries it apart.
     */
    public List<Adjustment> automaticAdjustments(int statistics) {
        return extensions.all(Adjustment.class).stream()
                .filter(adjustment -> adjustment.automatic() && !(adjustment instanceof InverseLinear))
                .sorted(Comparator.comparingInt(a -> a.coefficients(statistics)))
                .toList();
    }
}

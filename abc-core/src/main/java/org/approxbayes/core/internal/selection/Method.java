package org.approxbayes.core.internal.selection;

import java.util.Comparator;
import java.util.List;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Kernel;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.support.Workers;
import org.approxbayes.core.stage.AdjustmentCriterion;
import org.approxbayes.core.stage.TransformationCriterion;

/** Every stage of an inference, as Guice has bound it. */
public record Method(
        Options options,
        Kernel kernel,
        TransformationCriterion transformationCriterion,
        AdjustmentCriterion adjustmentCriterion,
        Catalog catalog,
        Workers workers,
        long seed) {
    /** The adjustments that automatic selection may try on this many statistics, simplest first. */
    public List<Adjustment> automaticAdjustments(int statistics) {
        return catalog.all(Adjustment.class).stream()
                .filter(Adjustment::automatic)
                .sorted(Comparator.comparingInt(a -> a.coefficients(statistics)))
                .toList();
    }
}

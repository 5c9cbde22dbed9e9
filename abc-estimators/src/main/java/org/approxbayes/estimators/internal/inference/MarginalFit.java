package org.approxbayes.estimators.internal.inference;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.estimators.internal.numerics.window.Cloud;
import org.approxbayes.tables.internal.table.Observation;

/** A fit that makes each quantity's posterior separately, and can explain it. Any other gets its margins from its joint sample. */
public abstract class MarginalFit implements PosteriorEstimator.Fit {
    private final List<String> given;
    private final List<String> used;

    protected MarginalFit(TrainingSet set, Cloud cloud) {
        given = set.statistics();
        used = cloud.names();
    }

    /** {@code observed} is in the order of the cloud's statistics. */
    public abstract Estimate estimate(double[] observed);

    /**
     * For an estimator that compares others for each observation: makes that choice once at {@code centre}, and gives a function that
     * answers for observations near there by the one chosen. The answers need only be fine enough to validate. Empty for any other.
     */
    public Optional<Function<double[], Estimate>> chosenAt(double[] centre) {
        return Optional.empty();
    }

    @Override
    public final JointSample answer(double[] observed) {
        return estimate(Observation.of("", given, observed).in(used)).joint();
    }
}

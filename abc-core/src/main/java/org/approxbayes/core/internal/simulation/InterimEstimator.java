package org.approxbayes.core.internal.simulation;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.util.List;
import java.util.Optional;
import org.approxbayes.api.Campaign;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Sampler;
import org.approxbayes.core.internal.estimation.RunEstimator;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.estimators.internal.inference.Inference;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;

/** Gives a sequential sampler the posterior from the rows so far. */
public final class InterimEstimator {
    private final Provider<RunEstimator> estimator;

    private record Answer(double[][] parameters, double[] weights, boolean global) implements Campaign.Estimate {}

    @Inject
    InterimEstimator(Provider<RunEstimator> estimator) {
        this.estimator = estimator;
    }

    /** The run's own estimator, if the rows will depend on it. */
    Optional<RunEstimator> guide(Sampler sampler) {
        return sampler.sequential() && sampler.usesEstimates()
                ? Optional.of(estimator.get()).filter(own -> own.estimator().guidesSampling())
                : Optional.empty();
    }

    /** The standard guide ignores the user's settings, bindings and plug-ins, so that changing them leaves the table as it is. */
    Campaign.Estimate estimate(Table table, Prior prior, Observation observation) {
        RunEstimator run = estimator.get();
        PosteriorEstimator guide =
                run.estimator().guidesSampling() ? run.estimator() : Defaults.guide(Catalog.at(List.of()));
        JointSample joint = new Inference(
                        guide, run.training(Dataset.of(table), Constraint.of(prior, List.of(), table.targetNames())))
                .estimate(observation)
                .joint();
        return new Answer(Vectors.transpose(joint.values()), joint.weights(), joint.global());
    }
}

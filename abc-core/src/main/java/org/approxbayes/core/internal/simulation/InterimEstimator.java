package org.approxbayes.core.internal.simulation;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.approxbayes.api.Campaign;
import org.approxbayes.api.InputException;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Sampler;
import org.approxbayes.core.internal.estimation.RunEstimator;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.estimators.internal.Guide;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.estimators.internal.inference.Inference;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;

/** Gives a sequential sampler the posterior from the rows so far. */
public final class InterimEstimator {
    private final Provider<RunEstimator> estimator;
    private final Request request;

    private record Answer(double[][] parameters, double[] weights, boolean global, boolean fitted)
            implements Campaign.Estimate {}

    @Inject
    InterimEstimator(Provider<RunEstimator> estimator, Request request) {
        this.estimator = estimator;
        this.request = request;
    }

    private static boolean guided(Sampler sampler) {
        return sampler.sequential() && sampler.usesEstimates();
    }

    /** The run's own estimator, if the rows will depend on it. */
    Optional<RunEstimator> own(Sampler sampler) {
        return guided(sampler)
                ? Optional.of(estimator.get()).filter(own -> own.estimator().guidesSampling())
                : Optional.empty();
    }

    /**
     * The standard guides whose table the run can use: first the one for a new table, and then any other, so that a change of
     * recipe or of release needs no new simulations. Where none has a part, it is the one that leaves no mark in a provenance.
     */
    List<Guide> guides(Sampler sampler) {
        Optional<Guide> named =
                request.find(RunOptions.GUIDE).map(name -> request.options().use(RunOptions.GUIDE, Guide::named));
        if (!guided(sampler) || own(sampler).isPresent()) {
            return List.of(Guide.SCORE);
        }
        return named.map(List::of)
                .orElseGet(() -> Stream.concat(
                                Stream.of(Guide.suiting(estimator.get().estimator())), Arrays.stream(Guide.values()))
                        .distinct()
                        .toList());
    }

    /** Refuses a guide that the user named in vain. */
    void check(Sampler sampler) {
        if (request.options().has(RunOptions.GUIDE)
                && (!guided(sampler) || own(sampler).isPresent())) {
            request.options().use(RunOptions.GUIDE, guide -> {
                throw new InputException((guided(sampler)
                                ? "the recipe \"" + estimator.get().estimator().name() + "\" guides the sampler itself"
                                : "the sampler \"" + sampler.name() + "\" needs no guide")
                        + ". Leave this out.");
            });
        }
    }

    /** A standard guide ignores the user's settings, bindings and plug-ins, so that changing them leaves the table as it is. */
    Campaign.Estimate estimate(Guide guide, Dataset rows, Prior prior, Observation observation) {
        RunEstimator run = estimator.get();
        JointSample joint = new Inference(
                        run.estimator().guidesSampling() ? run.estimator() : guide.estimator(Catalog.at(List.of())),
                        run.training(
                                        rows,
                                        Constraint.of(
                                                prior, List.of(), rows.table().targetNames()))
                                .quiet())
                .estimate(observation)
                .joint();
        return new Answer(Vectors.transpose(joint.values()), joint.weights(), joint.global(), joint.rows().length == 0);
    }
}

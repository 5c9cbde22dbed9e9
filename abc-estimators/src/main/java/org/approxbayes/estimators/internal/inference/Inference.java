package org.approxbayes.estimators.internal.inference;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.results.internal.PosteriorResult;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;

/** An estimator, fitted to a table. */
public final class Inference {
    private final PosteriorEstimator estimator;
    private final TrainingData data;
    private final PosteriorEstimator.Fit fit;

    public Inference(PosteriorEstimator estimator, TrainingData data) {
        Table table = data.table();
        if (table.targets().isEmpty()) {
            throw new InputException("there are no parameters to infer. Name their columns with --params A,B.");
        }
        estimator.check(table.targetNames(), table.statistics(), data.dataset().simulations());
        this.estimator = estimator;
        this.data = data;
        this.fit = estimator.fit(data);
    }

    public TrainingData data() {
        return data;
    }

    public Estimate estimate(Observation observation) {
        double[] observed = observation.in(data.statistics());
        return fit instanceof MarginalFit marginal
                ? marginal.estimate(observed)
                : SampleEstimate.of(estimator.name(), fit.answer(observed), data);
    }

    /** Gives the margins for observations near this one. See {@link MarginalFit#chosenAt}. */
    public Function<Observation, List<Margin>> marginsNear(Observation centre) {
        return (fit instanceof MarginalFit marginal
                        ? marginal.chosenAt(centre.in(data.statistics()))
                        : Optional.<Function<double[], Estimate>>empty())
                .<Function<Observation, List<Margin>>>map(chosen ->
                        near -> chosen.apply(near.in(data.statistics())).margins())
                .orElse(this::margins);
    }

    /** The margins alone, without the joint sample. */
    public List<Margin> margins(Observation observation) {
        return estimate(observation).margins();
    }

    public PosteriorEstimator estimator() {
        return estimator;
    }

    /** The result, before it has checked itself. */
    public PosteriorResult result(Observation observation, Estimate estimate) {
        JointSample joint = estimate.joint();
        IntFunction<double[][]> draws = estimate.draws().orElse(new Draws(data, estimate.margins(), joint)::take);
        return new PosteriorResult(
                data.table(),
                observation,
                estimate.recipe(),
                estimate.choice().orElse(null),
                estimate.kernel(),
                estimate.margins().stream().map(Margin::result).toList(),
                joint,
                count -> {
                    if (count < 1) {
                        throw new InputException("the number of draws must be at least 1, not " + count + ".");
                    }
                    return draws.apply(count);
                },
                Stream.concat(Stream.of(estimator.citation()), estimate.citations().stream())
                        .toList(),
                Stream.of(data.dataset().warnings(), data.cloud().warnings(), joint.warnings())
                        .flatMap(List::stream)
                        .toList(),
                null);
    }
}

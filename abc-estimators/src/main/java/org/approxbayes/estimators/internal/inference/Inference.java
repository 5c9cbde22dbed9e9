package org.approxbayes.estimators.internal.inference;

import java.util.List;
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

    /** The margins alone, without the joint sample. */
    public List<Margin> margins(Observation observation) {
        return estimate(observation).margins();
    }

    public PosteriorResult infer(Observation observation) {
        Estimate estimate = estimate(observation);
        JointSample joint = estimate.joint();
        Draws draws = new Draws(data, estimate.margins(), joint, estimate.unevenWeights());
        return new PosteriorResult(
                data.table(),
                observation,
                estimate.recipe(),
                estimate.kernel(),
                estimate.margins().stream().map(Margin::result).toList(),
                joint,
                draws::take,
                Stream.concat(Stream.of(estimator.citation()), estimate.citations().stream())
                        .toList(),
                Stream.of(data.dataset().warnings(), data.cloud().warnings(), joint.warnings())
                        .flatMap(List::stream)
                        .toList());
    }
}

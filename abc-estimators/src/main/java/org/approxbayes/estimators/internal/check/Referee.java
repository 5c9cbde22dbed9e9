package org.approxbayes.estimators.internal.check;

import java.util.Optional;
import org.approxbayes.estimators.internal.inference.Inference;
import org.approxbayes.estimators.internal.inference.Rival;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.method.learned.Contrasts;
import org.approxbayes.estimators.internal.method.learned.Effort;
import org.approxbayes.estimators.internal.method.learned.LearnedEstimate;
import org.approxbayes.estimators.internal.method.learned.LikelihoodEstimator;
import org.approxbayes.estimators.internal.method.learned.Networks;
import org.approxbayes.estimators.internal.method.local.LocalEstimator;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.tables.internal.table.Observation;

/**
 * A second opinion from the learned likelihood, for an estimator that was compared with no other. Held-out rows show how an
 * estimator does around the observation; only another answer to the observation itself shows a fault that is peculiar to it.
 */
final class Referee {
    private final Inference inference;
    private final Memo<String, Networks> networks = new Memo<>();

    Referee(Inference inference) {
        this.inference = inference;
    }

    /**
     * Empty if no network can be trained or trusted here. Empty also for the paper's recipe on rows from the prior, which is
     * asked for where speed matters, and would take several times as long.
     */
    Optional<Rival> opinion(Observation observation) {
        TrainingData data = inference.data();
        if (Networks.obstacle(data).isPresent()
                || (inference.estimator() instanceof LocalEstimator local
                        && local.byPaper()
                        && local.method().options().weighting == null
                        && data.table().weights() == null)) {
            return Optional.empty();
        }
        Networks trained = networks.get("", () -> new Networks(data, Effort.of(data, 1), Networks.Need.BOTH));
        double[] observed = observation.in(data.statistics());
        Contrasts contrasts = new Contrasts(trained, observed);
        return contrasts.calibratedPower().stream()
                .mapToObj(power -> Rival.of(
                        LikelihoodEstimator.NAME,
                        () -> LearnedEstimate.byLikelihood(trained, observed, contrasts, power),
                        0))
                .flatMap(Optional::stream)
                .findFirst();
    }
}

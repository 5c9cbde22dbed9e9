package org.approxbayes.estimators.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Support;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.Checks;
import org.approxbayes.core.stage.Verdict;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Observation;

/** The checks of every posterior, whichever estimator gave it. */
public final class StandardChecks implements Checks {
    /** With fewer effective rows, about one lies beyond each end of a 95% interval. */
    private static final double FEW_ROWS = 50;

    /** A share that would move the end of a 95% interval noticeably. */
    private static final double OUTSIDE = 0.01;

    @Override
    public Prepared prepare(TrainingSet set) {
        TrainingData data = TrainingData.of(set);
        Optional<GoodnessOfFit> fit = GoodnessOfFit.of(data.dataset().prior(), data.workers());
        return (observed, posterior) -> {
            Observation observation = new Observation("", observed);
            Verdict verdict = Verdict.NONE;
            for (Warning warning : Neighbours.warnings(data.cloud(), observation)) {
                verdict = verdict.withObservationWarning(warning);
            }
            List<Warning> doubts = new ArrayList<>(doubts(data.quantities(), posterior));
            if (fit.isPresent()) {
                double pValue = fit.get().pValue(observation);
                verdict = verdict.withGoodnessOfFit(pValue);
                GoodnessOfFit.warning(pValue, "the model").ifPresent(doubts::add);
            }
            for (Warning warning : doubts) {
                verdict = verdict.withWarning(warning);
            }
            return verdict;
        };
    }

    private static List<Warning> doubts(List<Quantity> quantities, Posterior posterior) {
        List<Warning> warnings = new ArrayList<>();
        double least = quantities.stream()
                .mapToDouble(quantity -> posterior.marginal(quantity.name()).effectiveSampleSize())
                .min()
                .orElseThrow();
        if (least < FEW_ROWS) {
            warnings.add(new Warning(
                    "low-effective-sample-size",
                    "The posterior rests on an effective " + Numbers.show(least, 2)
                            + " rows, too few for its tails. Simulate more, or accept more."));
        }
        List<String> escaped = quantities.stream()
                .filter(quantity -> {
                    Marginal marginal = posterior.marginal(quantity.name());
                    Support support = quantity.support();
                    return Vectors.mean(
                                    Vectors.map(
                                            marginal.values(), x -> x < support.lower() || x > support.upper() ? 1 : 0),
                                    marginal.weights())
                            > OUTSIDE;
                })
                .map(Quantity::name)
                .toList();
        if (!escaped.isEmpty()) {
            warnings.add(new Warning(
                    "outside-support",
                    "Over 1% of the adjusted values of " + Names.list(escaped)
                            + " lie where the prior has none. --param-transform auto keeps them inside."));
        }
        return warnings;
    }
}

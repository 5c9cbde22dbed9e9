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
import org.approxbayes.tables.internal.table.Target;

/** The checks of every posterior, whichever estimator gave it. */
public final class StandardChecks implements Checks {
    /** With fewer effective rows, about one lies beyond each end of a 95% interval. */
    private static final double FEW_ROWS = 50;

    /** A share that would move the end of a 95% interval noticeably. */
    private static final double OUTSIDE = 0.01;

    /** An interval this small a share of both the prior's and its own position is no wider than the rounding of a table's numbers. */
    private static final double COLLAPSED = 1e-6;

    @Override
    public Prepared prepare(TrainingSet set) {
        TrainingData data = TrainingData.of(set).withNearRows();
        boolean distances = data.dataset().distances();
        Optional<GoodnessOfFit> fit =
                distances ? Optional.empty() : GoodnessOfFit.of(data.dataset().prior(), data.workers());
        return (observed, posterior) -> {
            Observation observation = new Observation("", observed);
            Verdict verdict = Verdict.NONE;
            for (Warning warning : distances ? List.<Warning>of() : Neighbours.warnings(data.cloud(), observation)) {
                verdict = verdict.withObservationWarning(warning);
            }
            List<Warning> doubts = new ArrayList<>(doubts(data.quantities(), posterior));
            collapse(data.table().targets(), posterior).ifPresent(doubts::add);
            if (distances) {
                DistanceTrend.check(data.table(), posterior).ifPresent(doubts::add);
            }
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

    private static Optional<Warning> collapse(List<Target> targets, Posterior posterior) {
        List<String> names = targets.stream()
                .filter(target -> {
                    Marginal margin = posterior.marginal(target.name());
                    double width = margin.quantile(0.975) - margin.quantile(0.025);
                    return width <= COLLAPSED * Math.abs(margin.quantile(0.5))
                            && !target.repeats(margin.quantile(0.5))
                            && width < COLLAPSED * (margin.priorQuantile(0.975) - margin.priorQuantile(0.025));
                })
                .map(Target::name)
                .toList();
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new Warning(
                                "collapsed",
                                "The posterior of " + Names.list(names)
                                        + " has shrunk to a point. That is right only if the statistics give it exactly. Check that none of them is a parameter or a copy of one, and compare with another --recipe."));
    }
}

package org.approxbayes.estimators.internal.method.local;

import java.util.Arrays;
import java.util.List;
import org.approxbayes.estimators.internal.inference.AdjustedSample;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.estimators.internal.numerics.regression.LocalModel;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Table;

/**
 * Rodrigues, Prangle and Sisson (2018). Each accepted row is treated as the observation, and its true value gets a
 * rank in the posterior that results. If those ranks are not uniform, the observation's sample is bent to undo that.
 */
public final class Recalibration {
    public static final String CITATION =
            "Rodrigues, Prangle and Sisson (2018), Computational Statistics and Data Analysis 126: recalibration";
    /** This many ranks give their distribution to within 0.016. */
    private static final int CASES = 1000;

    private Recalibration() {}

    static AdjustedSample apply(Problem problem, Specification specification, int target, AdjustedSample sample) {
        Table table = problem.table();
        int[] weighty = Vectors.where(
                specification.window().size(), i -> specification.window().weights()[i] > 0);
        // Refitting a costly adjustment for each case is affordable only for fewer of them.
        int count = specification.adjustment().automatic() ? CASES : CASES / 10;
        int[] chosen = Vectors.smallest(
                Arrays.stream(weighty)
                        .mapToDouble(i -> table.uniform(specification.window().rows()[i], 1))
                        .toArray(),
                count);
        Window cases = specification
                .window()
                .subset(Arrays.stream(Vectors.gather(weighty, chosen)).sorted().toArray());
        if (cases.size() < 20 || specification.modes().parts() > 1) {
            problem.warn(
                    "not-recalibrated",
                    "Recalibration needs at least 20 weighted rows and a posterior with one mode, so it was left out.");
            return sample;
        }
        List<Double> ranks = LeaveOneOutWindows.map(
                problem,
                specification.space(),
                specification.window().size(),
                specification.links(),
                new int[] {target},
                cases.rows(),
                (local, truth) -> {
                    double[] moved = new LocalModel(local, specification.adjustment(), specification.heteroscedastic())
                            .move(local.statistics(), local.responses())
                            .values()[0];
                    return Math.min(
                            1, Vectors.mean(Vectors.map(moved, value -> value < truth[0] ? 1 : 0), local.weights()));
                });
        WeightedSample found = new WeightedSample(
                ranks.stream().mapToDouble(Double::doubleValue).toArray(), cases.weights(), false);
        WeightedSample own = new WeightedSample(
                sample.values(),
                sample.weights(),
                table.targets().get(target).support().discrete());
        return sample.with(
                Vectors.map(own.ranks(sample.rows().length), rank -> own.quantile(found.quantile(rank))),
                sample.weights());
    }
}

package org.approxbayes.estimators.internal.method.local;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.inference.AdjustedSample;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.estimators.internal.numerics.regression.LocalModel;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/**
 * Rodrigues, Prangle and Sisson (2018). Each accepted row is treated as the observation, and its true value gets a
 * rank in the posterior that results. If those ranks are not uniform, the observation's sample is bent to undo that.
 */
public final class Recalibration {
    public static final String CITATION =
            "Rodrigues, Prangle and Sisson (2018), Computational Statistics and Data Analysis 126: recalibration";
    /** This many ranks give their distribution to within 0.016. */
    private static final int CASES = 1000;

    /** A truth with so little on one side is as good as outside the sample, where no bending reaches it. */
    private static final double BEYOND = 0.005;

    private final WeightedSample found;

    private Recalibration(WeightedSample found) {
        this.found = found;
    }

    /** Empty, with a warning, if the window does not allow it. */
    static Optional<Recalibration> of(Problem problem, Specification specification, int target) {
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
            return Optional.empty();
        }
        Link link = specification.links().get(target);
        List<double[]> ranks = LeaveOneOutWindows.map(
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
                    double[] weights = Vectors.times(
                            local.weights(),
                            Vectors.map(moved, value -> specification.adjusts() && link.escapes(value) ? 0 : 1));
                    // Without an adjustment, rounding must not part the values that tie.
                    double[] values = specification.adjusts() ? moved : local.responses()[0];
                    double[] kept = Vectors.sum(weights) > 0 ? weights : local.weights();
                    return new double[] {
                        Vectors.mean(Vectors.map(values, value -> value < truth[0] ? 1 : 0), kept),
                        Vectors.mean(Vectors.map(values, value -> value == truth[0] ? 1 : 0), kept)
                    };
                });
        // A truth that ties with some rows takes a random place among them.
        double[] lots = table.lots(2);
        return Optional.of(new Recalibration(new WeightedSample(
                IntStream.range(0, ranks.size())
                        .mapToDouble(i -> Math.min(1, ranks.get(i)[0] + lots[cases.rows()[i]] * ranks.get(i)[1]))
                        .toArray(),
                cases.weights(),
                false)));
    }

    AdjustedSample apply(AdjustedSample sample, Target target) {
        WeightedSample own = new WeightedSample(
                sample.values(),
                sample.weights(),
                target.support().discrete() || !target.atoms().isEmpty());
        return sample.with(
                Vectors.map(own.ranks(sample.rows().length), rank -> own.quantile(found.quantile(rank))),
                sample.weights());
    }

    /** The rank in the bent sample of a value that has this one in the sample as it was. */
    double apply(double rank) {
        return Math.min(rank, 1 - rank) < BEYOND ? rank : found.cdf(rank);
    }
}

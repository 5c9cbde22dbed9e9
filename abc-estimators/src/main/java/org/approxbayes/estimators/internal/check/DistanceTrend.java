package org.approxbayes.estimators.internal.check;

import java.util.List;
import java.util.Optional;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/** Nothing corrects for the width of a window on the user's own distance. If its nearest rows give another answer, it is too wide. */
final class DistanceTrend {
    /** One row in this many is among the nearest. Under a kernel, half the window would be too much like all of it. */
    private static final int INNER = 4;

    /** A shift of this many SDs, or this log of a ratio of SDs, costs about 0.05 nats. */
    private static final double MATERIAL_SHIFT = 0.3;

    private static final double MATERIAL_SCALE = 0.22;

    /** The chance of a false alarm is one in a thousand beyond so many standard errors. */
    private static final double CLEAR = 3.3;

    /** The errors of fewer rows are far from normal. */
    private static final int FEWEST = 20;

    private DistanceTrend() {}

    static Optional<Warning> check(Table table, Posterior posterior) {
        List<String> moving = table.targets().stream()
                .filter(target -> moves(table, target, posterior.marginal(target.name())))
                .map(Target::name)
                .toList();
        return moving.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new Warning(
                                "distance-too-wide",
                                "The nearest quarter of the accepted rows gives another answer for "
                                        + Names.list(moving)
                                        + ", so this one is not yet that of a perfect match. Accept fewer rows, simulate more, or give the statistics in place of the distance."));
    }

    private static boolean moves(Table table, Target target, Marginal margin) {
        int[] rows = Vectors.smallest(table.columns()[0], margin.accepted() / INNER);
        if (rows.length < FEWEST || margin.sd() == 0) {
            return false;
        }
        double[] weights = table.weights(rows);
        double[] scores = Vectors.shifted(Vectors.gather(target.values(), rows), margin.mean(), 1 / margin.sd());
        double shift = Vectors.mean(scores, weights);
        double[] squares = Vectors.map(scores, z -> (z - shift) * (z - shift));
        double variance = Vectors.mean(squares, weights);
        // Were there no trend, the nearest rows would be a sample of the whole answer, and their errors would follow
        // from its moments.
        double kurtosis = Vectors.mean(
                Vectors.map(margin.values(), x -> Math.pow((x - margin.mean()) / margin.sd(), 4)), margin.weights());
        double error = 1 / Math.sqrt(Vectors.effectiveSize(weights));
        return Math.abs(shift) > Math.max(MATERIAL_SHIFT, CLEAR * error)
                || Math.abs(Math.log(variance) / 2)
                        > Math.max(MATERIAL_SCALE, CLEAR * error * Math.sqrt(Math.max(0, kurtosis - 1)) / 2);
    }
}

package org.approxbayes.estimators.internal.method.learned;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.approxbayes.estimators.internal.numerics.coding.Dependence;
import org.approxbayes.estimators.internal.numerics.coding.StatisticCoding;
import org.approxbayes.estimators.internal.numerics.coding.Warp;
import org.approxbayes.estimators.internal.numerics.neural.Cells;
import org.approxbayes.estimators.internal.numerics.neural.LinearPart;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;

/** What the networks get of the statistics: those that are not idle, coded; and if they are many, summaries of them. */
final class Inputs {
    /** A likelihood's errors add up over its statistics. Beyond this many, and two for each quantity, summaries come first. */
    private static final int MANY = 20;

    private final int[] used;
    private final StatisticCoding coding;
    private final Function<double[][], Cells> encoder;

    /** Of the rows that are learned from. */
    final Cells ofRows;

    final boolean summarised;

    /** {@code columns} and {@code targets}, the quantities' normal scores, are those of the rows that are learned from. */
    Inputs(
            List<String> names,
            double[][] columns,
            double[] weights,
            double[][] targets,
            Schedule schedule,
            Workers workers) {
        used = notIdle(targets, columns, workers);
        double[][] own = Vectors.pick(columns, used);
        coding = new StatisticCoding(own, weights, workers);
        summarised = used.length > Math.max(MANY, 2 * targets.length);
        if (!summarised) {
            encoder = coding::cells;
            ofRows = coding.cells(own);
            return;
        }
        List<Series> series =
                Series.among(Arrays.stream(used).mapToObj(names::get).toList(), own);
        UnaryOperator<double[][]> pool = raw -> LinearPart.joined(
                series.stream().map(each -> each.features(raw)).toArray(double[][][]::new));
        double[][] pooled = pool.apply(own);
        List<Warp> warps = workers.map(pooled.length, k -> Warp.fit(pooled[k], weights));
        LearnedSummaries summaries = new LearnedSummaries(
                LinearPart.joined(coding.cells(own).centres(), Warp.apply(warps, pooled)),
                pooled.length,
                targets,
                schedule,
                workers);
        List<Warp> last = Arrays.stream(summaries.ofRows)
                .map(summary -> Warp.fit(summary, weights))
                .toList();
        encoder = raw -> Cells.of(Warp.apply(
                last,
                summaries.of(LinearPart.joined(coding.cells(raw).centres(), Warp.apply(warps, pool.apply(raw))))));
        ofRows = Cells.of(Warp.apply(last, summaries.ofRows));
    }

    /** The positions of the statistics that are not idle. */
    int[] used() {
        return used;
    }

    /** Of {@code [statistic][point]}, for points that were not learned from. */
    Cells of(double[][] columns) {
        return encoder.apply(Vectors.pick(columns, used));
    }

    /** The statistics that are not idle, each coded by its own margin alone. */
    double[][] plain(double[][] columns) {
        return coding.cells(Vectors.pick(columns, used)).centres();
    }

    /** If no statistic shows any dependence, all are kept: the pattern may be one that pairs do not show. */
    static int[] notIdle(double[][] targets, double[][] columns, Workers workers) {
        int[] connected = Dependence.connected(targets, columns, workers);
        return connected.length > 0 ? connected : Vectors.range(columns.length);
    }
}

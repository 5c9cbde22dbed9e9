package org.approxbayes.estimators.internal.numerics.coding;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.approxbayes.api.Support;
import org.approxbayes.estimators.internal.numerics.neural.Cells;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Atoms;
import org.approxbayes.tables.internal.table.Tally;

/** Statistics as networks take them: by {@link NormalScores} if a value repeats often, and otherwise by a {@link Warp}. */
public final class StatisticCoding {
    private final List<Function<double[], Cells>> coders;

    public StatisticCoding(double[][] columns, double[] weights, Workers workers) {
        coders = workers.map(columns.length, j -> coder(columns[j], weights));
    }

    private static Function<double[], Cells> coder(double[] column, double[] weights) {
        Ties ties = new Ties(Tally.of(column), Atoms.NONE);
        if (ties.anyHeavy() && ties.tally().values().length > 1) {
            return new NormalScores(ties, Support.between(Vectors.min(column), Vectors.max(column)))::cells;
        }
        Warp warp = Warp.fit(column, weights);
        return values -> Cells.of(new double[][] {Vectors.map(values, warp)});
    }

    /** Of {@code [statistic][point]}. */
    public Cells cells(double[][] columns) {
        return Cells.joined(IntStream.range(0, columns.length)
                .mapToObj(j -> coders.get(j).apply(columns[j]))
                .toList());
    }
}

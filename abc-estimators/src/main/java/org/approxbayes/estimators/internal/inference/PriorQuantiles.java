package org.approxbayes.estimators.internal.inference;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.arrays.Selection;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/** The quantiles of one column of the table, found by selection, and each only once. */
final class PriorQuantiles implements DoubleUnaryOperator {
    private static final double[] USUAL = {0.025, 0.5, 0.975};

    private final Table table;
    private final Target target;
    private final Map<Double, Double> known = new HashMap<>();

    PriorQuantiles(Table table, int target) {
        this.table = table;
        this.target = table.targets().get(target);
    }

    @Override
    public synchronized double applyAsDouble(double p) {
        if (!(p >= 0 && p <= 1)) {
            throw new IllegalArgumentException("a probability must lie between 0 and 1, not " + p);
        }
        if (!known.containsKey(p)) {
            double[] wanted = DoubleStream.concat(Arrays.stream(USUAL), DoubleStream.of(p))
                    .toArray();
            DoubleUnaryOperator quantile = table.weights() == null
                    ? selected(wanted)
                    : new WeightedSample(
                            target.values(),
                            table.weights(),
                            target.support().discrete() || !target.atoms().isEmpty())::quantile;
            Arrays.stream(wanted).forEach(level -> known.put(level, quantile.applyAsDouble(level)));
        }
        return requireNonNull(known.get(p));
    }

    private DoubleUnaryOperator selected(double[] levels) {
        double[] values = target.values().clone();
        DoubleToIntFunction rank =
                p -> (int) Math.max(0, Math.min(values.length - 1, Math.ceil(p * values.length - 1e-9) - 1));
        Selection.select(values, Arrays.stream(levels).mapToInt(rank).toArray());
        return p -> values[rank.applyAsInt(p)];
    }
}

package org.approxbayes.estimators.internal.inference;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.arrays.Selection;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/** The quantiles of one column of the table, found by selection, and each only once. */
public final class PriorQuantiles implements DoubleUnaryOperator {
    public static final List<Double> USUAL = List.of(0.025, 0.5, 0.975);

    private final Table table;
    private final Target target;
    private final Map<Double, Double> known = new HashMap<>();

    PriorQuantiles(Dataset data, int target) {
        this.table = data.prior();
        this.target = table.targets().get(target);
        USUAL.forEach(p -> data.table().known(key(this.target.name(), p)).ifPresent(value -> known.put(p, value)));
    }

    /** Under which an excerpt knows a quantile of the whole table. */
    public static List<String> key(String target, double p) {
        return List.of("quantile", target, Double.toString(p));
    }

    /** The position of a quantile among so many sorted values. */
    public static int rank(double p, int count) {
        return (int) Math.max(0, Math.min(count - 1, Math.ceil(p * count - 1e-9) - 1));
    }

    @Override
    public synchronized double applyAsDouble(double p) {
        if (!(p >= 0 && p <= 1)) {
            throw new IllegalArgumentException("a probability must lie between 0 and 1, not " + p);
        }
        if (!known.containsKey(p)) {
            double[] wanted = DoubleStream.concat(USUAL.stream().mapToDouble(level -> level), DoubleStream.of(p))
                    .toArray();
            DoubleUnaryOperator quantile = table.weights() == null
                    ? selected(wanted)
                    : new WeightedSample(
                            target.values(),
                            table.weights(),
                            target.support().discrete() || !target.atoms().isEmpty())::quantile;
            Arrays.stream(wanted).forEach(level -> known.putIfAbsent(level, quantile.applyAsDouble(level)));
        }
        return requireNonNull(known.get(p));
    }

    private DoubleUnaryOperator selected(double[] levels) {
        double[] values = target.values().clone();
        DoubleToIntFunction rank = p -> rank(p, values.length);
        Selection.select(values, Arrays.stream(levels).mapToInt(rank).toArray());
        return p -> values[rank.applyAsInt(p)];
    }
}

package org.approxbayes.popgen.internal.variation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Statistic;

/** A statistic that is put together from named parts. */
final class Columns implements Statistic<Variation> {
    private final String name;
    private final String need;
    private final List<String> columns = new ArrayList<>();
    private final List<Function<Variation, double[]>> parts = new ArrayList<>();

    private boolean informative = true;

    /** {@code need} says what the design lacks if there turns out to be no column. */
    Columns(String name, String need) {
        this.name = name;
        this.need = need;
    }

    Columns add(String column, ToDoubleFunction<Variation> value) {
        return add(List.of(column), data -> new double[] {value.applyAsDouble(data)});
    }

    Columns add(List<String> names, Function<Variation, double[]> values) {
        columns.addAll(names);
        parts.add(values);
        return this;
    }

    Columns informative(boolean varies) {
        informative = varies;
        return this;
    }

    @Override
    public boolean informative() {
        return informative;
    }

    boolean isEmpty() {
        return columns.isEmpty();
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Class<Variation> dataType() {
        return Variation.class;
    }

    @Override
    public List<String> columns() {
        if (isEmpty()) {
            throw new InputException("the statistic " + name + " needs " + need + ". Leave it out.");
        }
        return List.copyOf(columns);
    }

    @Override
    public double[] compute(Variation data) {
        double[] values = new double[columns.size()];
        int at = 0;
        for (Function<Variation, double[]> part : parts) {
            double[] own = part.apply(data);
            System.arraycopy(own, 0, values, at, own.length);
            at += own.length;
        }
        return values;
    }
}

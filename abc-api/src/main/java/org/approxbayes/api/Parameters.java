package org.approxbayes.api;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One value for each parameter of a prior. */
public final class Parameters {
    private final List<String> names;
    private final double[] values;
    private final long row;

    Parameters(List<String> names, double[] values, long row) {
        this.names = names;
        this.values = values;
        this.row = row;
    }

    /** The value of the named parameter. */
    public double get(String name) {
        int index = names.indexOf(name);
        if (index < 0) {
            throw new IllegalArgumentException("there is no parameter \"" + name + "\"; the prior has " + names);
        }
        return values[index];
    }

    /** The value of a discrete parameter. */
    public int getInt(String name) {
        return Math.toIntExact(Math.round(get(name)));
    }

    /** All values, in the order of {@link Prior#parameters()}. */
    public double[] values() {
        return values.clone();
    }

    /** The row of the reference table, from 1, that these values are simulated for; 0 outside a table. */
    public long row() {
        return row;
    }

    @Override
    public String toString() {
        return IntStream.range(0, values.length)
                .mapToObj(i -> names.get(i) + "=" + values[i])
                .collect(Collectors.joining(","));
    }
}

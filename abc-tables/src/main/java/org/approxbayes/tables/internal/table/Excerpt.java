package org.approxbayes.tables.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * How a table in memory stands for one that is too large to hold. It has a uniform sample of that one's rows, and beside them the rows
 * nearest to the observations and a few extreme ones. Rows that are chosen by their statistics serve any regression on the
 * statistics, but only the sample describes the prior or a likelihood.
 *
 * @param sample the positions of the uniform sample, ascending
 * @param counts the whole table's rows, for each model or for the only one
 * @param masses the weights of those together, on the scale of the table's own
 * @param window how many rows a window holds if nothing else says so
 * @param termValues how many values the terms of a regression may take, if its window is chosen from the data
 * @param known figures of the whole table, by what they are and of which columns
 */
public record Excerpt(
        int[] sample, long[] counts, double[] masses, int window, long termValues, Map<List<String>, Double> known) {
    /** Of the whole table. */
    public int rows() {
        return (int) Arrays.stream(counts).sum();
    }

    public OptionalDouble known(List<String> figure) {
        Double value = known.get(figure);
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    public Excerpt knowing(int usualWindow, long mostTermValues, Map<List<String>, Double> figures) {
        return new Excerpt(sample, counts, masses, usualWindow, mostTermValues, Map.copyOf(figures));
    }

    Excerpt regrouped(long[] otherCounts, double[] otherMasses) {
        return new Excerpt(sample, otherCounts, otherMasses, window, termValues, known);
    }
}

package org.approxbayes.tables.internal.file;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;

/** Which rows of a table the user wants, and which quantities worked out from its columns. */
public record Refinement(List<Where> where, List<Formula> conditions, List<Formula> derived) {
    public static final Refinement NONE = new Refinement(List.of(), List.of(), List.of());

    /**
     * A function of some columns. As a condition, it is 1 where that is met.
     *
     * @param name of the quantity; or the condition's text
     */
    public record Formula(String name, List<String> columns, ToDoubleFunction<double[]> function) {
        public double[] of(Function<String, double[]> column, int rows) {
            double[][] values = columns.stream().map(column).toArray(double[][]::new);
            return IntStream.range(0, rows)
                    .mapToDouble(row -> function.applyAsDouble(Vectors.row(values, row)))
                    .toArray();
        }
    }

    /**
     * The rows that meet every condition. One that lacks a value of a constraint's is kept, since it may be from a model without
     * that parameter.
     *
     * @param meets gives the test of a row for each {@link Where}
     */
    public int[] rows(int count, Function<Where, IntPredicate> meets, Function<String, double[]> column) {
        int[] rows = Vectors.range(count);
        for (Where each : where) {
            rows = narrowed(rows, meets.apply(each), each.toString());
        }
        for (Formula condition : conditions) {
            double[] met = condition.of(column, count);
            List<double[]> used = condition.columns().stream().map(column).toList();
            rows = narrowed(
                    rows,
                    row -> met[row] == 1 || used.stream().anyMatch(values -> Double.isNaN(values[row])),
                    condition.name());
        }
        return rows;
    }

    private static int[] narrowed(int[] rows, IntPredicate test, String text) {
        int[] kept = Arrays.stream(rows).filter(test).toArray();
        if (kept.length < 2) {
            throw new InputException(kept.length + " of " + Numbers.grouped(rows.length) + " rows meet \""
                    + Names.brief(text) + "\". Check the condition against the table.");
        }
        return kept;
    }
}

package org.approxbayes.tables.internal.file;

import java.io.Serializable;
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
public record Refinement(List<Where> where, List<Formula> conditions, List<Formula> derived) implements Serializable {
    public static final Refinement NONE = new Refinement(List.of(), List.of(), List.of());

    /**
     * A function of some columns. As a condition, it is 1 where that is met.
     *
     * @param name of the quantity; or the condition's text
     * @param function must be serializable if a cluster is to read the table
     */
    public record Formula(String name, List<String> columns, ToDoubleFunction<double[]> function)
            implements Serializable {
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
        return rows(count, meets, column, Refinement::requireSome);
    }

    /** Hears how many rows each condition was put to, and how many met it. */
    @FunctionalInterface
    interface Count {
        void of(String condition, long tested, long met);
    }

    int[] rows(int count, Function<Where, IntPredicate> meets, Function<String, double[]> column, Count counted) {
        int[] rows = Vectors.range(count);
        for (Where each : where) {
            rows = narrowed(rows, meets.apply(each), each.toString(), counted);
        }
        for (Formula condition : conditions) {
            double[] met = condition.of(column, count);
            List<double[]> used = condition.columns().stream().map(column).toList();
            rows = narrowed(
                    rows,
                    row -> met[row] == 1 || used.stream().anyMatch(values -> Double.isNaN(values[row])),
                    condition.name(),
                    counted);
        }
        return rows;
    }

    public boolean narrows() {
        return !where.isEmpty() || !conditions.isEmpty();
    }

    private static int[] narrowed(int[] rows, IntPredicate test, String text, Count counted) {
        int[] kept = Arrays.stream(rows).filter(test).toArray();
        counted.of(text, rows.length, kept.length);
        return kept;
    }

    static void requireSome(String condition, long tested, long met) {
        if (met < 2) {
            throw new InputException(met + " of " + Numbers.grouped(tested) + " rows meet \"" + Names.brief(condition)
                    + "\". Check the condition against the table.");
        }
    }
}

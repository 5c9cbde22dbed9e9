package org.approxbayes.tables.internal.table;

import java.util.Arrays;
import org.approxbayes.support.internal.Vectors;

/** The distinct values of a column, ascending, and how often each occurs. */
public record Tally(double[] values, int[] counts, int rows) {
    public static Tally of(double[] column) {
        // Adding 0 turns -0 into 0.
        double[] sorted = Vectors.map(column, x -> x + 0.0);
        Arrays.sort(sorted);
        int[] firsts = Vectors.where(sorted.length, i -> i == 0 || sorted[i] != sorted[i - 1]);
        int[] counts = new int[firsts.length];
        Arrays.setAll(counts, k -> (k + 1 < firsts.length ? firsts[k + 1] : sorted.length) - firsts[k]);
        return new Tally(Vectors.gather(sorted, firsts), counts, sorted.length);
    }
}

package org.approxbayes.estimators.internal.numerics.coding;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.approxbayes.estimators.internal.numerics.neural.LinearPart;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Tally;

/** Finds the columns  that are independent of every other, by chi-squared tests on the pairs' quantile classes. */
public final class Dependence {
    /** Six classes each way show a trend, a fan, a curve or a few waves. */
    private static final int CLASSES = 6;

    /** The chance that an independent column is taken for dependent. That costs only a little time and noise. */
    private static final double FALSE_ALARM = 0.01;

    /** With this many, a correlation of 0.05, worth a thousandth of a nat, is found. */
    private static final int MOST_ROWS = 20_000;

    /** A column is tested against the anchors and this many neighbours on each side, so the cost is linear in the columns. */
    private static final int NEIGHBOURS = 60;

    private Dependence() {}

    /**
     * The positions of those {@code columns} that depend on an anchor or on another column. One that depends only on another
     * is among them, since it may tell of that one's noise. The rows are in random order.
     */
    public static int[] connected(double[][] anchors, double[][] columns, Workers workers) {
        double[][] all = LinearPart.joined(anchors, columns);
        List<byte[]> classes = workers.map(all.length, j -> classes(all[j]));
        List<Boolean> found = workers.map(columns.length, c -> {
            int j = anchors.length + c;
            int[] partners =
                    Vectors.where(all.length, k -> k != j && (k < anchors.length || Math.abs(k - j) <= NEIGHBOURS));
            return Arrays.stream(partners)
                    .anyMatch(k -> pValue(classes.get(j), classes.get(k)) < FALSE_ALARM / partners.length);
        });
        return Vectors.where(columns.length, found::get);
    }

    /** By mid-rank, so that ties share a class. */
    private static byte[] classes(double[] column) {
        double[] values = Vectors.map(Arrays.copyOf(column, Math.min(MOST_ROWS, column.length)), x -> x + 0.0);
        Tally tally = Tally.of(values);
        double[] starts = Vectors.filled(CLASSES, Double.POSITIVE_INFINITY);
        for (int k = 0, before = 0; k < tally.values().length; before += tally.counts()[k++]) {
            int own = (int) ((before + tally.counts()[k] / 2.0) * CLASSES / values.length);
            starts[own] = Math.min(starts[own], tally.values()[k]);
        }
        byte[] classes = new byte[values.length];
        for (byte c = 1; c < CLASSES; c++) {
            for (int i = 0; i < values.length; i++) {
                classes[i] = values[i] >= starts[c] ? c : classes[i];
            }
        }
        return classes;
    }

    private static double pValue(byte[] a, byte[] b) {
        int[] counts = new int[CLASSES * CLASSES];
        for (int i = 0; i < a.length; i++) {
            counts[a[i] * CLASSES + b[i]]++;
        }
        double[] rows = new double[CLASSES];
        double[] columns = new double[CLASSES];
        for (int cell = 0; cell < counts.length; cell++) {
            rows[cell / CLASSES] += counts[cell];
            columns[cell % CLASSES] += counts[cell];
        }
        double statistic = 0;
        for (int cell = 0; cell < counts.length; cell++) {
            double expected = rows[cell / CLASSES] * columns[cell % CLASSES] / a.length;
            statistic += expected > 0 ? Math.pow(counts[cell] - expected, 2) / expected : 0;
        }
        int freedom = (Vectors.where(CLASSES, c -> rows[c] > 0).length - 1)
                * (Vectors.where(CLASSES, c -> columns[c] > 0).length - 1);
        return freedom == 0 ? 1 : ChiSquaredDistribution.of(freedom).survivalProbability(statistic);
    }
}

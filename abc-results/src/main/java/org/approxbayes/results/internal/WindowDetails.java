package org.approxbayes.results.internal;

import java.util.function.Supplier;
import org.approxbayes.tables.internal.table.Table;

/**
 * A window row by row.
 *
 * @param squares the squared distance of every row of the table
 * @param rows the positions of those in the window
 * @param weights theirs
 * @param residuals theirs, on the scale of the regression; empty if there was none
 */
public record WindowDetails(
        Table table, Supplier<double[]> squares, int[] rows, double[] weights, double[] residuals) {}

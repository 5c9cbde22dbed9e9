package org.approxbayes.tables.internal.batch;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.approxbayes.support.internal.Workers;

/** The wanted columns of a file, some rows at a time. */
@FunctionalInterface
public interface Pieces {
    /** Rows that follow each other. {@code columns} gives {@code [column][row]}, on any thread, and is asked once. */
    record Piece(int rows, Supplier<double[][]> columns) {
        public static Piece of(double[][] columns) {
            return new Piece(columns[0].length, () -> columns);
        }

        public Piece map(UnaryOperator<double[][]> change) {
            return new Piece(rows, () -> change.apply(columns.get()));
        }
    }

    /** The next few, in the file's order; none at its end. */
    List<Piece> next();

    /** Several for each thread, so that none waits long for the last. A piece takes a few megabytes on its way. */
    static int atOnce(Workers workers) {
        return (int) Math.max(
                2,
                Math.min(
                        Math.min(64, 8 * workers.threads()),
                        Runtime.getRuntime().maxMemory() >> 25));
    }
}

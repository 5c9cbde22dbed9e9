package org.approxbayes.tables.internal.scan;

import org.approxbayes.support.internal.Workers;

/** How much of a table memory can hold, beside the work that is done on it.
 *
 * @param worked false for a table that is only to be held
 */
public record Room(long bytes, boolean worked) {
    /** Validation and the score recipe copy a table's columns, and the collector needs some slack. */
    private static final double FOR_TABLE = 0.4;

    /** What the old generation of a small heap holds. */
    private static final double FOR_BARE_TABLE = 0.7;

    /** The default estimator keeps about this many bytes for each row: lots, and distances and windows in a dozen spaces. */
    private static final int WORK_PER_ROW = 200;

    /** An excerpt's rows are objects while they are gathered, and any of them may end in a window, which is copied several times. */
    private static final double FOR_EXCERPT = 0.3;

    private static final int EXCERPT_PER_ROW = 160;

    private static final int TERM_SHARE = 24;

    /** A tree has a node of 16 bytes for every two or three rows, and lists each row in its leaf. */
    private static final double TREE_PER_ROW = 12;

    /** What a thread holds of a file, in its worst moment. */
    private static final long PER_READER = 48 << 20;

    public Room(long bytes) {
        this(bytes, true);
    }

    public static Room ofHeap() {
        return new Room(Runtime.getRuntime().maxMemory());
    }

    /** The most rows of a table that is held whole. */
    public int rows(int columns) {
        return (int) Math.min(
                Integer.MAX_VALUE - 8,
                worked
                        ? FOR_TABLE * bytes / (8.0 * columns + WORK_PER_ROW)
                        : FOR_BARE_TABLE * bytes / (8.0 * columns + 5));
    }

    public Room withoutWork() {
        return new Room(bytes, false);
    }

    /** The most rows of an excerpt. */
    public int excerptRows(int columns) {
        return (int) Math.min(1 << 28, FOR_EXCERPT * bytes / (16.0 * columns + EXCERPT_PER_ROW));
    }

    /** The most values in the terms of one regression. Each thread holds about three copies of them. */
    public long termValues() {
        return bytes / (Double.BYTES * TERM_SHARE);
    }

    /** The most rows of an excerpt from which so many trees are grown. */
    public int forestRows(long trees) {
        return (int) Math.min(1 << 28, FOR_EXCERPT * bytes / (TREE_PER_ROW * trees));
    }

    /** The heap in which so many rows would be held whole. */
    public static long bytesForTable(long rows, int columns) {
        return (long) (rows * (8.0 * columns + WORK_PER_ROW) / FOR_TABLE);
    }

    /** The heap in which an excerpt could have so many. */
    public static long bytesFor(long excerptRows, int columns) {
        return (long) (excerptRows * (16.0 * columns + EXCERPT_PER_ROW) / FOR_EXCERPT);
    }

    /** As many of the threads as can read at once. */
    public static Workers readers(Workers workers) {
        return new Workers((int)
                Math.max(1, Math.min(workers.threads(), Runtime.getRuntime().maxMemory() / PER_READER)));
    }
}

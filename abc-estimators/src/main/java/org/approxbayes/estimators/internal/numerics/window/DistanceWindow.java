package org.approxbayes.estimators.internal.numerics.window;

/**
 * How many rows to accept when all that is known of them is their distance. No row can then be held out as an observation, so the
 * size follows from the table's alone.
 */
public final class DistanceWindow {
    /** The paper accepts 500 rows of 20,000. */
    private static final double PAPER_ACCEPTED = 500;

    private static final double PAPER_ROWS = 20_000;

    /** Under a kernel these are worth over 50 rows, below which a result warns. */
    private static final int FEWEST = 100;

    private DistanceWindow() {}

    /**
     * The paper's share, up to its size of table. A fixed share would keep its bias, so beyond that the window grows with the root of
     * the rows: the best rate, n^(4 / (4 + d)), for a distance over four statistics.
     */
    public static int size(int rows) {
        double ratio = rows / PAPER_ROWS;
        return (int) Math.max(
                Math.min(FEWEST, (rows + 1) / 2), Math.round(PAPER_ACCEPTED * Math.min(ratio, Math.sqrt(ratio))));
    }
}

package org.approxbayes.estimators.internal.numerics.coding;

import java.util.BitSet;
import java.util.random.RandomGenerator;
import org.approxbayes.api.Support;
import org.approxbayes.estimators.internal.numerics.neural.Cells;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Atoms;
import org.approxbayes.tables.internal.table.Tally;

/**
 * Maps a column to a standard normal variable through its own distribution function, and back. A whole number, a point of a
 * grid or a point mass becomes an interval with its probability, so it comes back exactly.
 *
 * <p>The distribution function is a broken line through the empirical one, with a corner wherever that strays by more than
 * chance would let it. A uniform column thus gets a single straight line.
 */
public final class NormalScores {
    /** The Kolmogorov-Smirnov statistic of m uniform rows exceeds this over root m one time in 20. */
    private static final double STRAY = 1.36;

    /** An unbounded column reaches as far beyond its last value as that is from the value so many before it. */
    private static final int TAIL = 10;

    private final double[] corners;
    private final double[] levels;
    private final boolean whole;
    private final boolean atoms;

    public NormalScores(double[] column, Support support, Atoms known) {
        this(new Ties(Tally.of(column), known), support);
    }

    NormalScores(Ties ties, Support support) {
        Tally tally = ties.tally();
        double[] values = tally.values();
        whole = ties.counting();
        boolean grid = !whole && ties.grid();
        atoms = !whole && ties.anyHeavy();
        double half = whole ? 0.5 : 0;
        int last = values.length - 1;
        double from = Double.isFinite(support.lower()) ? support.lower() : 2 * values[0] - values[Math.min(last, TAIL)];
        double to = Double.isFinite(support.upper())
                ? support.upper()
                : 2 * values[last] - values[Math.max(0, last - TAIL)];
        Staircase steps = new Staircase(2 * values.length + 2);
        if (!grid && from < values[0]) {
            steps.add((whole ? Math.ceil(from) : from) - half, 0, true);
            steps.rise(0.5);
        }
        for (int k = 0; k <= last; k++) {
            boolean atom = grid || (atoms && ties.heavy(k)) || ties.known().contains(values[k]);
            if (whole || atom) {
                steps.add(values[k] - half, 0, atom || k == 0);
                steps.add(values[k] + half, tally.counts()[k], atom || k == last);
            } else {
                steps.add(values[k], tally.counts()[k] / 2.0, k == 0 || k == last);
                steps.rise(tally.counts()[k] / 2.0);
            }
        }
        if (!grid && to > values[last]) {
            steps.add((whole ? Math.floor(to) : to) + half, 0.5, true);
        }
        int[] kept = steps.corners();
        corners = Vectors.gather(steps.xs, kept);
        double[] heights = Vectors.gather(steps.heights, kept);
        levels = Vectors.map(heights, h -> (h - heights[0]) / (heights[heights.length - 1] - heights[0]));
    }

    /** The empirical distribution function, in rows. */
    private static final class Staircase {
        final double[] xs;
        final double[] heights;
        private final BitSet kept = new BitSet();
        private int size;
        private double height;

        Staircase(int capacity) {
            xs = new double[capacity];
            heights = new double[capacity];
        }

        void rise(double rows) {
            height += rows;
        }

        void add(double x, double rows, boolean corner) {
            height += rows;
            xs[size] = x;
            heights[size] = height;
            kept.set(size++, corner);
        }

        /** Splits each stretch at its furthest point for as long as that is too far (Douglas and Peucker 1973). */
        int[] corners() {
            for (int from = 0, to = kept.nextSetBit(1); to >= 0; to = kept.nextSetBit(from + 1)) {
                double rows = heights[to] - heights[from];
                double worst = STRAY * Math.sqrt(rows);
                int furthest = -1;
                for (int i = from + 1; i < to; i++) {
                    double stray =
                            Math.abs(heights[i] - heights[from] - rows * ((xs[i] - xs[from]) / (xs[to] - xs[from])));
                    furthest = stray > worst ? i : furthest;
                    worst = Math.max(worst, stray);
                }
                if (furthest < 0) {
                    from = to;
                } else {
                    kept.set(furthest);
                }
            }
            return kept.stream().toArray();
        }
    }

    /** Whether each whole number is an interval. */
    public boolean whole() {
        return whole;
    }

    /** Whether there is a grid or a point mass, other than whole numbers. */
    public boolean atoms() {
        return atoms;
    }

    /** The probability below x, given the first corner that is beyond it. */
    private double level(double x, int next) {
        if (next == 0 || next == corners.length) {
            return next == 0 ? 0 : 1;
        }
        return levels[next - 1]
                + (levels[next] - levels[next - 1]) * ((x - corners[next - 1]) / (corners[next] - corners[next - 1]));
    }

    private double below(double value) {
        double x = whole ? value - 0.5 : value;
        return level(x, Vectors.lowerBound(corners, x));
    }

    private double upTo(double value) {
        double x = whole ? value + 0.5 : value;
        return whole || atoms ? level(x, Vectors.lowerBound(corners, Math.nextUp(x))) : below(value);
    }

    /** The score of an exact value, or the median score of an interval. The ends of the range stay within five SDs. */
    public double centre(double value) {
        return StandardNormal.quantile(Math.max(3e-7, Math.min(1 - 3e-7, (below(value) + upTo(value)) / 2)));
    }

    public Cells cells(double[] values) {
        double[] centres = Vectors.map(values, this::centre);
        double[] down = new double[whole || atoms ? values.length : 0];
        double[] up = new double[down.length];
        for (int i = 0; i < down.length; i++) {
            double low = below(values[i]);
            double high = upTo(values[i]);
            if (high > low) {
                down[i] = Math.max(0, centres[i] - StandardNormal.quantile(low));
                up[i] = Math.max(0, StandardNormal.quantile(high) - centres[i]);
            }
        }
        return new Cells(new double[][] {centres}, new double[][] {down}, new double[][] {up});
    }

    /** The value with this score. */
    public double value(double score) {
        return quantile(StandardNormal.cdf(score));
    }

    /** The probability below a value, and so large a share of its own. */
    public double rank(double value, double share) {
        return below(value) + share * (upTo(value) - below(value));
    }

    /** The inverse of {@link #rank}. */
    public double quantile(double level) {
        int next = Math.max(1, Math.min(levels.length - 1, Vectors.lowerBound(levels, level)));
        double share =
                levels[next] > levels[next - 1] ? (level - levels[next - 1]) / (levels[next] - levels[next - 1]) : 0;
        double x = Math.min(corners[next], corners[next - 1] + share * (corners[next] - corners[next - 1]));
        return whole ? Math.max(corners[0] + 0.5, Math.min(corners[corners.length - 1] - 0.5, Math.rint(x) + 0.0)) : x;
    }

    /** A score for the value: for an interval, a random one within it. */
    public double score(double value, RandomGenerator random) {
        double low = below(value);
        double high = upTo(value);
        return high > low ? StandardNormal.quantile(low + (high - low) * random.nextDouble()) : centre(value);
    }

    /** The log of the value's probability if it is an interval, and otherwise of its density. */
    public double logMass(double value) {
        double mass = upTo(value) - below(value);
        if (mass > 0) {
            return Math.log(mass);
        }
        int next = Math.max(1, Math.min(corners.length - 1, Vectors.lowerBound(corners, value)));
        return Math.log(
                Math.max(Double.MIN_NORMAL, (levels[next] - levels[next - 1]) / (corners[next] - corners[next - 1])));
    }
}

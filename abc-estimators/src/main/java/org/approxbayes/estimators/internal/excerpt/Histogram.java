package org.approxbayes.estimators.internal.excerpt;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.scan.Chunk;
import org.approxbayes.tables.internal.scan.Feature;
import org.approxbayes.tables.internal.scan.Gatherer;
import org.approxbayes.tables.internal.table.Tally;

/** Counts a feature's finite values finely inside some zones, and in one lump between them. */
final class Histogram implements Gatherer {
    private static final long serialVersionUID = 1L;

    /** So many values, all within these bounds. */
    record Cell(Interval bounds, long count) {}

    /** How a zone is divided. */
    enum Division {
        EVENLY,

        /** Evenly in the order of all doubles, which narrows even a zone of many orders of magnitude in a few passes. */
        BY_BITS,

        /** Every value is kept. */
        FULLY
    }

    private final Feature feature;
    private final List<Interval> zones;
    private final Division division;
    private final int bins;
    private final List<Zone> found;
    private long count;
    private double least = Double.POSITIVE_INFINITY;
    private double greatest = Double.NEGATIVE_INFINITY;
    private boolean undefined;

    /** The {@code zones} ascend and do not meet. */
    Histogram(Feature feature, List<Interval> zones, Division division, int bins) {
        this.feature = feature;
        this.zones = List.copyOf(zones);
        this.division = division;
        this.bins = division == Division.FULLY ? 0 : bins;
        this.found =
                Stream.generate(() -> new Zone(this.bins)).limit(zones.size()).toList();
    }

    private static final class Zone implements Serializable {
        private static final long serialVersionUID = 1L;
        final long[] counts;
        final double[] lows;
        final double[] highs;
        final List<double[]> values = new ArrayList<>();
        long below;

        Zone(int bins) {
            counts = new long[bins];
            lows = Vectors.filled(bins, Double.POSITIVE_INFINITY);
            highs = Vectors.filled(bins, Double.NEGATIVE_INFINITY);
        }

        void add(int bin, long more, double low, double high) {
            counts[bin] += more;
            if (low < lows[bin]) {
                lows[bin] = low;
            }
            if (high > highs[bin]) {
                highs[bin] = high;
            }
        }

        Stream<Cell> cells() {
            Tally tally =
                    Tally.of(values.stream().flatMapToDouble(Arrays::stream).toArray());
            return Stream.concat(
                    IntStream.range(0, tally.values().length)
                            .mapToObj(k -> new Cell(Interval.of(tally.values()[k]), tally.counts()[k])),
                    IntStream.range(0, counts.length)
                            .filter(bin -> counts[bin] > 0)
                            .mapToObj(bin -> new Cell(new Interval(lows[bin], highs[bin]), counts[bin])));
        }
    }

    @Override
    public void add(Chunk chunk) {
        double[] all = chunk.values(feature);
        boolean finite = feature.transformation().isEmpty() || Double.isFinite(Vectors.sum(all));
        double[] values =
                finite ? all : Arrays.stream(all).filter(Double::isFinite).toArray();
        boolean anyUndefined = !finite && Arrays.stream(all).anyMatch(Double::isNaN);
        if (division == Division.FULLY) {
            // Only the zones are asked for then.
            note(values.length, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, anyUndefined);
        } else {
            note(values.length, Vectors.min(values), Vectors.max(values), anyUndefined);
        }
        if (zones.isEmpty()) {
            return;
        }
        Sieve sieve = new Sieve(zones);
        double[] near = sieve.near(values);
        for (int z = 0; z < zones.size(); z++) {
            sift(z, near, sieve.othersBelow(zones.get(z).low()));
        }
    }

    /** Sets aside, in one sweep, the many values that are far from every zone, and counts them in even buckets. */
    private static final class Sieve {
        private static final int BUCKETS = 1024;
        private final double start;
        private final double factor;
        private final int[] counts = new int[BUCKETS + 3];

        /** 1 for a bucket that a zone reaches into. */
        private final byte[] touched = new byte[counts.length];

        Sieve(List<Interval> zones) {
            start = zones.get(0).low();
            double even = BUCKETS / (zones.get(zones.size() - 1).high() - start);
            factor = Math.max(Double.MIN_NORMAL, Math.min(Double.MAX_VALUE, even));
            zones.forEach(zone -> Arrays.fill(touched, bucket(zone.low()), bucket(zone.high()) + 1, (byte) 1));
        }

        /** It never falls as the value rises. */
        private int bucket(double value) {
            return Math.max(0, Math.min(BUCKETS + 2, (int) ((value - start) * factor + 1)));
        }

        double[] near(double[] values) {
            double[] near = new double[values.length + 1];
            int size = 0;
            for (double value : values) {
                int bucket = bucket(value);
                counts[bucket]++;
                near[size] = value;
                size += touched[bucket];
            }
            return Arrays.copyOf(near, size);
        }

        int othersBelow(double value) {
            int below = 0;
            for (int bucket = bucket(value) - 1; bucket >= 0; bucket--) {
                below += touched[bucket] == 0 ? counts[bucket] : 0;
            }
            return below;
        }
    }

    private void sift(int zone, double[] values, int othersBelow) {
        double low = zones.get(zone).low();
        double high = zones.get(zone).high();
        double[] inside = new double[values.length + 1];
        int size = 0;
        int below = othersBelow;
        for (double value : values) {
            // Sign bits in place of comparisons, whose outcome no processor could predict. Adding 0 turns -0 into 0.
            int under = (int) (Double.doubleToRawLongBits(value - low + 0.0) >>> 63);
            int over = (int) (Double.doubleToRawLongBits(high - value + 0.0) >>> 63);
            inside[size] = value;
            below += under;
            size += 1 - (under | over);
        }
        place(zone, inside, size, below);
    }

    private synchronized void note(long more, double low, double high, boolean anyUndefined) {
        count += more;
        least = Math.min(least, low);
        greatest = Math.max(greatest, high);
        undefined |= anyUndefined;
    }

    private synchronized void place(int z, double[] inside, int size, int below) {
        Zone zone = found.get(z);
        zone.below += below;
        if (division == Division.FULLY) {
            if (size > 0) {
                zone.values.add(Arrays.copyOf(inside, size));
            }
            return;
        }
        double low = zones.get(z).low();
        double factor = bins / (zones.get(z).high() - low);
        boolean even = division == Division.EVENLY && factor > 0 && Double.isFinite(factor);
        long first = ordinal(low);
        long step = Long.divideUnsigned(ordinal(zones.get(z).high()) - first, bins) + 1;
        for (int i = 0; i < size; i++) {
            double value = inside[i] + 0.0;
            int bin = even
                    ? (int) ((value - low) * factor)
                    : step == 1
                            ? (int) (ordinal(value) - first)
                            : (int) Long.divideUnsigned(ordinal(value) - first, step);
            zone.add(Math.min(bins - 1, bin), 1, value, value);
        }
    }

    private static long ordinal(double value) {
        long bits = Double.doubleToRawLongBits(value + 0.0);
        return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }

    @Override
    public Gatherer blank() {
        return new Histogram(feature, zones, division, bins);
    }

    @Override
    public synchronized void merge(Gatherer other) {
        Histogram theirs = (Histogram) other;
        note(theirs.count, theirs.least, theirs.greatest, theirs.undefined);
        for (int z = 0; z < found.size(); z++) {
            Zone zone = theirs.found.get(z);
            found.get(z).below += zone.below;
            found.get(z).values.addAll(zone.values);
            for (int bin = 0; bin < bins; bin++) {
                found.get(z).add(bin, zone.counts[bin], zone.lows[bin], zone.highs[bin]);
            }
        }
    }

    /** Whether the transformation does not apply to some row. */
    synchronized boolean undefined() {
        return undefined;
    }

    /** Those of the zones alone, ascending. */
    synchronized List<Cell> inZones() {
        return found.stream().flatMap(Zone::cells).toList();
    }

    /** With those between the zones. */
    synchronized List<Cell> cells() {
        List<Cell> cells = new ArrayList<>();
        double from = least;
        long before = 0;
        for (int z = 0; z <= zones.size(); z++) {
            boolean end = z == zones.size();
            long between = (end ? count : found.get(z).below) - before;
            if (between > 0) {
                double to = end
                        ? greatest
                        : Math.min(greatest, Math.nextDown(zones.get(z).low()));
                cells.add(new Cell(new Interval(from, to), between));
            }
            if (!end) {
                List<Cell> own = found.get(z).cells().toList();
                cells.addAll(own);
                before =
                        found.get(z).below + own.stream().mapToLong(Cell::count).sum();
                from = Math.max(least, Math.nextUp(zones.get(z).high()));
            }
        }
        return cells;
    }
}

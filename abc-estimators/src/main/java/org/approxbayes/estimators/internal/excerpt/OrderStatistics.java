package org.approxbayes.estimators.internal.excerpt;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.scan.Feature;
import org.approxbayes.tables.internal.scan.Gatherer;
import org.jspecify.annotations.Nullable;

/**
 * Finds exact order statistics of a feature in a few passes. A sample says where to look, and a histogram there leaves so few values
 * in doubt that the next pass can keep them all. If the sample misled, or the rows are too many for that, more passes narrow it down.
 */
final class OrderStatistics {
    /** A zone reaches so many standard errors to each side of a sample's quantile. */
    private static final double ERRORS = 5;

    /** A zone of a sample of 65,536 holds 2% of the rows. If as many are still in doubt, the zones have missed. */
    private static final double MISSED = 0.02;

    /** Zones are divided evenly for so many passes, which suffices unless they span many orders of magnitude. */
    private static final int EVEN_PASSES = 3;

    /** A median and a MAD leave about this many cells in doubt. They share the bins of the first pass's three zones. */
    private static final int MOST_ZONES = 12;

    private static final int FEWEST_BINS = 16;

    /** What one feature may use: the {@code bins} of a zone, and the {@code values} that a pass may keep. */
    record Allowance(int bins, int values) {}

    private final Feature feature;
    private final Allowance allowance;
    private final Function<double[], List<Interval>> zones;
    private final BitSet doubtful = new BitSet();
    private List<Histogram.Cell> cells = List.of();
    private @Nullable Histogram pending;
    private boolean undefined;
    private int passes;
    private boolean refining;

    /** {@code zones} says where to look, given the finite values of a sample, ascending. */
    OrderStatistics(Feature feature, Allowance allowance, Function<double[], List<Interval>> zones) {
        this.feature = feature;
        this.allowance = allowance;
        this.zones = zones;
    }

    /** Where the quantile at a probability lies, if the sorted values are a fair sample. */
    static Interval around(double[] sorted, double p) {
        double margin = ERRORS * Math.sqrt(sorted.length * p * (1 - p)) + 1;
        return new Interval(
                sorted[(int) Math.max(0, p * sorted.length - margin)],
                sorted[(int) Math.min(sorted.length - 1, p * sorted.length + margin)]);
    }

    private static List<Interval> joined(List<Interval> intervals) {
        List<Interval> joined = new ArrayList<>();
        for (Interval next : intervals.stream()
                .sorted(Comparator.comparingDouble(Interval::low))
                .toList()) {
            Interval last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
            if (last != null && last.meets(next)) {
                joined.set(joined.size() - 1, new Interval(last.low(), Math.max(last.high(), next.high())));
            } else {
                joined.add(next);
            }
        }
        return joined;
    }

    /** What the next pass must gather to narrow the answers given since the last. {@code sample} is the best there is by now. */
    Gatherer next(Supplier<double[]> sample) {
        long inDoubt = doubtful.stream().mapToLong(c -> cells.get(c).count()).sum();
        if (passes == 0 || (passes == 1 && inDoubt > Math.max(allowance.values(), MISSED * count()))) {
            double[] sorted =
                    Arrays.stream(sample.get()).filter(Double::isFinite).toArray();
            Arrays.sort(sorted);
            cells = List.of();
            pending = new Histogram(
                    feature,
                    sorted.length == 0 ? List.of() : joined(zones.apply(sorted)),
                    Histogram.Division.EVENLY,
                    allowance.bins());
            return pending;
        }
        boolean few = inDoubt <= allowance.values();
        List<Interval> chosen = few ? runs() : heaviest();
        cells = cells.stream()
                .filter(cell -> chosen.stream().noneMatch(cell.bounds()::meets))
                .toList();
        pending = new Histogram(
                feature,
                chosen,
                few
                        ? Histogram.Division.FULLY
                        : passes < EVEN_PASSES ? Histogram.Division.EVENLY : Histogram.Division.BY_BITS,
                Math.max(FEWEST_BINS, 3 * allowance.bins() / Math.max(3, chosen.size())));
        refining = true;
        return pending;
    }

    /** The cells in doubt, with those that adjoin joined. */
    private List<Interval> runs() {
        List<Interval> runs = new ArrayList<>();
        for (int from = doubtful.nextSetBit(0); from >= 0; from = doubtful.nextSetBit(doubtful.nextClearBit(from))) {
            runs.add(new Interval(
                    cells.get(from).bounds().low(),
                    cells.get(doubtful.nextClearBit(from) - 1).bounds().high()));
        }
        return runs;
    }

    /** Each is divided on its own, so that every pass gains something. */
    private List<Interval> heaviest() {
        return doubtful.stream()
                .mapToObj(cells::get)
                .sorted(Comparator.comparingLong(cell -> -cell.count()))
                .limit(MOST_ZONES)
                .map(Histogram.Cell::bounds)
                .sorted(Comparator.comparingDouble(Interval::low))
                .toList();
    }

    /** Takes in what a pass has gathered. */
    void absorb() {
        Histogram gathered = requireNonNull(pending);
        undefined = gathered.undefined();
        cells = Stream.concat(cells.stream(), (refining ? gathered.inZones() : gathered.cells()).stream())
                .sorted(Comparator.comparingDouble(cell -> cell.bounds().low()))
                .toList();
        doubtful.clear();
        pending = null;
        passes++;
    }

    /** Whether the transformation does not apply to some row. */
    boolean undefined() {
        return undefined;
    }

    /** Of the finite values. */
    long count() {
        return cells.stream().mapToLong(Histogram.Cell::count).sum();
    }

    /** Of those that are known to be this one. */
    long count(double value) {
        return cells.stream()
                .filter(cell -> cell.bounds().exact() && cell.bounds().low() == value)
                .mapToLong(Histogram.Cell::count)
                .sum();
    }

    /** From the least value to the greatest. There must be one. */
    Interval range() {
        return new Interval(
                cells.get(0).bounds().low(),
                cells.get(cells.size() - 1).bounds().high());
    }

    /** The k-th smallest value, from 0. */
    Interval value(long k) {
        return select(k, bounds -> bounds);
    }

    /** The k-th smallest distance from a centre. */
    Interval distance(long k, Interval centre) {
        return select(k, bounds -> bounds.distanceFrom(centre));
    }

    private Interval select(long k, UnaryOperator<Interval> measure) {
        List<Interval> measured =
                cells.stream().map(cell -> measure.apply(cell.bounds())).toList();
        Interval found = new Interval(
                select(k, measured.stream().mapToDouble(Interval::low).toArray()),
                select(k, measured.stream().mapToDouble(Interval::high).toArray()));
        for (int c = 0; c < cells.size() && !found.exact(); c++) {
            if (!cells.get(c).bounds().exact() && measured.get(c).meets(found)) {
                doubtful.set(c);
            }
        }
        return found;
    }

    private double select(long k, double[] ofCells) {
        long seen = 0;
        for (int c : Vectors.order(ofCells)) {
            seen += cells.get(c).count();
            if (seen > k) {
                return ofCells[c];
            }
        }
        throw new IllegalArgumentException("there is no value of rank " + k);
    }
}

package org.approxbayes.estimators.internal.numerics.density;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Support;
import org.approxbayes.support.internal.Vectors;

/** Highest-density regions, as ascending intervals {@code {from, to}}. */
final class DensestRegion {
    /** The probability that a region leaves out is shared among the tails in this many steps. */
    private static final int STEPS = 50;

    /** A valley parts two modes if it is at most half as high as both, and lower by this many standard errors. */
    private static final double CLEAR = 3;

    /** A point mass is infinitely dense, but the lightest are left out while they use up at most this share of what may be. */
    private static final double NEGLIGIBLE = 0.1;

    private DensestRegion() {}

    /** The most probable values. With {@code whole}, neighbours are joined. */
    static List<double[]> ofValues(SortedMap<Double, Double> masses, double level, boolean whole) {
        return joined(
                heaviest(
                        masses,
                        Vectors.sum(masses.values().stream()
                                        .mapToDouble(Double::doubleValue)
                                        .toArray())
                                - level),
                whole ? 1 : 0);
    }

    /** All but the lightest, which hold at most {@code spare} together. */
    private static List<double[]> heaviest(SortedMap<Double, Double> masses, double spare) {
        List<double[]> kept = new ArrayList<>();
        double left = 0;
        for (Map.Entry<Double, Double> mass :
                masses.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList()) {
            left += mass.getValue();
            if (left > spare + 1e-12) {
                kept.add(new double[] {mass.getKey(), mass.getKey()});
            }
        }
        return kept;
    }

    /** The point masses, and the shortest intervals of the {@code rest}, at most one between any two {@code valleys}, that make up the level. */
    static List<double[]> of(
            SortedMap<Double, Double> masses, WeightedSample rest, double[] valleys, Support support, double level) {
        double onPoints =
                masses.values().stream().mapToDouble(Double::doubleValue).sum();
        List<double[]> parts =
                heaviest(masses, Math.max(onPoints - level, NEGLIGIBLE * (1 - level) * (onPoints < level ? 1 : 0)));
        double needed = (level
                        - parts.stream()
                                .mapToDouble(part -> requireNonNull(masses.get(part[0])))
                                .sum())
                / (1 - onPoints);
        if (needed > 0) {
            double step = Math.max(1 - needed, 1e-9) / STEPS;
            for (double[] levels : shortest(rest, Vectors.map(valleys, rest::below), step)) {
                parts.add(new double[] {
                    levels[0] == 0 ? reach(rest.min(), rest.quantile(0.01), support.lower()) : rest.quantile(levels[0]),
                    levels[1] == 1 ? reach(rest.max(), rest.quantile(0.99), support.upper()) : rest.quantile(levels[1])
                });
            }
        }
        return joined(parts, support.discrete() ? 1 : 0);
    }

    /** An interval that takes in the last value goes on to the bound, if that is nearer than the last hundredth is wide. */
    private static double reach(double last, double inner, double bound) {
        return Math.abs(bound - last) <= Math.abs(last - inner) ? bound : last;
    }

    /** One choice for each mode so far: the levels of the ends of its interval. */
    private record Choice(double length, List<double[]> levels) {}

    /** Shares the steps among the modes by dynamic programming. {@code cuts} are the levels of the valleys. */
    private static List<double[]> shortest(WeightedSample sample, double[] cuts, double step) {
        List<Choice> best = Collections.nCopies(STEPS + 1, new Choice(0, List.of()));
        for (int mode = 0; mode <= cuts.length; mode++) {
            double from = mode == 0 ? 0 : cuts[mode - 1];
            double to = mode == cuts.length ? 1 : cuts[mode];
            List<Choice> own = IntStream.rangeClosed(0, STEPS)
                    .mapToObj(k -> within(sample, from, to, k, step))
                    .toList();
            List<Choice> earlier = best;
            best = IntStream.rangeClosed(0, STEPS)
                    .mapToObj(total -> IntStream.rangeClosed(0, total)
                            .mapToObj(k -> new Choice(
                                    own.get(k).length() + earlier.get(total - k).length(),
                                    Stream.concat(
                                                    earlier.get(total - k).levels().stream(),
                                                    own.get(k).levels().stream())
                                            .toList()))
                            .min(Comparator.comparingDouble(Choice::length))
                            .orElseThrow())
                    .toList();
        }
        return best.get(STEPS).levels();
    }

    /** The shortest interval between two levels that leaves out so many steps. */
    private static Choice within(WeightedSample sample, double from, double to, int steps, double step) {
        if (to - from <= steps * step) {
            return new Choice(0, List.of());
        }
        return IntStream.rangeClosed(0, steps)
                .mapToObj(k -> new double[] {from + k * step, to - (steps - k) * step})
                .map(levels -> new Choice(sample.quantile(levels[1]) - sample.quantile(levels[0]), List.of(levels)))
                .min(Comparator.comparingDouble(Choice::length))
                .orElseThrow();
    }

    /** Where the clear valleys of a density are, given its heights on an ascending grid. */
    static double[] valleys(double[] grid, double[] heights, DoubleUnaryOperator error) {
        DoubleStream.Builder found = DoubleStream.builder();
        for (int i = 0, peak = 0, low = 0; i < grid.length; i++) {
            int lesser = heights[i] < heights[peak] ? i : peak;
            if (peak < low
                    && 2 * heights[low] < heights[lesser]
                    && heights[lesser] - heights[low]
                            > CLEAR * Math.hypot(error.applyAsDouble(grid[lesser]), error.applyAsDouble(grid[low]))) {
                found.add(grid[low]);
                peak = i;
                low = i;
            } else if (heights[i] > heights[peak]) {
                peak = i;
                low = i;
            } else if (heights[i] < heights[low]) {
                low = i;
            }
        }
        return found.build().toArray();
    }

    /** Intervals that are at most {@code gap} apart become one. */
    private static List<double[]> joined(List<double[]> parts, double gap) {
        List<double[]> joined = new ArrayList<>();
        for (double[] part : parts.stream()
                .sorted(Comparator.comparingDouble(each -> each[0]))
                .toList()) {
            if (!joined.isEmpty() && part[0] <= joined.get(joined.size() - 1)[1] + gap) {
                joined.get(joined.size() - 1)[1] = Math.max(part[1], joined.get(joined.size() - 1)[1]);
            } else {
                joined.add(part);
            }
        }
        return joined;
    }
}

package org.approxbayes.epi.internal.series;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.epi.internal.declaration.Declaration;
import org.approxbayes.epi.internal.declaration.Series;

/** The times at which a simulation stops, counted from its start: the rows of the data that are not before it, and any of a forecast. */
public final class Timeline {
    private final Moment start;
    private final List<Moment> moments;

    /** The row of the data that is stop 0. */
    private final int first;

    private final double[] times;
    private final boolean[][] present;
    private final double[][] covariates;
    private final int observedStops;

    /** A forecast's {@code more} rows follow the last at the data's median gap. */
    public Timeline(Declaration model, Layout layout, Rows rows, int more) {
        List<Moment> all = rows.times();
        start = layout.start(all, model.series().stream().anyMatch(Series::incidence));
        double[] known = all.stream()
                .mapToDouble(moment -> moment.value() - start.value())
                .toArray();
        first = (int) Arrays.stream(known).filter(time -> time < 0).count();
        double[] gaps = IntStream.range(1, known.length)
                .mapToDouble(i -> known[i] - known[i - 1])
                .sorted()
                .toArray();
        double gap = gaps.length > 0 ? gaps[(gaps.length - 1) / 2] : known[0] > 0 ? known[0] : 1;
        moments = Stream.concat(
                        all.stream().skip(first),
                        IntStream.rangeClosed(1, more)
                                .mapToObj(k -> all.get(all.size() - 1).plus(k * gap)))
                .toList();
        times = moments.stream()
                .mapToDouble(moment -> moment.value() - start.value())
                .toArray();
        present = new boolean[model.series().size()][times.length];
        int observed = 0;
        for (int stop = 0; first + stop < all.size(); stop++) {
            for (int s = 0; s < present.length; s++) {
                present[s][stop] =
                        !rows.missing().contains(statistic(model.series().get(s), stop));
                observed = present[s][stop] ? stop + 1 : observed;
            }
        }
        observedStops = observed;
        List<List<Double>> columns = model.covariates().stream()
                .map(covariate -> Optional.ofNullable(rows.covariates().get(covariate.name()))
                        .orElseThrow(covariate::unknown))
                .toList();
        covariates = IntStream.range(-1, times.length)
                .mapToObj(stop -> columns.stream()
                        .flatMapToDouble(column -> at(time(stop), known, column))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The held value, the level and the slope. Before the first value and after the last, those hold. */
    private static DoubleStream at(double time, double[] times, List<Double> values) {
        int[] filled = IntStream.range(0, times.length)
                .filter(i -> !values.get(i).isNaN())
                .toArray();
        int passed = (int) Arrays.stream(filled).filter(i -> times[i] <= time).count();
        int before = filled[Math.max(0, passed - 1)];
        int after = filled[Math.min(filled.length - 1, passed)];
        double held = values.get(before);
        double slope = before == after ? 0 : (values.get(after) - held) / (times[after] - times[before]);
        return DoubleStream.of(held, held + slope * (time - times[before]), slope);
    }

    public Moment start() {
        return start;
    }

    public int stops() {
        return times.length;
    }

    /** The stops up to the last at which something is observed. The rest are forecast. */
    public int observedStops() {
        return observedStops;
    }

    /** Here and below, stop -1 is the start. */
    public double time(int stop) {
        return stop < 0 ? 0 : times[stop];
    }

    public Moment moment(int stop) {
        return stop < 0 ? start : moments.get(stop);
    }

    /** For {@link Population#enter}. */
    public double[] covariates(int stop) {
        return covariates[stop + 1];
    }

    /** The row of the data. */
    public int row(int stop) {
        return first + stop;
    }

    public boolean present(int series, int stop) {
        return present[series][stop];
    }

    public String statistic(Series series, int stop) {
        return Rows.statistic(series.name(), row(stop));
    }
}

package org.approxbayes.estimators.internal.excerpt;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.approxbayes.estimators.internal.numerics.window.Scale;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.scan.Feature;
import org.approxbayes.tables.internal.scan.Gatherer;
import org.jspecify.annotations.Nullable;

/** What {@link Scale#of} would give on the whole of a feature. */
final class WholeScale implements Figure {
    private final List<String> key;
    private final Feature feature;
    private final @Nullable OrderStatistics order;
    private @Nullable Covariances spread;
    private boolean started;
    private boolean counting;
    private Interval scale = new Interval(0, Double.POSITIVE_INFINITY);

    /** Where the SD has to stand in for the MAD: the median, and how far from it a value may be; NaN until that is known. */
    private double median;

    private double limit = Double.NaN;

    WholeScale(List<String> key, Feature feature, Scale kind, OrderStatistics.Allowance allowance) {
        this.key = key;
        this.feature = feature;
        this.order = kind == Scale.MAD ? new OrderStatistics(feature, allowance, WholeScale::zones) : null;
    }

    private static List<Interval> zones(double[] sorted) {
        Interval centre = OrderStatistics.around(sorted, 0.5);
        double[] distances = Vectors.map(sorted, x -> Math.abs(x - sorted[sorted.length / 2]));
        Arrays.sort(distances);
        Interval mad = OrderStatistics.around(distances, 0.5);
        Interval all = new Interval(sorted[0], sorted[sorted.length - 1]);
        return mad.low() == 0
                        || !Double.isFinite(centre.high() + mad.high())
                        || !Double.isFinite(centre.low() - mad.high())
                ? List.of(all)
                : List.of(
                        new Interval(centre.low() - mad.high(), centre.high() - mad.low()),
                        centre,
                        new Interval(centre.low() + mad.low(), centre.high() + mad.high()));
    }

    /** A value in the midst of a sample's. */
    static double middle(double[] sample) {
        double[] finite = Arrays.stream(sample).filter(Double::isFinite).toArray();
        return finite.length == 0 ? 0 : Vectors.select(finite, finite.length / 2);
    }

    @Override
    public List<Gatherer> next(Function<Feature, double[]> sample) {
        if (settled()) {
            return List.of();
        }
        List<Gatherer> wanted = new ArrayList<>();
        counting = order != null && Double.isNaN(limit);
        if (order != null && counting) {
            wanted.add(order.next(() -> sample.apply(feature)));
        } else if (started) {
            spread = new Covariances(List.of(feature), new double[] {median}, limit);
            wanted.add(spread);
        }
        if (!started) {
            double[] values = sample.apply(feature);
            double middle = middle(values);
            // If most values are equal, the SD is likely to be needed, and this saves a pass.
            if (order == null
                    || 2 * Arrays.stream(values).filter(x -> x == middle).count() >= values.length) {
                spread = new Covariances(List.of(feature), new double[] {middle}, Double.POSITIVE_INFINITY);
                wanted.add(spread);
            }
        }
        started = true;
        return wanted;
    }

    private boolean settled() {
        return scale.exact() || Double.isNaN(scale.low());
    }

    @Override
    public void absorb() {
        if (settled()) {
            return;
        }
        if (order == null || !counting) {
            scale = Interval.of(requireNonNull(spread).sd());
            return;
        }
        order.absorb();
        long n = order.count();
        if (order.undefined() || n < 2) {
            scale = Interval.of(order.undefined() ? Double.NaN : 0);
            return;
        }
        Interval centre = order.value((n - 1) / 2).meanWith(order.value(n / 2));
        Interval mad = order.distance((n - 1) / 2, centre).meanWith(order.distance(n / 2, centre));
        if (mad.high() > 0) {
            scale = new Interval(Scale.NORMAL_MAD * mad.low(), Scale.NORMAL_MAD * mad.high());
        } else {
            standIn(order, centre);
        }
    }

    private void standIn(OrderStatistics values, Interval centre) {
        median = centre.low();
        long equal = values.count(median);
        long moved = values.count() - equal;
        if (moved == 0) {
            scale = Interval.of(0);
            return;
        }
        scale = new Interval(0, Double.POSITIVE_INFINITY);
        Interval typical = values.distance(equal + (moved - 1) / 2, centre);
        if (values.range().distanceFrom(centre).high() <= Scale.OUTLYING * typical.low()) {
            limit = Double.POSITIVE_INFINITY;
            scale = spread == null ? scale : Interval.of(spread.sd());
        } else if (typical.exact()) {
            limit = Scale.OUTLYING * typical.low();
        }
    }

    @Override
    public void report(Map<List<String>, Double> known) {
        known.put(key, scale.low());
    }

    @Override
    public double error() {
        return settled() ? 0 : scale.high() / scale.low() - 1;
    }
}

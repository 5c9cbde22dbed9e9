package org.approxbayes.estimators.internal.excerpt;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.approxbayes.estimators.internal.inference.PriorQuantiles;
import org.approxbayes.tables.internal.scan.Feature;
import org.approxbayes.tables.internal.scan.Gatherer;

/** The quantiles of a target that every result gives for its prior. */
final class WholeQuantiles implements Figure {
    private final String name;
    private final Feature feature;
    private final OrderStatistics order;
    private final Map<Double, Interval> found = new HashMap<>();

    WholeQuantiles(String name, Feature feature, OrderStatistics.Allowance allowance) {
        this.name = name;
        this.feature = feature;
        this.order = new OrderStatistics(
                feature,
                allowance,
                sorted -> PriorQuantiles.USUAL.stream()
                        .map(p -> OrderStatistics.around(sorted, p))
                        .toList());
    }

    private boolean settled() {
        return !found.isEmpty() && found.values().stream().allMatch(Interval::exact);
    }

    @Override
    public List<Gatherer> next(Function<Feature, double[]> sample) {
        return settled() ? List.of() : List.of(order.next(() -> sample.apply(feature)));
    }

    @Override
    public void absorb() {
        if (!settled()) {
            order.absorb();
            PriorQuantiles.USUAL.forEach(p -> found.put(p, order.value(PriorQuantiles.rank(p, (int) order.count()))));
        }
    }

    @Override
    public void report(Map<List<String>, Double> known) {
        found.forEach((p, value) -> known.put(PriorQuantiles.key(name, p), value.low()));
    }
}

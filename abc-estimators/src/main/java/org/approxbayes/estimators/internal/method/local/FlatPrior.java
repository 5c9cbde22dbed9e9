package org.approxbayes.estimators.internal.method.local;

import java.util.List;
import java.util.stream.IntStream;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.estimators.internal.numerics.regression.Link;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/** Tells whether a prior is uniform on the scale of adjustment, as the inverse-linear fit assumes. */
final class FlatPrior {
    /** The Kolmogorov-Smirnov statistic of a uniform sample of n exceeds this over root n once in a thousand times. */
    private static final double CRITICAL = 1.95;

    /** The distribution functions are compared at this many steps, which misses at most 1% of a gap. */
    private static final int STEPS = 100;

    private FlatPrior() {}

    static List<Warning> check(Table table, List<Link> links) {
        double[] weights = table.weights(Vectors.range(table.rows()));
        List<String> uneven = IntStream.range(0, links.size())
                .filter(q -> table.targets().get(q).role() != Target.Role.DERIVED
                        && !uniform(table.targets().get(q), links.get(q), weights))
                .mapToObj(table.targetNames()::get)
                .toList();
        return uneven.isEmpty()
                ? List.of()
                : List.of(
                        new Warning(
                                "prior-not-flat",
                                "Inverse-linear adjustment ignores the prior's shape, and that of " + Names.list(uneven)
                                        + " is not uniform on the scale that is adjusted, so the posterior is biased. Use --adjust linear, or auto."));
    }

    private static boolean uniform(Target target, Link link, double[] weights) {
        WeightedSample sample = new WeightedSample(link.forward(target.values()), weights, false);
        boolean whole = target.support().discrete() && link.isFlat();
        double width = sample.max() - sample.min() + (whole ? 1 : 0);
        return sample.constant()
                || IntStream.range(1, STEPS)
                        .mapToDouble(i -> whole ? Math.floor(width * i / STEPS) : width * i / STEPS)
                        .allMatch(x -> Math.abs(sample.below(sample.min() + x) - x / width)
                                < CRITICAL / Math.sqrt(sample.effectiveSize()));
    }
}

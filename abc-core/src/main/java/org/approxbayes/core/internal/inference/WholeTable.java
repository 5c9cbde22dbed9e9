package org.approxbayes.core.internal.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Weighting;
import org.approxbayes.core.internal.selection.Method;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.RandomStream;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.table.Target;
import org.approxbayes.core.internal.window.Cloud;

/** A weighting fitted to each quantity. It sees the rows in an order of their content, so their order changes nothing. */
final class WholeTable {
    private final Cloud cloud;
    private final Weighting weighting;
    private final int[] order;
    private final List<Weighting.Weigher> weighers = new ArrayList<>();

    WholeTable(Cloud cloud, Weighting weighting, Method method) {
        this.cloud = cloud;
        this.weighting = weighting;
        this.order = cloud.table().canonicalOrder();
        double[][] statistics = Vectors.gather(cloud.columns(), order);
        for (Target target : cloud.table().targets()) {
            weighers.add(weighting.fit(
                    statistics,
                    Vectors.gather(target.values(), order),
                    method.options().trees,
                    RandomStream.of(method.seed(), RandomStream.Use.FIT),
                    method.workers().threads()));
        }
    }

    Margin margin(int target, double[] observed, DoubleUnaryOperator prior) {
        Weighting.Weigher weigher = weighers.get(target);
        double[] given = weigher.weights(observed);
        if (given.length != order.length
                || !(Vectors.min(given) >= 0 && Vectors.sum(given) > 0 && Double.isFinite(Vectors.sum(given)))) {
            throw new InputException("the weighting \"" + weighting.name()
                    + "\" must give each row a finite weight, not negative and not all 0.");
        }
        double[] weights = new double[order.length];
        for (int i = 0; i < order.length; i++) {
            weights[order[i]] = given[i] * cloud.table().weight(order[i]);
        }
        return new Margin(
                cloud.table().targets().get(target),
                sample(target, weights),
                prior,
                new Margin.Weighed(
                        weighting, weigher.error(), Names.ranked(cloud.names(), weigher.importance()), cloud.names()));
    }

    /** The dependence between quantities comes from the mean of their weights. */
    List<AdjustedSample> shared(List<Margin> margins) {
        double[] weights = new double[order.length];
        for (Margin margin : margins) {
            double[] shares = Vectors.shares(margin.adjusted().weights());
            for (int i = 0; i < shares.length; i++) {
                weights[margin.adjusted().rows()[i]] += shares[i] / margins.size();
            }
        }
        return margins.size() == 1
                ? List.of(margins.get(0).adjusted())
                : IntStream.range(0, margins.size())
                        .mapToObj(q -> sample(q, weights))
                        .toList();
    }

    private AdjustedSample sample(int target, double[] weights) {
        int[] rows = Vectors.where(weights.length, i -> weights[i] > 0);
        return AdjustedSample.plain(cloud.table().targets().get(target), rows, Vectors.gather(weights, rows));
    }
}

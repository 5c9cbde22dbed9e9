package org.approxbayes.estimators.internal.method.forest;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.api.Weighting;
import org.approxbayes.estimators.internal.inference.AdjustedSample;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.estimators.internal.inference.Derivation;
import org.approxbayes.estimators.internal.inference.Estimate;
import org.approxbayes.estimators.internal.inference.Joints;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.inference.MarginalFit;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;

/** A weighting fitted to each quantity. It sees the rows in an order of their content, so their order changes nothing. */
public final class WeightingFit extends MarginalFit {
    private final TrainingData data;
    private final Weighting weighting;
    private final String kernel;
    private final Constraint constraint;
    private final int[] order;
    private final List<Weighting.Weigher> weighers = new ArrayList<>();

    /** {@code kernel} is only recorded; {@code constraint} is what the joint sample is held to. */
    public WeightingFit(
            TrainingSet set, TrainingData data, Weighting weighting, int trees, String kernel, Constraint constraint) {
        super(set, data.cloud());
        this.data = data;
        this.weighting = weighting;
        this.kernel = kernel;
        this.constraint = constraint;
        this.order = data.table().canonicalOrder();
        double[][] statistics = Vectors.gather(data.columns(), order);
        for (double[] values : data.values()) {
            weighers.add(
                    weighting.fit(statistics, Vectors.gather(values, order), trees, data.random(), data.threads()));
        }
    }

    @Override
    public Estimate estimate(double[] observed) {
        List<Margin> margins = IntStream.range(0, weighers.size())
                .mapToObj(q -> margin(q, observed))
                .toList();
        return new Estimate() {
            @Override
            public List<Margin> margins() {
                return margins;
            }

            @Override
            public JointSample joint() {
                return Joints.matched(shared(margins), margins, data.table(), constraint);
            }

            @Override
            public String recipe() {
                return weighting.name();
            }

            @Override
            public String kernel() {
                return kernel;
            }

            @Override
            public List<String> citations() {
                return List.of(weighting.citation());
            }
        };
    }

    private Margin margin(int target, double[] observed) {
        Weighting.Weigher weigher = weighers.get(target);
        double[] given = weigher.weights(observed);
        if (given.length != order.length
                || !(Vectors.min(given) >= 0 && Vectors.sum(given) > 0 && Double.isFinite(Vectors.sum(given)))) {
            throw new InputException("the weighting \"" + weighting.name()
                    + "\" must give each row a finite weight, not negative and not all 0.");
        }
        double[] weights = new double[order.length];
        for (int i = 0; i < order.length; i++) {
            weights[order[i]] = given[i] * data.table().weight(order[i]);
        }
        return new Margin(
                data, target, sample(target, weights), new Weighted(weighting.name(), weigher, data.statistics()));
    }

    /** The dependence between quantities comes from the mean of their weights. */
    private List<AdjustedSample> shared(List<Margin> margins) {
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
        return AdjustedSample.plain(rows, Vectors.gather(data.values()[target], rows), Vectors.gather(weights, rows));
    }

    private record Weighted(String method, Weighting.Weigher weigher, List<String> names) implements Derivation {
        @Override
        public String adjustment() {
            return method;
        }

        @Override
        public Map<String, String> transformations() {
            return Derivation.untransformed(names);
        }

        @Override
        public Evidence evidence() {
            Map<String, Double> importance = Names.ranked(names, weigher.importance());
            Map<String, Object> fields = new LinkedHashMap<>();
            fields.put("out_of_bag_error", weigher.error());
            fields.put("importance", importance);
            return new Evidence(
                    fields,
                    "Out-of-bag mean squared error: " + Numbers.show(weigher.error())
                            + ". Importance is its rise when a statistic is shuffled.",
                    List.of(Ranking.importance(importance)),
                    Double.NaN);
        }
    }
}

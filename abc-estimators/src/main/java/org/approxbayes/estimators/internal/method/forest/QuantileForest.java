package org.approxbayes.estimators.internal.method.forest;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.Weighting;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;

/** Weighs each row by how often it shares a leaf with the observation, with the settings of Raynal and others (2019). */
public final class QuantileForest implements Weighting {
    /** The published setting, and the usual one for regression forests. */
    private static final int SMALLEST_NODE = 5;
    /** With one statistic tried, a useless one is split on as often as any, and the posterior comes out far too wide. */
    private static final int FEWEST_TRIED = 2;

    @Override
    public String name() {
        return "forest";
    }

    @Override
    public String description() {
        return "a quantile regression forest on the whole table";
    }

    @Override
    public String citation() {
        return "Raynal and others (2019), Bioinformatics 35: ABC random forests for parameters";
    }

    @Override
    public Weigher fit(double[][] statistics, double[] response, int size, RandomGenerator random, int threads) {
        Workers workers = new Workers(threads);
        TreeData data = new TreeData(
                statistics,
                TreeData.ranks(statistics, workers),
                1,
                new int[response.length],
                response,
                null,
                Math.max(FEWEST_TRIED, statistics.length / 3),
                SMALLEST_NODE);
        Forest forest = new Forest(data, size, random.nextLong(), workers);
        double error = IntStream.range(0, response.length)
                .filter(i -> forest.outOfBagTrees[i] > 0)
                .mapToDouble(i -> data.loss(i, forest.outOfBag[i][0] / forest.outOfBagTrees[i]))
                .average()
                .orElse(Double.NaN);
        return new Grown(forest.trees, response.length, error, forest.importance);
    }

    private record Grown(List<Tree> trees, int rows, double error, double[] importance) implements Weigher {
        @Override
        public double[] weights(double[] observed) {
            double[] weights = new double[rows];
            trees.forEach(tree -> tree.weigh(observed, weights));
            return Vectors.shares(weights);
        }
    }
}

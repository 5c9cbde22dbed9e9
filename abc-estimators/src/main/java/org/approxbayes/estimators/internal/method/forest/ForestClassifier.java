package org.approxbayes.estimators.internal.method.forest;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.estimators.internal.numerics.algebra.Canonical;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;

/**
 * Pudlo and others (2016): the trees vote for a model, and a second forest, fitted to where the first errs out of bag,
 * gives that model's probability. The other models share the rest in proportion to their votes.
 */
public class ForestClassifier implements Classifier {
    /** The second forest estimates a probability, for which large leaves do better and need fewer trees. */
    private static final int ERROR_NODE = 100;

    /** The forest on the errors gives one smooth number, which settles with fewer trees than a vote does. */
    private static final int ERROR_TREES = 100;

    @Override
    public String name() {
        return "forest";
    }

    @Override
    public String description() {
        return "a classification forest on the whole table";
    }

    @Override
    public String citation() {
        return "Pudlo and others (2016), Bioinformatics 32: model choice by random forests";
    }

    @Override
    public Reach reach() {
        return Reach.TABLE;
    }

    /** The features that the trees split on; the statistics come first. */
    UnaryOperator<double[][]> features(Neighbourhood rows) {
        return UnaryOperator.identity();
    }

    @Override
    public Fit fit(Neighbourhood rows, int size, int threads) {
        Workers workers = new Workers(threads);
        UnaryOperator<double[][]> features = features(rows);
        double[][] x = features.apply(rows.statistics());
        int[][] ranks = TreeData.ranks(x, workers);
        int count = rows.weights().length;
        int[] labels = IntStream.range(0, count)
                .map(i -> Vectors.argmax(Vectors.row(rows.responses(), i)))
                .toArray();
        double[] cumulative =
                Vectors.min(rows.weights()) == Vectors.max(rows.weights()) ? null : Vectors.cumulative(rows.weights());
        int tried = (int) Math.sqrt(x.length);
        RandomGenerator random = rows.random();
        Forest voters = new Forest(
                new TreeData(x, ranks, rows.responses().length, labels, Vectors.filled(count, 1), cumulative, tried, 1),
                size,
                random.nextLong(),
                workers);
        int[] choices = IntStream.range(0, count)
                .map(i -> voters.outOfBagTrees[i] == 0 ? -1 : Vectors.argmax(voters.outOfBag[i]))
                .toArray();
        double meanError = IntStream.range(0, count)
                .filter(i -> choices[i] >= 0)
                .mapToDouble(i -> choices[i] == labels[i] ? 0 : 1)
                .average()
                .orElse(0.5);
        double[] errors = IntStream.range(0, count)
                .mapToDouble(i -> choices[i] < 0 ? meanError : choices[i] == labels[i] ? 0 : 1)
                .toArray();
        Forest doubters = new Forest(
                new TreeData(
                        x,
                        ranks,
                        1,
                        new int[count],
                        errors,
                        cumulative,
                        Math.max(tried, x.length / 3),
                        Math.min(ERROR_NODE, 5 + count / 40)),
                Math.min(size, ERROR_TREES),
                random.nextLong(),
                workers);
        return new Grown(
                features,
                voters.trees,
                doubters.trees,
                rows.responses().length,
                choices,
                IntStream.range(0, count)
                        .mapToObj(i -> choices[i] < 0 || doubters.outOfBagTrees[i] == 0
                                ? new double[0]
                                : combined(
                                        Vectors.shares(voters.outOfBag[i]),
                                        voters.outOfBagTrees[i],
                                        doubters.outOfBag[i][0] / doubters.outOfBagTrees[i]))
                        .toArray(double[][]::new),
                Arrays.copyOf(voters.importance, rows.statistics().length));
    }

    /** From the shares of so many trees' votes, and the chance that their winner is wrong. */
    private static double[] combined(double[] votes, int trees, double doubt) {
        double[] others = Vectors.map(votes, share -> share + 1e-3 / trees);
        int winner = Vectors.argmax(others);
        others[winner] = 0;
        others = Vectors.shares(others);
        // The winner cannot be less probable than the runner-up.
        double error = Math.min(doubt, 1 / (1.001 + Vectors.max(others)));
        double[] probabilities = Vectors.shifted(others, 0, error);
        probabilities[winner] = 1 - error;
        return probabilities;
    }

    private record Grown(
            UnaryOperator<double[][]> features,
            List<Tree> voters,
            List<Tree> doubters,
            int models,
            int[] heldOutChoices,
            double[][] heldOutProbabilities,
            double[] importance)
            implements Fit {
        private double[] point(double[] statistics) {
            return Vectors.row(features.apply(Vectors.transpose(new double[][] {statistics})), 0);
        }

        @Override
        public double[] votes(double[] statistics) {
            double[] point = point(statistics);
            double[] votes = new double[models];
            voters.forEach(tree -> votes[(int) tree.predict(point)]++);
            return Vectors.shares(votes);
        }

        @Override
        public double[] probabilities(double[] statistics) {
            double[] point = point(statistics);
            return combined(
                    votes(statistics),
                    voters.size(),
                    doubters.stream()
                            .mapToDouble(tree -> tree.predict(point))
                            .average()
                            .orElseThrow());
        }
    }

    /** The same, with the axes of a linear discriminant analysis as further features. */
    public static final class WithDiscriminants extends ForestClassifier {
        @Override
        public String name() {
            return "forest-lda";
        }

        @Override
        public String description() {
            return "the same, with linear discriminant axes added";
        }

        @Override
        UnaryOperator<double[][]> features(Neighbourhood rows) {
            double[][] axes = Arrays.stream(Canonical.of(rows.statistics(), rows.responses(), rows.weights())
                            .axes())
                    .limit(rows.responses().length - 1L)
                    .toArray(double[][]::new);
            return x -> Stream.concat(Arrays.stream(x), Arrays.stream(Matrices.times(axes, x)))
                    .toArray(double[][]::new);
        }
    }
}

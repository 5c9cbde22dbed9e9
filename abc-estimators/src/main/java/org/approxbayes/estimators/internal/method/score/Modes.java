package org.approxbayes.estimators.internal.method.score;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.estimators.internal.method.local.Partition;
import org.approxbayes.estimators.internal.method.local.Problem;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.estimators.internal.numerics.algebra.Standardiser;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.support.internal.Vectors;

/** Finds well-separated modes among the rows nearest to the observation, by cutting at deep valleys of their density. */
final class Modes {
    /** At most eight modes, by when each has only a few dozen of the nearest rows. */
    private static final int MOST_CUTS = 3;
    /** The width, in SDs, over which rows are counted. */
    private static final double WIDTH = 0.5;
    /** A valley has at most this share of the lower peak's rows, and is lower by this many Poisson errors. */
    private static final double DEPTH = 0.3;

    /** Some hundreds of places are tried for a valley, and chance alone passes this in about one of 4,000. */
    private static final double ERRORS = 3.5;
    /** A smaller part has too few rows for a regression of its own. */
    private static final double SMALLEST_SHARE = 0.08;

    /** A leaf has a part; otherwise rows go below or above a threshold along a direction. */
    private record Node(int part, double[] direction, double threshold, List<Node> children) {}

    private record Valley(double[] direction, double at, double strength) {}

    private int parts;
    private double clarity;

    private Modes() {}

    /** Roots of the importance weights are used, so that a few heavy rows do not pass for a mode. */
    static Partition find(Problem problem, int[] near, int[] targets) {
        Modes modes = new Modes();
        Node root = modes.grow(
                problem.responses(near, problem.links(), targets),
                Vectors.map(problem.table().weights(near), Math::sqrt),
                0);
        if (modes.parts == 1) {
            return Partition.WHOLE;
        }
        // A row's part is worked out when it is first asked for, and kept as one more than itself.
        byte[] known = new byte[problem.table().rows()];
        return new Partition(modes.parts, modes.clarity, row -> {
            if (known[row] == 0) {
                double[] point = Vectors.row(problem.responses(new int[] {row}, problem.links(), targets), 0);
                Node node = root;
                while (!node.children().isEmpty()) {
                    node = node.children().get(Vectors.dot(node.direction(), point) < node.threshold() ? 0 : 1);
                }
                known[row] = (byte) (node.part() + 1);
            }
            return known[row] - 1;
        });
    }

    private Node grow(double[][] values, double[] weights, int depth) {
        Optional<Valley> deepest = depth == MOST_CUTS || Vectors.effectiveSize(weights) < 30
                ? Optional.empty()
                : directions(values, weights)
                        .flatMap(direction -> valley(direction, values, weights).stream())
                        .max(Comparator.comparingDouble(Valley::strength));
        if (deepest.isEmpty()) {
            return new Node(parts++, new double[0], 0, List.of());
        }
        Valley valley = deepest.get();
        clarity += valley.strength();
        double[] along = Matrices.times(new double[][] {valley.direction()}, values)[0];
        return new Node(
                -1,
                valley.direction(),
                valley.at(),
                Stream.of(true, false)
                        .map(below -> Vectors.where(along.length, i -> (along[i] < valley.at()) == below))
                        .map(side -> grow(Vectors.gather(values, side), Vectors.gather(weights, side), depth + 1))
                        .toList());
    }

    /** The parameters themselves, and the leading principal axes of their correlations. */
    private static Stream<double[]> directions(double[][] values, double[] weights) {
        Standardiser scales = Standardiser.of(values, weights);
        double[] factors = Vectors.map(scales.sds(), sd -> sd > 0 ? 1 / sd : 0);
        Stream<double[]> own = IntStream.range(0, values.length)
                .mapToObj(j -> IntStream.range(0, values.length)
                        .mapToDouble(i -> i == j ? 1 : 0)
                        .toArray());
        return Stream.concat(
                own,
                Arrays.stream(Matrices.eigen(Matrices.covariance(scales.apply(values), weights))
                                .vectors())
                        .limit(values.length > 1 ? 2 : 0)
                        .map(axis -> Vectors.times(axis, factors)));
    }

    private static Optional<Valley> valley(double[] direction, double[][] values, double[] weights) {
        WeightedSample sample =
                new WeightedSample(Matrices.times(new double[][] {direction}, values)[0], weights, false);
        double half = WIDTH * sample.sd() / 2;
        double from = sample.quantile(0.01);
        double step = (sample.quantile(0.99) - from) / 60;
        double size = sample.effectiveSize();
        double[] counts = IntStream.rangeClosed(0, 60)
                .mapToDouble(i -> size * (sample.below(from + i * step + half) - sample.below(from + i * step - half)))
                .toArray();
        double[] strengths = IntStream.rangeClosed(0, 60)
                .mapToDouble(i -> {
                    double peak = Math.min(
                            Vectors.max(Arrays.copyOf(counts, i + 1)),
                            Vectors.max(Arrays.copyOfRange(counts, i, counts.length)));
                    double below = sample.below(from + i * step);
                    return counts[i] < DEPTH * peak && Math.min(below, 1 - below) > SMALLEST_SHARE
                            ? (peak - counts[i]) / Math.sqrt(peak + counts[i])
                            : 0;
                })
                .toArray();
        double strongest = Vectors.max(strengths);
        // An empty valley is equally deep across its floor; the cut goes through the middle of that.
        int[] floor = Vectors.where(strengths.length, i -> strengths[i] >= strongest * (1 - 1e-9));
        return strongest > ERRORS
                ? Optional.of(new Valley(direction, from + floor[floor.length / 2] * step, strongest))
                : Optional.empty();
    }
}

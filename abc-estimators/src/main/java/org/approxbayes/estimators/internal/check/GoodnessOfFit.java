package org.approxbayes.estimators.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;

/**
 * A p-value for the observation under the prior predictive distribution: how often a simulation lies as far from its
 * nearest neighbours as the observation does. Statistics are first turned into uncorrelated normal scores, so neither
 * heavy tails nor strong correlations hide a misfit.
 */
public final class GoodnessOfFit {
    /** The cost is this times {@link #NULL_ROWS}, and must not grow with the table. */
    private static final int ROWS = 3000;
    /** With the observation that makes 500, so the least p-value is 0.002, well under {@link #SMALL}. */
    private static final int NULL_ROWS = 499;
    /** Summing several distances keeps one chance neighbour from hiding a misfit. */
    private static final int NEIGHBOURS = 10;
    /** The chance of a false alarm. */
    private static final double SMALL = 0.01;

    private final List<String> names;
    private final double[][] sorted;
    private final double[][] whitening;
    private final double[][] points;
    private final double[] nullDistances;

    private GoodnessOfFit(Table sample, Workers workers) {
        names = sample.statistics();
        sorted = Arrays.stream(sample.columns())
                .map(column -> Arrays.stream(column).sorted().toArray())
                .toArray(double[][]::new);
        double[] scores = IntStream.rangeClosed(0, 2 * sample.rows())
                .mapToDouble(i -> score(i, sample.rows()))
                .toArray();
        double[][] normal = IntStream.range(0, sorted.length)
                .mapToObj(j -> Vectors.map(sample.columns()[j], x -> scores[position(j, x)]))
                .toArray(double[][]::new);
        // The floor keeps directions of almost no variance, and those fitted by chance, from dominating.
        double floor = 0.01 + (double) sorted.length / sample.rows();
        whitening = Matrices.eigen(Matrices.covariance(normal, Vectors.filled(sample.rows(), 1)))
                .function(v -> 1 / Math.sqrt(Math.max(v, 0) + floor));
        // The rows that make the null distribution are, like the observation, no part of the reference.
        int held = Math.min(NULL_ROWS, sample.rows() / 3);
        int[] reference = IntStream.range(held, sample.rows()).toArray();
        double[][] all = Matrices.times(whitening, normal);
        points = Vectors.gather(all, reference);
        nullDistances = workers.map(held, i -> distance(Vectors.row(all, i))).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    /** Empty if the rows are too few, or were not drawn from the prior. */
    public static Optional<GoodnessOfFit> of(Table prior, Workers workers) {
        return prior.weights() != null || prior.rows() < 60 || prior.columns().length > 500
                ? Optional.empty()
                : Optional.of(new GoodnessOfFit(prior.subset(prior.canonicalSample(ROWS)), workers));
    }

    /** Twice the mid-rank. */
    private int position(int statistic, double x) {
        return Vectors.lowerBound(sorted[statistic], x) + Vectors.lowerBound(sorted[statistic], Math.nextUp(x));
    }

    private static double score(int position, int rows) {
        return NormalDistribution.of(0, 1).inverseCumulativeProbability((position + 0.2) / (2 * rows + 0.4));
    }

    private double distance(double[] point) {
        double[] squares = Vectors.squaredDistances(points, point);
        Vectors.select(squares, NEIGHBOURS - 1);
        return Arrays.stream(squares, 0, NEIGHBOURS).sorted().map(Math::sqrt).sum();
    }

    public double pValue(Observation observation) {
        double[] observed = observation.in(names);
        double own = distance(Matrices.times(
                whitening,
                IntStream.range(0, observed.length)
                        .mapToDouble(j -> score(position(j, observed[j]), sorted[j].length))
                        .toArray()));
        // Ranks cannot tell how far beyond every simulation a value lies.
        boolean farOut = IntStream.range(0, observed.length).anyMatch(j -> {
            double min = sorted[j][0];
            double max = sorted[j][sorted[j].length - 1];
            return max > min && Math.max(min - observed[j], observed[j] - max) > max - min;
        });
        return (1.0
                        + (farOut
                                ? 0
                                : Arrays.stream(nullDistances)
                                        .filter(other -> other >= own * (1 - 1e-9))
                                        .count()))
                / (1 + nullDistances.length);
    }

    public static Optional<Warning> warning(double pValue, String subject) {
        return !(pValue < SMALL)
                ? Optional.empty()
                : Optional.of(new Warning(
                        "poor-fit",
                        "Under " + subject + ", data as unusual as the observation have probability "
                                + Numbers.show(pValue, 2) + " or less. The model or its prior may be wrong."));
    }
}

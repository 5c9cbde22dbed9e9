package org.approxbayes.estimators.internal.method.learned;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.estimators.internal.numerics.neural.Cells;
import org.approxbayes.estimators.internal.numerics.ranks.HeldOutRanks;
import org.approxbayes.estimators.internal.numerics.ranks.Trial;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Table;

/**
 * The held-out rows nearest to an observation, each with its true quantities among points drawn from its learned posterior. Any
 * estimator can be judged by the odds that its own posterior gives to these points, with no normalising constant and no sampling.
 */
public final class Contrasts {
    /** The truth, which comes first, and its contrasting points. */
    public static final int POINTS = 32;

    /** Rows in each job. */
    private static final int BLOCK = 16;

    private final Networks networks;
    private final int[] rows;
    private final double[][] points;
    private final double[] drawn;
    private final Memo<String, double[]> logs = new Memo<>();
    private final Cells statistics;

    public Contrasts(Networks networks, double[] observed) {
        this.networks = networks;
        rows = networks.nearestHeldOut(observed).rows();
        statistics = networks.encodeRows(rows, POINTS);
        points = networks.sampleUnweighted(
                statistics,
                RandomStream.of(networks.data.seed(), RandomStream.Use.HELD_OUT).nextLong());
        double[][] truths = networks.quantities().of(rows);
        for (int j = 0; j < points.length; j++) {
            for (int i = 0; i < rows.length; i++) {
                points[j][i * POINTS] = truths[j][i];
            }
        }
        drawn = everywhere(networks::logUnweighted);
    }

    private double[] everywhere(BiFunction<double[][], Cells, double[]> function) {
        int step = BLOCK * POINTS;
        return networks
                .data
                .workers()
                .map((points[0].length + step - 1) / step, b -> {
                    int[] own = IntStream.range(b * step, Math.min(points[0].length, (b + 1) * step))
                            .toArray();
                    return function.apply(Vectors.gather(points, own), statistics.gather(own));
                })
                .stream()
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    public int[] rows() {
        return rows;
    }

    /** {@code [modelled quantity][point]}, with {@link #POINTS} for each row in turn. */
    public double[][] points() {
        return points;
    }

    /** The learned posterior at each point, as a log ratio to the margins. */
    public double[] byPosterior() {
        double[] all = drawn.clone();
        Vectors.addScaled(all, 1, logWeights());
        return all;
    }

    /** The same for the prior times the learned likelihood to a power. */
    public double[] byLikelihood(double power) {
        double[] all = logs.get(
                        "prior",
                        () -> everywhere((values, given) -> networks.prior()
                                .logRatios(values, networks.prior().free())))
                .clone();
        Vectors.addScaled(
                all,
                power,
                logs.get(
                        "likelihood",
                        () -> everywhere(
                                (values, given) -> Ensembles.mean(networks.memberLogLikelihoods(values, given)))));
        return all;
    }

    /** Of a posterior that is given at the points. All quantities together are ranked by its density, which shows a lost mode. */
    HeldOutRanks ranks(double[] posterior) {
        HeldOutRanks weighted = weightedRanks(posterior);
        // After a sequential run the rows' weights may leave too few. Under the prior that they were drawn from, all
        // count alike.
        return weighted.all().isEmpty() && networks.data.table().weights() != null
                ? ranks(Vectors.minus(posterior, logWeights()), Vectors.filled(rows.length, 1))
                : weighted;
    }

    private HeldOutRanks weightedRanks(double[] posterior) {
        return ranks(posterior, networks.data.table().weights(rows));
    }

    private double[] logWeights() {
        return logs.get("weights", () -> everywhere((values, given) -> networks.logWeightsWhereAllowed(values)));
    }

    private HeldOutRanks ranks(double[] posterior, double[] weights) {
        Table table = networks.data.table();
        double[][] all = networks.quantities().completed(points);
        double[] odds = Vectors.map(
                Vectors.minus(posterior, drawn), log -> Double.isFinite(log) ? log : Double.NEGATIVE_INFINITY);
        List<int[]> own = IntStream.range(0, rows.length)
                .mapToObj(i -> IntStream.range(i * POINTS, (i + 1) * POINTS).toArray())
                .toList();
        return HeldOutRanks.of(
                own.stream()
                        .map(each ->
                                new Trial(Vectors.gather(all, each), Ensembles.weights(Vectors.gather(odds, each))))
                        .toList(),
                weights,
                table.targetNames(),
                Vectors.where(all.length, q -> Vectors.min(all[q]) != Vectors.max(all[q])),
                networks.prior().free().length < 2
                        ? null
                        : own.stream()
                                .map(each -> Vectors.shifted(Vectors.gather(posterior, each), 0, -1))
                                .toList(),
                RandomStream.of(networks.data.seed(), RandomStream.Use.CHECK));
    }

    /**
     * The largest power of the likelihood, in steps of a fifth, at which no test of calibration fails; empty if even doubling
     * the posterior's SDs does not mend it.
     */
    public OptionalDouble calibratedPower() {
        return DoubleStream.iterate(1, power -> power > 0.25, power -> 0.8 * power)
                .filter(power -> weightedRanks(byLikelihood(power)).fault().isEmpty())
                .findFirst();
    }
}

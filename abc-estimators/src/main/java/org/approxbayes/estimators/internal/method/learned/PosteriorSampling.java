package org.approxbayes.estimators.internal.method.learned;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.approxbayes.api.InputException;
import org.approxbayes.estimators.internal.numerics.neural.Cells;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;

/**
 * Samples the learned posterior of one observation. The networks learn from every row alike, and so learn the posterior under
 * the table's own distribution. Their draws are weighted back to the prior.
 */
final class PosteriorSampling {
    /** Where draws have weights, so many times as many are made, up to this, as will be worth the number wanted. */
    private static final int MOST_SURPLUS = 10;

    /** Rows at which the density is worked out, to count those in the posterior's region. */
    private static final int MOST_ROWS = 10_000;

    private final Networks networks;
    private final Cells observed;

    private record Weighted(double[][] values, double[] weights) {}

    PosteriorSampling(Networks networks, double[] observed) {
        this.networks = networks;
        this.observed = networks.encode(Vectors.transpose(new double[][] {observed}));
    }

    private Weighted draw(int count, long seed) {
        double[][] values = networks.sampleUnweighted(observed.gather(new int[count]), seed);
        double[] weights = Ensembles.weights(networks.logWeightsWhereAllowed(values));
        if (Vectors.sum(weights) == 0) {
            throw new InputException(
                    "the learned posterior gave no point that the prior allows. Check that the model can give this observation, or use another --recipe.");
        }
        return new Weighted(values, weights);
    }

    /** Draws that are worth about {@code count}. */
    private Weighted worth(int count, long seed) {
        Weighted first = draw(count, seed);
        int surplus = (int) Math.min(MOST_SURPLUS, Math.round(count / Vectors.effectiveSize(first.weights())));
        return surplus == 1 ? first : draw(surplus * count, seed);
    }

    private double[][] members(double[][] values) {
        double[][] context = observed.gather(new int[values[0].length]).centres();
        return networks.posteriors.stream()
                .map(member -> networks.quantities()
                        .logRatios(
                                List.of(member),
                                context,
                                values,
                                networks.prior().free()))
                .toArray(double[][]::new);
    }

    LearnedSample sample() {
        Weighted points = worth(networks.effort.points(), networks.data.random().nextLong());
        double[][] members = Particles.inBlocks(this::members, points.values(), networks.data.workers());
        double[] together = Ensembles.logMeanExp(members);
        return new LearnedSample(
                new int[0],
                points.values(),
                points.weights(),
                Arrays.stream(members)
                        .map(member -> Vectors.minus(member, together))
                        .toArray(double[][]::new),
                localRows(),
                this::draws,
                "The points are drawn from the learned posterior"
                        + (networks.data.table().weights() == null
                                ? "."
                                : ", and weighted from the table's rows back to the prior."),
                List.of());
    }

    /** The effective size of the rows when each is weighted by the posterior over the density of the rows. */
    private double localRows() {
        int[] rows = Arrays.copyOf(networks.rows, Math.min(MOST_ROWS, networks.rows.length));
        double[] logs = Particles.inBlocks(
                values -> {
                    double[] ratios = Ensembles.logMeanExp(members(values));
                    Vectors.addScaled(ratios, 2, networks.prior().logWeights(values));
                    return new double[][] {
                        Vectors.minus(
                                ratios,
                                networks.prior()
                                        .logRatios(values, networks.prior().free()))
                    };
                },
                networks.quantities().of(rows),
                networks.data.workers())[0];
        return Vectors.effectiveSize(Ensembles.weights(
                        Vectors.map(logs, log -> Double.isFinite(log) ? log : Double.NEGATIVE_INFINITY)))
                * networks.data.table().wholeRows()
                / rows.length;
    }

    private double[][] draws(int count) {
        RandomGenerator random = RandomStream.of(networks.data.seed(), RandomStream.Use.DRAWS);
        Weighted points = worth(Math.max(count, networks.effort.points()), random.nextLong());
        return Vectors.gather(
                points.values(), Vectors.shuffled(Vectors.resample(points.weights(), count, random), random));
    }
}

package org.approxbayes.estimators.internal.method.learned;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.numerics.coding.StandardNormal;
import org.approxbayes.estimators.internal.numerics.neural.Cells;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;

/** Samples the prior times the learned likelihood of one observation. */
final class LikelihoodSampling {
    /** Rows that are weighed. It bounds the cost of an answer on a large table. */
    private static final int MOST_ROWS = 40_000;

    /**
     * Weighted rows are the answer if they are worth half of the points that particles would give. If those would need a
     * learned prior, which blurs an edge that only the rows show, a tenth will do.
     */
    private static final double ENOUGH = 0.5;

    private static final double ENOUGH_WITHOUT_PRIOR = 0.1;

    /** The noise of a sample worth this many points lowers a coverage by about 0.2 points, which 10,000 cases could not show. */
    private static final int ROUGH = 1000;

    /** Rows that together hold less than this share of the weight are left out. */
    private static final double NEGLIGIBLE = 1e-4;

    /** How often each particle is renewed at the end. Then about one in 20 is still a copy. */
    private static final double RENEWALS = 3;

    private final Networks networks;
    private final Quantities quantities;
    private final Cells observed;
    private final double tempering;
    private final Function<double[][], double[]> combined;

    /** With {@code anyMember}, likelihoods are averaged instead of their logs, so a mode that one network sees is kept. Each is raised to the power {@code tempering}. */
    LikelihoodSampling(Networks networks, double[] observed, boolean anyMember, double tempering) {
        this.tempering = tempering;
        this.networks = networks;
        this.quantities = networks.quantities();
        this.observed = networks.encode(Vectors.transpose(new double[][] {observed}));
        this.combined = anyMember ? Ensembles::logMeanExp : Ensembles::mean;
    }

    private double[][] members(double[][] values) {
        return Arrays.stream(networks.memberLogLikelihoods(values, observed.gather(new int[values[0].length])))
                .map(logs -> Vectors.shifted(logs, 0, tempering))
                .toArray(double[][]::new);
    }

    /** The log prior and the log likelihood at normal scores. */
    private double[][] target(double[][] scores) {
        double[][] values = quantities.values(scores);
        double[] prior = networks.prior().logRatios(values);
        for (double[] score : scores) {
            Vectors.addScaled(prior, 1, Vectors.map(score, StandardNormal::logDensity));
        }
        return new double[][] {prior, combined.apply(members(values))};
    }

    LearnedSample sample() {
        int[] rows = Arrays.copyOf(networks.rows, Math.min(MOST_ROWS, networks.rows.length));
        return sample(
                rows,
                Particles.inBlocks(this::members, quantities.of(rows), networks.data.workers()),
                Double.POSITIVE_INFINITY);
    }

    /** Stops weighing rows once they are worth {@link #ROUGH} points. */
    LearnedSample roughSample() {
        int most = Math.min(MOST_ROWS, networks.rows.length);
        int[] rows = new int[0];
        double[][] members = new double[networks.likelihoods.size()][0];
        for (double worth = 0; worth < ROUGH && rows.length < most; ) {
            int from = rows.length;
            // A fifth more than the rows so far suggest.
            rows = Arrays.copyOf(networks.rows, (int)
                    Math.min(most, from == 0 ? 2 * ROUGH : 1.2 * from * ROUGH / Math.max(1, worth)));
            double[][] more = Particles.inBlocks(
                    this::members, quantities.of(Arrays.copyOfRange(rows, from, rows.length)), networks.data.workers());
            for (int k = 0; k < members.length; k++) {
                members[k] = Arrays.copyOf(members[k], rows.length);
                System.arraycopy(more[k], 0, members[k], from, more[k].length);
            }
            worth = Vectors.effectiveSize(Particles.tempered(
                    Vectors.map(networks.data.table().weights(rows), Math::log), combined.apply(members), 1));
        }
        return sample(rows, members, ROUGH);
    }

    /** The rows are the answer if they are worth {@code ample} points, or enough of those that particles would give. */
    private LearnedSample sample(int[] rows, double[][] members, double ample) {
        Workers workers = networks.data.workers();
        double[][] values = quantities.of(rows);
        double[] likelihoods = combined.apply(members);
        double[] importance = networks.data.table().weights(rows);
        double[] logImportance = Vectors.map(importance, Math::log);
        double[] weights = Particles.tempered(logImportance, likelihoods, 1);
        double worth = Vectors.effectiveSize(weights);
        double localRows = worth * networks.data.table().wholeRows() / rows.length;
        int count = networks.effort.points();
        if (worth >= Math.min(ample, count * (networks.prior().learned() ? ENOUGH_WITHOUT_PRIOR : ENOUGH))) {
            int[] kept = weighty(weights, rows);
            return sample(
                    Vectors.gather(rows, kept),
                    Vectors.gather(values, kept),
                    Vectors.gather(weights, kept),
                    Vectors.gather(members, kept),
                    localRows,
                    "Each row is weighted by the learned likelihood of the observation.",
                    List.of());
        }
        RandomGenerator random = networks.data.random();
        double power =
                Particles.power(logImportance, likelihoods, 1, Math.min(count, Vectors.effectiveSize(importance)) / 2);
        Particles particles = new Particles(
                this::target,
                quantities.scores(values, random),
                Particles.tempered(logImportance, likelihoods, power),
                count,
                random,
                workers);
        boolean followed = particles.temper(power);
        followed &= particles.move(1, RENEWALS) > 0.5;
        double[][] sampled = quantities.values(particles.points());
        return sample(
                new int[0],
                sampled,
                Vectors.filled(count, 1),
                Particles.inBlocks(this::members, sampled, workers),
                localRows,
                "The rows in the posterior are too few to describe it well, so it is sampled from the learned likelihood and "
                        + (networks.prior().exact() ? "the model's prior." : "the prior that the rows show."),
                followed
                        ? List.of()
                        : List.of(
                                new Warning(
                                        "poor-mixing",
                                        "The sampler could hardly move in the learned posterior, so the answer may be far too narrow."
                                                + " Check that the model can give this observation, and that no quantity is a function of the others.")));
    }

    /** The positions of all but the lightest weights, in the order of the table. */
    private static int[] weighty(double[] weights, int[] rows) {
        int[] order = Vectors.order(weights);
        double[] sums = Vectors.cumulative(Vectors.gather(weights, order));
        int[] kept =
                Arrays.copyOfRange(order, Vectors.lowerBound(sums, NEGLIGIBLE * sums[sums.length - 1]), order.length);
        return Vectors.gather(
                kept,
                Vectors.order(Arrays.stream(kept).mapToDouble(i -> rows[i]).toArray()));
    }

    private LearnedSample sample(
            int[] rows,
            double[][] values,
            double[] weights,
            double[][] members,
            double localRows,
            String how,
            List<Warning> warnings) {
        double[] together = combined.apply(members);
        return new LearnedSample(
                rows,
                values,
                weights,
                Arrays.stream(members)
                        .map(member -> Vectors.minus(member, together))
                        .toArray(double[][]::new),
                localRows,
                count -> draws(values, weights, count),
                how,
                warnings);
    }

    /** The moves learn their steps from the population, so that is never smaller than an answer. */
    private double[][] draws(double[][] values, double[] weights, int count) {
        RandomGenerator random = RandomStream.of(networks.data.seed(), RandomStream.Use.DRAWS);
        Particles particles = new Particles(
                this::target,
                quantities.scores(values, random),
                weights,
                Math.max(count, networks.effort.points()),
                random,
                networks.data.workers());
        particles.move(1, RENEWALS);
        return quantities.values(Vectors.gather(particles.points(), Vectors.range(count)));
    }
}

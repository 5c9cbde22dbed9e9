package org.approxbayes.estimators.internal.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Campaign;
import org.approxbayes.api.Sampler;
import org.approxbayes.estimators.internal.numerics.algebra.Gaussian;
import org.approxbayes.estimators.internal.numerics.window.Scale;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Likelihood-free Metropolis chains (Marjoram and others 2003). A pilot from the prior sets the distance and the
 * tolerance, and its nearest rows start the chains, so there is no burn-in. A row's weight is the number of steps that a
 * chain spent there. The chains move in step, which lets their simulations run in parallel.
 */
public final class Mcmc implements Sampler {
    /** Its nearest 6% start the chains and set the tolerance. */
    private static final int PILOT = 1000;
    /** Enough to keep a large machine busy, and to measure mixing from the spread between the chains. */
    private static final int CHAINS = 64;
    /** With fewer, about five draws lie beyond each end of a 95% interval. */
    private static final int FEW_INDEPENDENT = 200;
    /** If the prior refuses every move for this long, the budget will never be spent. */
    private static final int MOST_IDLE_STEPS = 10_000;

    @Override
    public String name() {
        return "mcmc";
    }

    @Override
    public String description() {
        return "likelihood-free Markov chains within a fixed tolerance";
    }

    @Override
    public String citation() {
        return "Marjoram, Molitor, Plagnol and Tavare (2003), PNAS 100: MCMC without likelihoods";
    }

    @Override
    public boolean usesEstimates() {
        return false;
    }

    @Override
    public void run(Campaign campaign) {
        List<double[]> rows = new ArrayList<>();
        List<double[]> statistics = new ArrayList<>();
        while (campaign.remaining() > 0
                && statistics.stream().filter(row -> row.length > 0).count() < PILOT / 2) {
            double[][] draws = Stream.generate(() -> campaign.prior().sample(campaign.random()))
                    .limit(Math.min(PILOT, campaign.remaining()))
                    .toArray(double[][]::new);
            statistics.addAll(List.of(campaign.simulate(draws)));
            rows.addAll(List.of(draws));
        }
        if (campaign.remaining() == 0) {
            campaign.weigh(new double[rows.size()], rows.size());
        } else {
            new Chains(campaign, rows, statistics).run();
        }
    }

    private static final class Chains {
        private final Campaign campaign;
        private final RandomGenerator random;
        private final UnboundedScale scale;
        private final List<double[]> rows;
        private final int pilot;
        private final double[] observed;
        private final double[] factors;
        private final double tolerance;
        private final int[] states;
        private final double[] visits;
        /** The chain that each row belongs to, if any. */
        private final int[] owners;

        private final @Nullable Gaussian shape;
        private final double[] ratios;

        Chains(Campaign campaign, List<double[]> rows, List<double[]> statistics) {
            this.campaign = campaign;
            this.random = campaign.random();
            this.scale = new UnboundedScale(campaign.prior());
            this.rows = rows;
            this.pilot = rows.size();
            this.observed = campaign.observed();
            double[][] columns = Vectors.transpose(
                    statistics.stream().filter(row -> row.length > 0).toArray(double[][]::new));
            factors = Arrays.stream(columns)
                    .mapToDouble(Scale.MAD::of)
                    .map(spread -> spread > 0 ? 1 / spread : 0)
                    .toArray();
            double[] distances =
                    statistics.stream().mapToDouble(this::squaredDistance).toArray();
            tolerance = Vectors.select(distances.clone(), CHAINS - 1);
            states = Arrays.copyOf(Vectors.where(pilot, i -> distances[i] <= tolerance), CHAINS);
            visits = new double[pilot + campaign.remaining()];
            owners = new int[visits.length];
            IntStream.range(0, CHAINS).forEach(c -> owners[states[c]] = c);
            double[][] starts = Arrays.stream(states).mapToObj(rows::get).toArray(double[][]::new);
            shape = scale.continuous.length == 0
                    ? null
                    : Gaussian.fit(scale.columns(starts), Vectors.filled(CHAINS, 1));
            ratios = scale.stepRatios(starts, 1);
        }

        private double squaredDistance(double[] statistics) {
            if (statistics.length == 0) {
                return Double.POSITIVE_INFINITY;
            }
            double[] z = Vectors.times(Vectors.minus(statistics, observed), factors);
            return Vectors.dot(z, z);
        }

        void run() {
            for (int idle = 0; campaign.remaining() > 0 && idle < MOST_IDLE_STEPS; ) {
                double[][] proposals = Arrays.stream(states)
                        .mapToObj(state -> propose(rows.get(state)))
                        .toArray(double[][]::new);
                // The prior's part of the acceptance test comes first, since a move that fails it needs no simulation.
                int[] moving = Vectors.where(
                        CHAINS,
                        c -> -random.nextExponential() < logTarget(proposals[c]) - logTarget(rows.get(states[c])));
                double[][] results = campaign.simulate(Vectors.pick(proposals, moving));
                for (int i = 0; i < results.length; i++) {
                    owners[rows.size()] = moving[i];
                    if (squaredDistance(results[i]) <= tolerance) {
                        states[moving[i]] = rows.size();
                    }
                    rows.add(proposals[moving[i]]);
                }
                Arrays.stream(states).forEach(state -> visits[state]++);
                idle = moving.length == 0 ? idle + 1 : 0;
            }
            campaign.weigh(Arrays.stream(visits, 0, rows.size()).map(Math::log).toArray(), pilot);
            warnIfStuck();
        }

        /** Steps of several lengths serve both a wide posterior and a narrow mode. */
        private double[] propose(double[] row) {
            double width = Math.pow(2, -random.nextInt(3)) * 2 / Math.sqrt(Math.max(1, scale.continuous.length));
            double[] moved = scale.place(
                    row,
                    shape == null
                            ? new double[0]
                            : shape.sample(Vectors.row(scale.columns(new double[][] {row}), 0), width, random));
            for (int w = 0; w < ratios.length; w++) {
                moved[scale.whole[w]] += UnboundedScale.step(ratios[w], random);
            }
            return moved;
        }

        private double logTarget(double[] row) {
            return campaign.prior().logDensity(row) - scale.logJacobian(row);
        }

        /** Weights alone do not show that neighbouring states are alike; the spread between the chains' means does. */
        private void warnIfStuck() {
            int[] visited = Vectors.where(rows.size(), i -> visits[i] > 0);
            double[] weights = Vectors.gather(visits, visited);
            double[][] states = Arrays.stream(visited).mapToObj(rows::get).toArray(double[][]::new);
            double least = Double.POSITIVE_INFINITY;
            for (double[] values : Stream.concat(
                            Arrays.stream(scale.columns(states)),
                            Arrays.stream(scale.whole).mapToObj(j -> Vectors.row(states, j)))
                    .toList()) {
                double[] sums = new double[CHAINS];
                double steps = Vectors.sum(weights) / CHAINS;
                IntStream.range(0, visited.length)
                        .forEach(i -> sums[owners[visited[i]]] += weights[i] * values[i] / steps);
                least = Math.min(
                        least,
                        Vectors.sd(sums) > 0
                                ? CHAINS * Math.pow(Vectors.sd(values, weights) / Vectors.sd(sums), 2)
                                : least);
            }
            if (least < FEW_INDEPENDENT) {
                campaign.warn(
                        "low-effective-sample-size",
                        "The chains mixed slowly, and are worth about " + Math.round(least)
                                + " independent draws, whatever the weights suggest. Raise -n, or use --sampler smc.");
            }
        }
    }
}

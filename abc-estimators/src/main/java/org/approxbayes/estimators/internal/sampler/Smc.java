package org.approxbayes.estimators.internal.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.api.Campaign;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Sampler;
import org.approxbayes.support.internal.Vectors;

/**
 * Sequential Monte Carlo that keeps every simulation. Each generation is drawn around the estimate from all
 * rows so far, which sets the tolerance and the distance afresh. A row's weight is its prior density over the density
 * of all generations' proposals together (Veach and Guibas 1995), so early and late rows count alike.
 *
 * <p>It shares only its outline with the cited adaptive ABC of Beaumont and others (2009). That keeps the last population
 * alone, lowers a tolerance by a schedule, and perturbs with twice the population's variance. Here no row is dropped, the
 * estimator's window stands in for the schedule, and the kernels are local.
 *
 * <p>Generation sizes do not depend on the budget, so a larger budget extends the same table.
 */
public class Smc implements Sampler {
    /** A few times the 150 rows that the score recipe needs, and a small part of a usual budget. */
    private static final int FIRST_GENERATION = 500;
    /**
     * Geometric growth keeps the number of estimates logarithmic in the budget, and each rests on at least two thirds
     * of the rows that exist after it.
     */
    private static final double GROWTH = 0.5;
    /** One row in this many still comes from the prior, which bounds the weights and can find a lost mode. */
    private static final int PRIOR_EVERY = 20;

    /** They measure the prior's share within its constraints to 0.7%, if that is a tenth or more. */
    private static final int CONSTRAINT_DRAWS = 200_000;

    @Override
    public String name() {
        return "smc";
    }

    @Override
    public String description() {
        return "sequential Monte Carlo: later rows are drawn near the posterior";
    }

    @Override
    public String citation() {
        return "Beaumont, Cornuet, Marin and Robert (2009), Biometrika 96: adaptive ABC";
    }

    /** Whether the next generation should be drawn around this estimate. */
    boolean proposesFrom(Campaign.Estimate estimate) {
        return true;
    }

    @Override
    public void run(Campaign campaign) {
        Prior prior = campaign.prior();
        RandomGenerator random = campaign.random();
        Mixture mixture = new Mixture(
                prior,
                Math.log(Math.max(prior.constraintProbability(CONSTRAINT_DRAWS, random), 0.5 / CONSTRAINT_DRAWS)));
        int leading = 0;
        while (campaign.remaining() > 0) {
            int size = mixture.rows.isEmpty() ? FIRST_GENERATION : (int) (GROWTH * mixture.rows.size());
            Optional<Proposal> proposal = (mixture.rows.isEmpty()
                            ? Optional.<Campaign.Estimate>empty()
                            : campaign.estimate())
                    .filter(this::proposesFrom)
                    .map(estimate -> new Proposal(prior, estimate, random))
                    .filter(Proposal::usable);
            IntPredicate fromPrior = i -> proposal.isEmpty() || i % PRIOR_EVERY == 0;
            double[][] rows = IntStream.range(0, Math.min(size, campaign.remaining()))
                    .mapToObj(i -> fromPrior.test(i)
                            ? prior.sample(random)
                            : proposal.orElseThrow().sample(random))
                    .toArray(double[][]::new);
            campaign.simulate(rows);
            leading += proposal.isEmpty() && leading == mixture.rows.size() ? rows.length : 0;
            mixture.add(rows, Vectors.where(rows.length, fromPrior).length, proposal);
            campaign.weigh(mixture.logWeights(), leading);
        }
    }

    /** The rows so far, with the log of the number of draws times the density, summed over the generations' proposals. */
    private static final class Mixture {
        final List<double[]> rows = new ArrayList<>();
        private final Prior prior;
        private final double logConstraint;
        private final List<Map.Entry<Proposal, Integer>> proposals = new ArrayList<>();
        private double[] logPrior = new double[0];
        private double[] logProposed = new double[0];
        private int priorDraws;

        Mixture(Prior prior, double logConstraint) {
            this.prior = prior;
            this.logConstraint = logConstraint;
        }

        void add(double[][] fresh, int fromPrior, Optional<Proposal> proposal) {
            double[] earlier = Vectors.filled(fresh.length, Double.NEGATIVE_INFINITY);
            proposals.forEach(generation -> include(earlier, generation, fresh));
            logProposed = DoubleStream.concat(Arrays.stream(logProposed), Arrays.stream(earlier))
                    .toArray();
            logPrior = DoubleStream.concat(
                            Arrays.stream(logPrior),
                            Arrays.stream(fresh).mapToDouble(row -> prior.logDensity(row) - logConstraint))
                    .toArray();
            rows.addAll(List.of(fresh));
            priorDraws += fromPrior;
            proposal.filter(unused -> fresh.length > fromPrior).ifPresent(latest -> {
                proposals.add(Map.entry(latest, fresh.length - fromPrior));
                include(logProposed, proposals.get(proposals.size() - 1), rows.toArray(double[][]::new));
            });
        }

        private static void include(double[] logSums, Map.Entry<Proposal, Integer> generation, double[][] at) {
            double[] logs = generation.getKey().logDensities(at);
            Arrays.setAll(logSums, i -> Vectors.logSumExp(logSums[i], logs[i] + Math.log(generation.getValue())));
        }

        /** A density that is infinite, as a beta's can be at its bound, leaves the prior's own share. */
        double[] logWeights() {
            return IntStream.range(0, logPrior.length)
                    .mapToDouble(i -> logPrior[i] == Double.NEGATIVE_INFINITY
                            ? logPrior[i]
                            : -Vectors.logSumExp(Math.log(priorDraws), logProposed[i] - logPrior[i]))
                    .toArray();
        }
    }

    /** Stays with the prior for as long as one regression serves the whole table, since equal weights then waste nothing. */
    public static final class Automatic extends Smc {
        @Override
        public String name() {
            return "auto";
        }

        @Override
        public String description() {
            return "smc where that helps, and the prior where it does not";
        }

        @Override
        boolean proposesFrom(Campaign.Estimate estimate) {
            return !estimate.global();
        }
    }
}

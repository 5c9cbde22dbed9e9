package org.approxbayes.estimators.internal.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Campaign;
import org.approxbayes.api.Likelihood;
import org.approxbayes.api.Prior;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Samples a prior times a model's own likelihood, by adaptive multiple importance sampling (Cornuet and others 2012). Each round's
 * proposal is fitted to the draws so far, whose weights are flattened until they are worth enough for that. A draw is weighted
 * against the mixture of all rounds. An unbiased estimate of the likelihood serves as well as the likelihood, and its effort is
 * raised while its noise is what spoils the weights.
 */
public final class ImportanceSampler {
    /** About a minute of one core. */
    private static final double WORK = 6e10;

    /** A mean is then right to 0.02 SD. */
    private static final double ENOUGH = 2000;

    /** No draw may hold more than one part in this many. Unless it is noise, a heavier one marks a tail that the proposals have hardly reached. */
    private static final double HEAVIEST = 1000;

    /** Or to 0.05 SD, which will do once a third of the work is spent. */
    private static final double FAIR = 400;

    /** The work is shared among about this many rounds. With a cheap likelihood the most rounds and draws bound the time instead. */
    private static final int ROUNDS = 30;

    private static final int MOST_ROUNDS = 40;
    private static final int MOST_KEPT = 24_000;

    /** The effort stays low enough for this many draws in all, which leaves some hundred effective ones. */
    private static final int FEWEST_DRAWS = 2000;

    private static final int FIRST_EFFORT = 32;

    /** An estimate whose log has about this variance gives the most for its cost (Tran and others 2013). */
    private static final double NOISE = 0.8;

    /** That variance is measured at this many points, to about a third. */
    private static final int PAIRS = 16;

    /** One draw in this many comes from the prior, which bounds the weights. */
    private static final int PRIOR_EVERY = 20;

    /** A proposal is fitted to weights that are worth this share of the smallest round, and less of a larger one, so as to close in faster. */
    private static final double FITTED_SHARE = 0.2;

    /**
     * The weighted draws.
     *
     * @param points {@code [draw][parameter]}
     * @param logEvidence of the mean of the likelihood over the prior
     * @param evidenceError its standard error
     * @param evaluations of the likelihood, in all
     * @param effort that of the draws
     */
    public record Sample(
            double[][] points,
            double[] weights,
            double logEvidence,
            double evidenceError,
            int evaluations,
            int effort) {
        public double worth() {
            return Vectors.effectiveSize(weights);
        }
    }

    private record Fitted(double[][] parameters, double[] weights, boolean global, boolean fitted)
            implements Campaign.Estimate {}

    /** {@code proposal} is null for the prior. {@code under} has the points' log densities under each round that is kept. */
    private record Round(
            @Nullable Proposal proposal,
            double[][] points,
            double[] logPriors,
            double[] logLikelihoods,
            List<double[]> under) {
        double[] logDensities(Round other) {
            return proposal == null ? other.logPriors : proposal.logDensities(other.points);
        }
    }

    private final Prior prior;
    private final Likelihood likelihood;
    private final double budget;
    private final Workers workers;
    private final RandomGenerator random;
    private final double logAllowed;
    private final List<Round> rounds = new ArrayList<>();
    private int effort = FIRST_EFFORT;
    private int evaluations;
    private double spent;

    /** Of one evaluation at the present effort. */
    private double cost;

    /** {@code factor} multiplies the work that may be spent. */
    public ImportanceSampler(
            Prior prior, Likelihood likelihood, double factor, Workers workers, RandomGenerator random) {
        this.prior = prior;
        this.likelihood = likelihood;
        this.budget = WORK * factor;
        this.workers = workers;
        this.random = random;
        this.logAllowed = Math.log(prior.constraintProbability(100_000, random));
    }

    /**
     * Starts from a rough posterior, as {@code [draw][parameter]}; or from the prior, if that has no draws. Empty if the likelihood
     * is too costly, or was 0 throughout.
     */
    public Optional<Sample> run(double[][] rough, double[] roughWeights) {
        Proposal proposal = rough.length == 0 ? null : fit(rough, roughWeights);
        evaluate(draw(proposal, PAIRS));
        if (cost * FEWEST_DRAWS > budget) {
            return Optional.empty();
        }
        int dimension = prior.parameters().size();
        int fewest = 150 + 50 * dimension;
        Optional<Sample> best = Optional.empty();
        for (int round = 0; round < MOST_ROUNDS; round++) {
            int size = (int) Math.max(fewest, Math.min(2000 + 200 * dimension, budget / ROUNDS / cost));
            if (round > 0 && spent + size * cost > budget) {
                break;
            }
            add(proposal, size);
            double[][] points =
                    rounds.stream().flatMap(each -> Arrays.stream(each.points)).toArray(double[][]::new);
            double[] logs = logWeights();
            boolean any = Vectors.max(logs) > Double.NEGATIVE_INFINITY;
            if (any) {
                Sample sample = sample(points, logs);
                best = Optional.of(sample);
                if (suffices(sample)) {
                    break;
                }
            }
            double needed = FITTED_SHARE * Math.sqrt((double) fewest * size);
            boolean few = Vectors.where(logs.length, i -> logs[i] > Double.NEGATIVE_INFINITY).length < 1.5 * needed;
            double power = few ? 1 : power(logs, 1, needed);
            // Every other round then goes where the weights are largest, which follows a curved ridge to its end
            // (Raftery and Bao 2010).
            double aimed = !few && power == 1 && round % 2 == 1 ? power(logs, 2, FITTED_SHARE * fewest) : power;
            double[] weights = any ? raised(logs, power) : Vectors.filled(logs.length, 1);
            proposal = few ? proposal : fit(points, raised(logs, aimed));
            tune(points, weights, power);
        }
        return best;
    }

    private boolean suffices(Sample sample) {
        return spent >= budget / 3
                ? sample.worth() >= FAIR
                : sample.worth() >= ENOUGH
                        && (!likelihood.exact()
                                || Vectors.sum(sample.weights()) >= HEAVIEST * Vectors.max(sample.weights()));
    }

    private @Nullable Proposal fit(double[][] points, double[] weights) {
        Proposal proposal = new Proposal(
                prior, UnboundedScale.logarithmic(prior), new Fitted(points, weights, false, true), random);
        return proposal.usable() ? proposal : null;
    }

    private double[][] draw(@Nullable Proposal proposal, int count) {
        return Stream.generate(() -> proposal == null || random.nextInt(PRIOR_EVERY) == 0
                        ? prior.sample(random)
                        : proposal.sample(random))
                .limit(count)
                .toArray(double[][]::new);
    }

    private double[] evaluate(double[][] points) {
        long seed = random.nextLong();
        List<Likelihood.Value> values = workers.map(
                points.length, i -> likelihood.at(prior.named(points[i], 0), effort, new RandomStream(seed, i)));
        double work =
                values.stream().mapToDouble(value -> Math.max(1, value.work())).sum();
        evaluations += points.length;
        spent += work;
        cost = work / points.length;
        return values.stream()
                .mapToDouble(value -> Double.isFinite(value.log()) ? value.log() : Double.NEGATIVE_INFINITY)
                .toArray();
    }

    private void add(@Nullable Proposal proposal, int size) {
        while (!rounds.isEmpty()
                && rounds.stream().mapToInt(each -> each.points.length).sum() + size > MOST_KEPT) {
            rounds.remove(0);
            rounds.forEach(each -> each.under.remove(0));
        }
        double[][] points = draw(proposal, size);
        Round added = new Round(
                proposal,
                points,
                Arrays.stream(points)
                        .mapToDouble(point -> prior.logDensity(point) - logAllowed)
                        .toArray(),
                evaluate(points),
                new ArrayList<>());
        added.under.addAll(workers.map(rounds.size(), r -> rounds.get(r).logDensities(added)));
        rounds.add(added);
        workers.forEach(rounds.size(), r -> rounds.get(r).under.add(added.logDensities(rounds.get(r))));
    }

    /** Their mean is the evidence. */
    private double[] logWeights() {
        double[] shares = Vectors.shares(
                rounds.stream().mapToDouble(each -> each.points.length).toArray());
        double[] logShares = Vectors.map(shares, share -> Math.log(share * (1 - 1.0 / PRIOR_EVERY)));
        return rounds.stream()
                .flatMapToDouble(round -> IntStream.range(0, round.points.length)
                        .mapToDouble(i -> {
                            double[] terms = new double[logShares.length + 1];
                            Arrays.setAll(
                                    terms,
                                    r -> r < logShares.length
                                            ? logShares[r] + round.under.get(r)[i]
                                            : round.logPriors[i] - Math.log(PRIOR_EVERY));
                            double log = round.logPriors[i] + round.logLikelihoods[i] - Vectors.logSumExp(terms);
                            return Double.isFinite(log) ? log : Double.NEGATIVE_INFINITY;
                        }))
                .toArray();
    }

    /** The largest up to {@code most}, in steps of a fifth, that leaves the weights worth so many draws. */
    private static double power(double[] logs, double most, double worth) {
        double power = most;
        while (power > 1e-12 && Vectors.effectiveSize(raised(logs, power)) < worth) {
            power *= 0.8;
        }
        return power;
    }

    private static double[] raised(double[] logs, double power) {
        double largest = Vectors.max(logs);
        return Vectors.map(logs, log -> Math.exp(power * (log - largest)));
    }

    private Sample sample(double[][] points, double[] logs) {
        double[] weights = raised(logs, 1);
        double error = Math.sqrt(Math.max(0, 1 / Vectors.effectiveSize(weights) - 1.0 / weights.length));
        int[] kept = Vectors.where(weights.length, i -> weights[i] > 1e-12);
        return new Sample(
                Vectors.pick(points, kept),
                Vectors.gather(weights, kept),
                Vectors.logSumExp(logs) - Math.log(logs.length),
                error,
                evaluations,
                effort);
    }

    /** Noise is flattened with the weights, so it matters only as the proposal closes in. Draws at a lower effort are given up. */
    private void tune(double[][] points, double[] weights, double power) {
        double room = Math.min(budget / FEWEST_DRAWS, (budget - spent) / (FEWEST_DRAWS / 2.0)) / cost;
        if (likelihood.exact() || room < 1.5) {
            return;
        }
        double usual = cost;
        double[][] chosen = Vectors.pick(points, Vectors.resample(weights, PAIRS, random));
        double[] first = evaluate(chosen);
        double[] second = evaluate(chosen);
        // An estimate of 0, or one wild pair, counts as just enough to call for the largest rise.
        double most = 8 * NOISE / (power * power);
        double variance = power
                * power
                * IntStream.range(0, PAIRS)
                        .mapToDouble(i -> Double.isFinite(first[i] - second[i])
                                ? Math.min(most, Math.pow(first[i] - second[i], 2) / 2)
                                : 8 * NOISE)
                        .average()
                        .orElseThrow();
        double rise = Math.min(Math.min(room * usual / Math.max(usual, cost), 4), variance / NOISE);
        cost = usual;
        if (rise >= 1.5) {
            effort = (int) (effort * rise);
            cost *= rise;
            rounds.clear();
        }
    }
}

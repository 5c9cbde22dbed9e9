package org.approxbayes.estimators.internal.method.learned;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.approxbayes.estimators.internal.numerics.algebra.Gaussian;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;

/**
 * A population that samples a prior times a likelihood. The likelihood's power is raised from 0 to 1 in steps that each keep
 * half of the population's worth, with resampling and Metropolis moves between (Del Moral and others 2006).
 *
 * <p>Two moves take turns: a fresh draw from a normal fit to the population, which is quick for one smooth hump, and a step
 * along the difference of two particles (ter Braak 2006), which follows any shape and at full length jumps between modes.
 */
final class Particles {
    /** The share of differential steps that is aimed at, near the best for a random walk. */
    private static final double ACCEPTANCE = 0.25;

    /** One differential step in this many has the full length. */
    private static final int JUMP_EVERY = 10;

    /** Fresh draws are given up when fewer than this share are accepted. */
    private static final double USEFUL = 0.03;

    /** These two only bound the time, for a posterior that is far in the prior's tail or nearly a thin sheet. */
    private static final int MOST_SWEEPS = 40;

    private static final int MOST_STAGES = 40;

    /** Particles in each job: one block of a network. */
    private static final int BLOCK = 256;

    /** Gives the log prior and the log likelihood, as two rows, at each of {@code [coordinate][point]}. */
    @FunctionalInterface
    interface Target {
        double[][] at(double[][] points);
    }

    private final Target target;
    private final RandomGenerator random;
    private final Workers workers;
    private double[][] points;
    private double[][] logs;
    private double length;

    /** {@code count} particles, drawn from weighted points. */
    Particles(Target target, double[][] pool, double[] weights, int count, RandomGenerator random, Workers workers) {
        this.target = target;
        this.random = random;
        this.workers = workers;
        points = Vectors.gather(pool, Vectors.shuffled(Vectors.resample(weights, count, random), random));
        logs = inBlocks(target, points, workers);
        length = 2.38 / Math.sqrt(2.0 * pool.length);
    }

    /** Applies a function from {@code [coordinate][point]} to {@code [result][point]} on several threads. */
    static double[][] inBlocks(Target function, double[][] points, Workers workers) {
        int count = points[0].length;
        List<double[][]> parts = workers.map(
                (count + BLOCK - 1) / BLOCK,
                b -> function.at(Arrays.stream(points)
                        .map(coordinate -> Arrays.copyOfRange(coordinate, b * BLOCK, Math.min(count, (b + 1) * BLOCK)))
                        .toArray(double[][]::new)));
        double[][] results = new double[parts.get(0).length][count];
        for (int b = 0; b < parts.size(); b++) {
            for (int k = 0; k < results.length; k++) {
                System.arraycopy(parts.get(b)[k], 0, results[k], b * BLOCK, parts.get(b)[k].length);
            }
        }
        return results;
    }

    /** Weights times the likelihood to a power. */
    static double[] tempered(double[] logWeights, double[] logLikelihoods, double power) {
        double[] logs = logWeights.clone();
        Vectors.addScaled(logs, power, logLikelihoods);
        return Ensembles.weights(logs);
    }

    /** The largest power up to {@code most}, in steps of a fifth, that leaves the weights worth {@code size} points. */
    static double power(double[] logWeights, double[] logLikelihoods, double most, double size) {
        double power = most;
        while (power > 1e-12 && Vectors.effectiveSize(tempered(logWeights, logLikelihoods, power)) < size) {
            power *= 0.8;
        }
        return power;
    }

    double[][] points() {
        return points;
    }

    /** Goes on from a sample at {@code start}. False if the full power was forced before the population could follow. */
    boolean temper(double start) {
        int count = points[0].length;
        double left = 1 - start;
        int stage = 0;
        for (; left > 0; stage++) {
            move(1 - left, 1);
            double step = stage < MOST_STAGES ? power(new double[count], logs[1], left, count / 2.0) : left;
            int[] parents = Vectors.shuffled(
                    Vectors.resample(tempered(new double[count], logs[1], step), count, random), random);
            points = Vectors.gather(points, parents);
            logs = Vectors.gather(logs, parents);
            left -= step;
        }
        return stage <= MOST_STAGES;
    }

    /**
     * Moves until the average particle has been renewed {@code times} over. A fresh draw renews it once, and so do about half
     * as many differential steps as it has coordinates.
     *
     * @return the share of particles that moved at all
     */
    double move(double power, double times) {
        int count = points[0].length;
        double[][] start = Arrays.stream(points).map(double[]::clone).toArray(double[][]::new);
        double fresh = 1;
        double renewed = 0;
        for (int sweep = 0; sweep < MOST_SWEEPS && renewed < times; sweep++) {
            if (sweep % 2 == 0 && fresh >= USEFUL) {
                fresh = drawAfresh(power);
                renewed += fresh;
            } else {
                double accepted = stepAlongDifferences(power);
                renewed += accepted * Math.min(1, 2.0 / points.length);
                length = Math.min(1, length * Math.exp(3 * (accepted - ACCEPTANCE)));
            }
        }
        return Vectors.where(count, i -> points[0][i] != start[0][i]).length / (double) count;
    }

    private double drawAfresh(double power) {
        int count = points[0].length;
        Gaussian fit = Gaussian.fit(points, Vectors.filled(count, 1));
        double[][] noise = new double[points.length][count];
        Arrays.stream(noise).forEach(coordinate -> Arrays.setAll(coordinate, i -> random.nextGaussian()));
        double[][] proposed = Matrices.times(fit.colouring(), noise);
        Arrays.setAll(proposed, j -> Vectors.shifted(proposed[j], -fit.mean()[j], 1));
        double[] origin = new double[points.length];
        return accept(
                proposed,
                Vectors.shifted(
                        Vectors.minus(
                                Vectors.squaredDistances(noise, origin),
                                Vectors.squaredDistances(fit.whiten(points), origin)),
                        0,
                        0.5),
                power);
    }

    private double stepAlongDifferences(double power) {
        int count = points[0].length;
        double[][] proposed = new double[points.length][count];
        for (int i = 0; i < count; i++) {
            int a = random.nextInt(count);
            int b = random.nextInt(count);
            double factor = random.nextInt(JUMP_EVERY) == 0 ? 1 : length * Math.exp(0.5 * random.nextGaussian());
            for (int j = 0; j < points.length; j++) {
                // The noise lets the population leave the flat that a few distinct ancestors span.
                proposed[j][i] = points[j][i] + factor * (points[j][a] - points[j][b] + 1e-3 * random.nextGaussian());
            }
        }
        return accept(proposed, new double[count], power);
    }

    private double accept(double[][] proposed, double[] logCorrections, double power) {
        double[][] there = inBlocks(target, proposed, workers);
        int accepted = 0;
        for (int i = 0; i < logCorrections.length; i++) {
            if (-random.nextExponential()
                    < there[0][i] - logs[0][i] + power * (there[1][i] - logs[1][i]) + logCorrections[i]) {
                for (int j = 0; j < points.length; j++) {
                    points[j][i] = proposed[j][i];
                }
                logs[0][i] = there[0][i];
                logs[1][i] = there[1][i];
                accepted++;
            }
        }
        return accepted / (double) logCorrections.length;
    }
}

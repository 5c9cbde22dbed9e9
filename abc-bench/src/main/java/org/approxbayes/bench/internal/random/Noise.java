package org.approxbayes.bench.internal.random;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.approxbayes.estimators.internal.numerics.coding.StandardNormal;
import org.approxbayes.support.internal.Vectors;

/** How a statistic of a random problem scatters around its signal, which has a spread of about 1. */
enum Noise {
    NORMAL,
    /** Student's t with three degrees of freedom. */
    HEAVY_TAILED,
    MULTIPLICATIVE,
    POISSON,
    /** Normal, with an SD that the signal changes. */
    SPREADING,
    /** Normal, and 0 wherever it would be negative. */
    CENSORED,
    /** One value in ten has eight times the SD. */
    OUTLIERS,
    /** Successes in ten trials. */
    BINOMIAL;

    private static final int TRIALS = 10;
    private static final double OUTLYING = 0.1;
    private static final double OUTLIER_SD = 8;

    /** A count's relative SD is about {@code sd} at a signal of 0. */
    private static double rate(double signal, double sd) {
        return Math.exp(Math.max(-6, Math.min(6, signal))) / (sd * sd);
    }

    private static double spread(double signal, double sd) {
        return sd * Math.exp(0.8 * Math.tanh(signal));
    }

    double sample(double signal, double sd, RandomGenerator random) {
        double z = random.nextGaussian();
        return switch (this) {
            case NORMAL -> signal + sd * z;
            case HEAVY_TAILED ->
                signal + sd * z / Math.sqrt((2 * random.nextExponential() + Math.pow(random.nextGaussian(), 2)) / 3);
            case MULTIPLICATIVE -> Math.exp(signal + sd * z);
            case POISSON ->
                PoissonDistribution.of(rate(signal, sd))
                        .createSampler(random::nextLong)
                        .sample();
            case SPREADING -> signal + spread(signal, sd) * z;
            case CENSORED -> Math.max(0, signal + sd * z);
            case OUTLIERS -> signal + sd * z * (random.nextDouble() < OUTLYING ? OUTLIER_SD : 1);
            case BINOMIAL ->
                IntStream.range(0, TRIALS)
                        .filter(i -> random.nextDouble() * (1 + Math.exp(-2 * signal)) < 1)
                        .count();
        };
    }

    /** Up to a term that does not depend on the signal. */
    double logLikelihood(double value, double signal, double sd) {
        double z = (value - signal) / sd;
        return switch (this) {
            case NORMAL -> -z * z / 2;
            case HEAVY_TAILED -> -2 * Math.log1p(z * z / 3);
            case MULTIPLICATIVE -> NORMAL.logLikelihood(Math.log(value), signal, sd);
            case POISSON -> value * Math.log(rate(signal, sd)) - rate(signal, sd);
            case SPREADING -> NORMAL.logLikelihood(value, signal, spread(signal, sd)) - Math.log(spread(signal, sd));
            case CENSORED -> value > 0 ? -z * z / 2 : Math.log(StandardNormal.cdf(z) + Double.MIN_NORMAL);
            case OUTLIERS ->
                Vectors.logSumExp(
                        Math.log(1 - OUTLYING) - z * z / 2,
                        Math.log(OUTLYING / OUTLIER_SD) - Math.pow(z / OUTLIER_SD, 2) / 2);
            case BINOMIAL -> 2 * signal * value - TRIALS * Vectors.logSumExp(0, 2 * signal);
        };
    }

    /** Roughly how many SDs a value lies above what its signal would make it. */
    double error(double value, double signal, double sd) {
        return switch (this) {
            case MULTIPLICATIVE -> (Math.log(value) - signal) / sd;
            case POISSON -> (value - rate(signal, sd)) / Math.sqrt(rate(signal, sd));
            case BINOMIAL -> value - TRIALS / (1 + Math.exp(-2 * signal));
            case NORMAL, HEAVY_TAILED, SPREADING, CENSORED, OUTLIERS -> (value - signal) / sd;
        };
    }
}

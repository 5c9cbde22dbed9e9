package org.approxbayes.api;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/** The distribution of one parameter. For other families, pass a library's sampler and density to {@link #of}. */
public interface Distribution {
    /** Where draws lie. */
    Support support();

    /** One draw. */
    double sample(RandomGenerator random);

    /** The normalised log density, or log probability if discrete; negative infinity outside the support. */
    double logDensity(double x);

    /** A distribution from its parts. {@code logDensity} is asked only inside the support. */
    static Distribution of(Support support, ToDoubleFunction<RandomGenerator> sampler, DoubleUnaryOperator logDensity) {
        return new Distribution() {
            @Override
            public Support support() {
                return support;
            }

            @Override
            public double sample(RandomGenerator random) {
                return sampler.applyAsDouble(random);
            }

            @Override
            public double logDensity(double x) {
                return support.contains(x) ? logDensity.applyAsDouble(x) : Double.NEGATIVE_INFINITY;
            }
        };
    }

    /** Always {@code value}. */
    static Distribution fixed(double value) {
        require(Double.isFinite(value), "a fixed value must be finite");
        return of(Support.between(value, value), random -> value, x -> 0);
    }

    /** Uniform between two bounds. */
    static Distribution uniform(double min, double max) {
        require(min < max && Double.isFinite(max - min), "uniform(min, max) needs finite bounds with min < max");
        return of(
                Support.between(min, max),
                random -> min + (max - min) * random.nextDouble(),
                x -> -Math.log(max - min));
    }

    /** Uniform in the logarithm; the bounds are on the parameter's own scale. */
    static Distribution logUniform(double min, double max) {
        require(0 < min && min < max && Double.isFinite(max), "loguniform(min, max) needs 0 < min < max");
        double width = Math.log(max) - Math.log(min);
        // Over 300 powers of ten, the factor from min to a draw would overflow.
        boolean vast = width > 700;
        return of(
                Support.between(min, max),
                random -> Math.max(
                        min,
                        Math.min(
                                max,
                                vast
                                        ? Math.exp(Math.log(min) + width * random.nextDouble())
                                        : min * Math.exp(width * random.nextDouble()))),
                x -> Double.isFinite(x * width) ? -Math.log(x * width) : -Math.log(x) - Math.log(width));
    }

    /** Each whole number from {@code min} to {@code max} with equal probability. */
    static Distribution integers(long min, long max) {
        require(
                min <= max && (double) max - (double) min < 0x1p53,
                "integers(min, max) needs min <= max, less than 2^53 apart");
        long count = max - min + 1;
        return of(
                new Support((double) min, (double) max, true),
                random -> (double) (min + random.nextLong(count)),
                x -> -Math.log((double) count));
    }

    /** Normal with the given mean and standard deviation. */
    static Distribution normal(double mean, double sd) {
        require(
                Double.isFinite(mean) && sd > 0 && Double.isFinite(sd),
                "normal(mean, sd) needs finite values with sd > 0");
        return of(Support.REAL, random -> mean + sd * random.nextGaussian(), x -> {
            double z = (x - mean) / sd;
            return -0.5 * z * z - Math.log(sd * Math.sqrt(2 * Math.PI));
        });
    }

    /** Normal in the logarithm, whose mean and standard deviation are given. */
    static Distribution logNormal(double meanLog, double sdLog) {
        Distribution log = normal(meanLog, sdLog);
        return of(
                Support.POSITIVE,
                random -> Math.max(Double.MIN_VALUE, Math.min(Double.MAX_VALUE, Math.exp(log.sample(random)))),
                x -> x > 0 ? log.logDensity(Math.log(x)) - Math.log(x) : Double.NEGATIVE_INFINITY);
    }

    /** Exponential with mean {@code 1 / rate}. */
    static Distribution exponential(double rate) {
        require(rate > 0 && Double.isFinite(rate), "exponential(rate) needs rate > 0");
        return of(Support.POSITIVE, random -> random.nextExponential() / rate, x -> Math.log(rate) - rate * x);
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new InputException(message + ".");
        }
    }
}

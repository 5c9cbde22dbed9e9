package org.approxbayes.core.internal.model.prior;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.CauchyDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.DiscreteDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.GeometricDistribution;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.apache.commons.statistics.distribution.TriangularDistribution;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Support;
import org.approxbayes.support.internal.Assignments;
import org.approxbayes.support.internal.Vectors;

/** A family of distributions that a run file can name. Arguments follow R's. */
record Family(String name, List<String> arguments, Support widest, Function<double[], Distribution> factory) {
    private static final Support COUNTS = new Support(0, Double.POSITIVE_INFINITY, true);

    static final List<Family> ALL = List.of(
            of("uniform", "min, max", Support.REAL, a -> Distribution.uniform(a[0], a[1])),
            of("loguniform", "min, max", Support.POSITIVE, a -> Distribution.logUniform(a[0], a[1])),
            of("normal", "mean, sd", Support.REAL, a -> Distribution.normal(a[0], a[1])),
            of(
                    "truncnormal",
                    "mean, sd, min, max",
                    Support.REAL,
                    a -> wrap(TruncatedNormalDistribution.of(a[0], a[1], a[2], a[3]))),
            of("lognormal", "meanlog, sdlog", Support.POSITIVE, a -> Distribution.logNormal(a[0], a[1])),
            of("exponential", "rate", Support.POSITIVE, a -> Distribution.exponential(a[0])),
            of("gamma", "shape, rate", Support.POSITIVE, a -> wrap(GammaDistribution.of(a[0], 1 / a[1]))),
            of(
                    "invgamma",
                    "shape, scale",
                    Support.POSITIVE,
                    a -> reciprocal(wrap(GammaDistribution.of(a[0], 1 / a[1])))),
            of("beta", "a, b", Support.between(0, 1), a -> wrap(BetaDistribution.of(a[0], a[1]))),
            of("cauchy", "location, scale", Support.REAL, a -> wrap(CauchyDistribution.of(a[0], a[1]))),
            of("t", "df", Support.REAL, a -> wrap(TDistribution.of(a[0]))),
            of("weibull", "shape, scale", Support.POSITIVE, a -> wrap(WeibullDistribution.of(a[0], a[1]))),
            of("triangular", "min, mode, max", Support.REAL, a -> wrap(TriangularDistribution.of(a[0], a[1], a[2]))),
            of(
                    "integers",
                    "min, max",
                    new Support(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, true),
                    a -> Distribution.integers(whole(a[0]), whole(a[1]))),
            of("bernoulli", "p", new Support(0, 1, true), a -> wrap(BinomialDistribution.of(1, a[0]))),
            of("binomial", "size, p", COUNTS, a -> wrap(BinomialDistribution.of(Math.toIntExact(whole(a[0])), a[1]))),
            of("poisson", "mean", COUNTS, a -> wrap(PoissonDistribution.of(a[0]))),
            of("geometric", "p", COUNTS, a -> wrap(GeometricDistribution.of(a[0]))),
            of("negbinomial", "size, p", COUNTS, a -> wrap(PascalDistribution.of(Math.toIntExact(whole(a[0])), a[1]))),
            of("categorical", "...", COUNTS, Family::categorical),
            of("fixed", "value", Support.REAL, a -> Distribution.fixed(a[0])));

    private static Family of(String name, String arguments, Support widest, Function<double[], Distribution> factory) {
        return new Family(name, Assignments.items(arguments), widest, factory);
    }

    String signature() {
        return name + "(" + String.join(", ", arguments) + ")";
    }

    boolean takes(int count) {
        return arguments.contains("...") ? count > 0 : count == arguments.size();
    }

    Distribution create(double[] values) {
        try {
            if (Arrays.stream(values)
                    .anyMatch(x -> Double.isNaN(x) || (Double.isInfinite(x) && !name.equals("truncnormal")))) {
                throw new IllegalArgumentException("they must be finite");
            }
            return factory.apply(values);
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw new InputException(
                    signature() + " cannot take " + Arrays.toString(values) + ": " + e.getMessage() + ".", e);
        }
    }

    private static long whole(double value) {
        if (value != Math.rint(value)) {
            throw new IllegalArgumentException(value + " is not a whole number");
        }
        return (long) value;
    }

    private static Distribution wrap(ContinuousDistribution d) {
        return Distribution.of(
                Support.between(d.getSupportLowerBound(), d.getSupportUpperBound()),
                random -> d.createSampler(random::nextLong).sample(),
                d::logDensity);
    }

    private static Distribution wrap(DiscreteDistribution d) {
        double upper =
                d.getSupportUpperBound() == Integer.MAX_VALUE ? Double.POSITIVE_INFINITY : d.getSupportUpperBound();
        return Distribution.of(
                new Support(d.getSupportLowerBound(), upper, true),
                random -> d.createSampler(random::nextLong).sample(),
                x -> d.logProbability((int) x));
    }

    private static Distribution reciprocal(Distribution d) {
        return Distribution.of(
                Support.POSITIVE,
                random -> 1 / d.sample(random),
                x -> x > 0 ? d.logDensity(1 / x) - 2 * Math.log(x) : Double.NEGATIVE_INFINITY);
    }

    /** The values 1, 2, ... in proportion to the weights. */
    private static Distribution categorical(double[] weights) {
        if (Vectors.min(weights) < 0 || Vectors.sum(weights) <= 0) {
            throw new IllegalArgumentException("weights must not be negative, nor all 0");
        }
        double[] shares = Vectors.shares(weights);
        return Distribution.of(
                new Support(1, shares.length, true),
                random -> 1 + Vectors.resample(shares, 1, random)[0],
                x -> Math.log(shares[(int) x - 1]));
    }
}

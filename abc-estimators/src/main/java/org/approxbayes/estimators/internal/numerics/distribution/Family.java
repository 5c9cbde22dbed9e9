package org.approxbayes.estimators.internal.numerics.distribution;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.CauchyDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.apache.commons.statistics.distribution.TriangularDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Support;
import org.approxbayes.support.internal.Assignments;
import org.approxbayes.support.internal.Vectors;

/** A family of distributions that a run file can name. Arguments follow R's, and where R's draws are all one value, so are these. */
public record Family(String name, List<String> arguments, Support widest, Function<double[], Distribution> factory) {
    public static final List<Family> ALL = List.of(
            of(
                    "uniform",
                    "min, max",
                    Support.REAL,
                    a -> a[0] == a[1] ? Distribution.fixed(a[0]) : Distribution.uniform(a[0], a[1])),
            of(
                    "loguniform",
                    "min, max",
                    Support.POSITIVE,
                    a -> a[0] == a[1] && a[0] > 0 ? Distribution.fixed(a[0]) : Distribution.logUniform(a[0], a[1])),
            of(
                    "normal",
                    "mean, sd",
                    Support.REAL,
                    a -> a[1] == 0 ? Distribution.fixed(a[0]) : Distribution.normal(a[0], a[1])),
            of("truncnormal", "mean, sd, min, max", Support.REAL, a -> TruncatedNormal.of(a[0], a[1], a[2], a[3])),
            of(
                    "lognormal",
                    "meanlog, sdlog",
                    Support.POSITIVE,
                    a -> a[1] == 0 ? Distribution.fixed(Math.exp(a[0])) : Distribution.logNormal(a[0], a[1])),
            of("exponential", "rate", Support.POSITIVE, a -> Distribution.exponential(a[0])),
            of(
                    "gamma",
                    "shape, rate",
                    Support.POSITIVE,
                    a -> a[0] == 0 && a[1] > 0 ? Distribution.fixed(0) : wrap(GammaDistribution.of(a[0], 1 / a[1]))),
            of(
                    "invgamma",
                    "shape, scale",
                    Support.POSITIVE,
                    a -> reciprocal(wrap(GammaDistribution.of(a[0], 1 / a[1])))),
            of("beta", "a, b", Support.between(0, 1), a -> beta(a[0], a[1])),
            of(
                    "cauchy",
                    "location, scale",
                    Support.REAL,
                    a -> a[1] == 0 ? Distribution.fixed(a[0]) : wrap(CauchyDistribution.of(a[0], a[1]))),
            of(
                    "t",
                    "df",
                    Support.REAL,
                    a -> a[0] == Double.POSITIVE_INFINITY ? Distribution.normal(0, 1) : wrap(TDistribution.of(a[0]))),
            of(
                    "weibull",
                    "shape, scale",
                    Support.POSITIVE,
                    a -> a[1] == 0 && a[0] > 0 ? Distribution.fixed(0) : wrap(WeibullDistribution.of(a[0], a[1]))),
            of("triangular", "min, mode, max", Support.REAL, a -> wrap(TriangularDistribution.of(a[0], a[1], a[2]))),
            of(
                    "integers",
                    "min, max",
                    new Support(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, true),
                    a -> Distribution.integers(whole(a[0]), whole(a[1]))),
            of("bernoulli", "p", new Support(0, 1, true), a -> Counts.binomial(1, a[0])),
            of("binomial", "size, p", Counts.ALL, a -> Counts.binomial((double) whole(a[0]), a[1])),
            of("poisson", "mean", Counts.ALL, a -> Counts.poisson(a[0])),
            of("geometric", "p", Counts.ALL, a -> Counts.geometric(a[0])),
            of("negbinomial", "size, p", Counts.ALL, a -> Counts.negativeBinomial(a[0], a[1])),
            of("categorical", "...", Counts.ALL, Family::categorical),
            of("fixed", "value", Support.REAL, a -> Distribution.fixed(a[0])));

    private static Family of(String name, String arguments, Support widest, Function<double[], Distribution> factory) {
        return new Family(name, Assignments.items(arguments), widest, factory);
    }

    public String signature() {
        return name + "(" + String.join(", ", arguments) + ")";
    }

    public boolean takes(int count) {
        return arguments.contains("...") ? count > 0 : count == arguments.size();
    }

    public Distribution create(double[] values) {
        try {
            if (Arrays.stream(values)
                    .anyMatch(x -> Double.isNaN(x)
                            || (Double.isInfinite(x)
                                    && !List.of("truncnormal", "t").contains(name)))) {
                throw new IllegalArgumentException("they must be finite");
            }
            return factory.apply(values);
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw new InputException(
                    signature() + " cannot take " + Arrays.toString(values) + ": " + e.getMessage() + ".", e);
        }
    }

    private static long whole(double value) {
        if (value != Math.rint(value) || Math.abs(value) > 0x1p53) {
            throw new IllegalArgumentException(value + " is not a whole number within 2^53");
        }
        return (long) value;
    }

    /** A draw beyond the largest double stays at that. */
    static Distribution wrap(ContinuousDistribution d) {
        return Distribution.of(
                Support.between(d.getSupportLowerBound(), d.getSupportUpperBound()),
                random -> Math.max(
                        -Double.MAX_VALUE,
                        Math.min(
                                Double.MAX_VALUE,
                                d.createSampler(random::nextLong).sample())),
                d::logDensity);
    }

    private static Distribution beta(double a, double b) {
        if (Math.min(a, b) == 0) {
            return a == b ? Counts.binomial(1, 0.5) : Distribution.fixed(a == 0 ? 0 : 1);
        }
        return wrap(BetaDistribution.of(a, b));
    }

    private static Distribution reciprocal(Distribution d) {
        return Distribution.of(
                Support.POSITIVE,
                random -> Math.min(Double.MAX_VALUE, 1 / d.sample(random)),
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

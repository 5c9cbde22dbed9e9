package org.approxbayes.epi.internal.chance;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.LogGamma;

/** How an observation arises from up to two numbers, a and b. */
public enum Noise {
    /** The value a itself. */
    NONE("a finite value"),
    /** With mean a. */
    POISSON("a mean from 0 to 1e15"),
    /** Of a trials, rounded, with probability b. */
    BINOMIAL("a size from 0 to 1e15 and a probability from 0 to 1"),
    /** With mean a and variance a + a^2 / b. */
    NEGBINOMIAL("a mean from 0 to 1e15 and a size above 0"),
    /** With mean a and SD b. */
    NORMAL("a finite mean and an SD that is not negative"),
    /** Whose log has mean a and SD b. */
    LOGNORMAL("a meanlog below infinity and an sdlog that is not negative");

    /** Whole numbers are exact in a double up to nine times this. */
    public static final double LARGEST = 1e15;

    /** At a larger size a negative binomial is Poisson for any real count, and its own density loses its digits. */
    private static final double AS_POISSON = 1e10;

    private final String needs;

    Noise(String needs) {
        this.needs = needs;
    }

    /** What {@link #allows} asks for, in words. */
    public String needs() {
        return needs;
    }

    public boolean allows(double a, double b) {
        return switch (this) {
            case NONE -> Double.isFinite(a);
            case POISSON -> a >= 0 && a <= LARGEST;
            case BINOMIAL -> a >= 0 && a <= LARGEST && b >= 0 && b <= 1;
            case NEGBINOMIAL -> a >= 0 && a <= LARGEST && b > 0;
            case NORMAL -> Double.isFinite(a) && b >= 0 && Double.isFinite(b);
            case LOGNORMAL -> a < Double.POSITIVE_INFINITY && b >= 0 && Double.isFinite(b);
        };
    }

    /** Whether any arguments can give this observation. */
    public boolean gives(double value) {
        return switch (this) {
            case NONE, NORMAL -> true;
            case POISSON, BINOMIAL, NEGBINOMIAL -> value >= 0 && value == Math.rint(value);
            case LOGNORMAL -> value > 0;
        };
    }

    public double draw(double a, double b, RandomGenerator random) {
        return switch (this) {
            case NONE -> a;
            case POISSON -> Variates.poisson(a, random);
            case BINOMIAL -> Variates.binomial(Math.rint(a), b, random);
            case NEGBINOMIAL ->
                a == 0 ? 0 : Variates.poisson(b > AS_POISSON ? a : a / b * Variates.gamma(b, random), random);
            case NORMAL -> a + b * random.nextGaussian();
            case LOGNORMAL -> Math.exp(a + b * random.nextGaussian());
        };
    }

    /** The mean, or for a lognormal the median. */
    public double centre(double a, double b) {
        return this == BINOMIAL ? a * b : this == LOGNORMAL ? Math.exp(a) : a;
    }

    /** The costly part of the log density, which a filter's particles mostly share since it does not depend on a. */
    public double logFactor(double value, double b) {
        return this == NEGBINOMIAL && b <= AS_POISSON
                ? LogGamma.value(value + b) - LogGamma.value(b) - Variates.logFactorial(value)
                : 0;
    }

    /** The rest of it. */
    public double logKernel(double value, double a, double b) {
        return switch (this) {
            case NONE -> Math.abs(value - a) <= 1e-9 * Math.abs(value) ? 0 : Double.NEGATIVE_INFINITY;
            case POISSON -> Variates.logPoisson(value, a);
            case BINOMIAL -> logBinomial(value, Math.rint(a), b);
            case NEGBINOMIAL ->
                b > AS_POISSON ? Variates.logPoisson(value, a) : timesLog(value, a / (a + b)) - b * Math.log1p(a / b);
            case NORMAL ->
                b == 0
                        ? NONE.logKernel(value, a, b)
                        : -Math.pow((value - a) / b, 2) / 2 - Math.log(b) - Variates.LOG_ROOT_TWO_PI;
            case LOGNORMAL -> NORMAL.logKernel(Math.log(value), a, b) - Math.log(value);
        };
    }

    private static double logBinomial(double count, double size, double p) {
        return count > size
                ? Double.NEGATIVE_INFINITY
                : Variates.logFactorialRatio(size, size - count)
                        - Variates.logFactorial(count)
                        + timesLog(count, p)
                        + timesLog(size - count, 1 - p);
    }

    private static double timesLog(double count, double p) {
        return count == 0 ? 0 : count * Math.log(p);
    }
}

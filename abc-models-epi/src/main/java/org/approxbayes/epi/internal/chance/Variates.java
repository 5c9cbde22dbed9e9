package org.approxbayes.epi.internal.chance;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * Exact draws whose arguments change with every call. A library's samplers are set up for one set of arguments, and count in ints.
 * Small means go by inversion, and large ones by Hormann's (1993) transformed rejection.
 */
public final class Variates {
    /** Up to this mean, inversion is the faster. Rejection needs a mean of 10. */
    private static final double SMALL = 24;

    /** Inversion from a small mean gets this far only by rounding, and then starts again. */
    private static final int FAR = 128;

    /** Inversion counts this many terms by their sign bits before it asks whether to stop, since that branch cannot be predicted. */
    private static final int BLOCK = 4;

    /** Entries of the table of exponentials for each unit of the mean. */
    private static final int PER_UNIT = 8;

    private static final double[] EXPONENTIALS = IntStream.rangeClosed(0, (int) (SMALL * PER_UNIT))
            .mapToDouble(k -> StrictMath.exp(-k / (double) PER_UNIT))
            .toArray();
    private static final double[] RECIPROCALS =
            IntStream.rangeClosed(1, FAR).mapToDouble(k -> 1.0 / k).toArray();
    private static final double[] LOG_FACTORIALS =
            IntStream.rangeClosed(1, 1024).mapToDouble(LogGamma::value).toArray();
    static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

    private Variates() {}

    /** Beyond the table, the next term of Stirling's series is below the rounding. */
    static double logFactorial(double n) {
        return n < LOG_FACTORIALS.length
                ? LOG_FACTORIALS[(int) n]
                : (n + 0.5) * Math.log(n) - n + LOG_ROOT_TWO_PI + (1 / 12.0 - 1 / (360 * n * n)) / n;
    }

    /** log(a! / b!), which keeps its digits where both are large and near each other. */
    static double logFactorialRatio(double a, double b) {
        return Math.min(a, b) < 1e6
                ? logFactorial(a) - logFactorial(b)
                : (b + 0.5) * Math.log1p((a - b) / b) + (a - b) * (Math.log(a) - 1) + (1 / a - 1 / b) / 12;
    }

    /** How many of {@code size} leave, each with probability 1 - exp(-pressure / size). */
    public static double leaving(double size, double pressure, RandomGenerator random) {

        if (pressure < SMALL) {
            double level = random.nextDouble();
            if (level < 1 - pressure) {
                return 0;
            }

            double count = inverted(level, none(pressure), size, expm1(pressure / size));
            return count >= 0 ? count : leaving(size, pressure, random);
        }
        return binomial(size, -expm1(-pressure / size), random);
    }

    /** The JDK's exponentials are calls that cost more than the rest of a draw. This series is right to 14 digits. */
    private static double expm1(double x) {
        if (Math.abs(x) > 1.0 / PER_UNIT) {
            return Math.exp(x) - 1;
        }
        double square = x * x;
        return x
                + square
                        * ((1 / 2.0 + x * (1 / 6.0))
                                + square * (1 / 24.0 + x * (1 / 120.0))
                                + square
                                        * square
                                        * ((1 / 720.0 + x * (1 / 5040.0))
                                                + square * (1 / 40_320.0 + x * (1 / 362_880.0))));
    }

    /** exp(-mean), for a small one. */
    private static double none(double mean) {
        int entry = (int) (mean * PER_UNIT);
        return EXPONENTIALS[entry] * (1 + expm1(entry * (1.0 / PER_UNIT) - mean));
    }

    /** A binomial count from its probability of 0 and its odds; negative if rounding left the level unreached. */
    private static double inverted(double level, double none, double size, double odds) {
        double left = level - none;
        double probability = none;
        double factor = size * odds;
        int count = 0;
        for (int k = 0; k < FAR; k += BLOCK) {
            for (int j = 0; j < BLOCK; j++) {
                count += (int) (~Double.doubleToRawLongBits(left) >>> 63);
                probability *= factor * RECIPROCALS[k + j];
                factor -= odds;
                left -= probability;
            }
            if (left < 0) {
                return count <= size ? count : -1;
            }
        }
        return -1;
    }

    public static double binomial(double size, double p, RandomGenerator random) {
        if (p > 0.5) {
            return size - binomial(size, 1 - p, random);
        }
        double mean = size * p;
        if (mean < SMALL / 2) {
            return mean == 0 ? 0 : leaving(size, -size * Math.log1p(-p), random);
        }
        double sd = Math.sqrt(mean * (1 - p));
        double b = 1.15 + 2.53 * sd;
        double a = -0.0873 + 0.0248 * b + 0.01 * p;
        double box = 0.92 - 4.2 / b;
        while (true) {
            double u = random.nextDouble() - 0.5;
            double v = random.nextDouble();
            double edge = 0.5 - Math.abs(u);
            double k = Math.floor((2 * a / edge + b) * u + mean + 0.5);
            if (edge >= 0.07 && v <= box) {
                return k;
            }
            double mode = Math.floor(mean + p);
            if (k >= 0
                    && k <= size
                    && Math.log(v * (2.83 + 5.1 / b) * sd / (a / (edge * edge) + b))
                            <= logFactorialRatio(mode, k)
                                    + logFactorialRatio(size - mode, size - k)
                                    + (k - mode) * Math.log(p / (1 - p))) {
                return k;
            }
        }
    }

    public static double poisson(double mean, RandomGenerator random) {
        if (mean < SMALL) {
            double left = random.nextDouble();
            double probability = none(mean);
            for (int k = 0; k < FAR; k++) {
                if (left < probability) {
                    return k;
                }
                left -= probability;
                probability *= mean * RECIPROCALS[k];
            }
            return poisson(mean, random);
        }
        double b = 0.931 + 2.53 * Math.sqrt(mean);
        double a = -0.059 + 0.02483 * b;
        double box = 0.9277 - 3.6224 / (b - 2);
        while (true) {
            double u = random.nextDouble() - 0.5;
            double v = random.nextDouble();
            double edge = 0.5 - Math.abs(u);
            double k = Math.floor((2 * a / edge + b) * u + mean + 0.43);
            if ((edge >= 0.07 && v <= box)
                    || (k >= 0
                            && Math.log(v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b))
                                    <= logPoisson(k, mean))) {
                return k;
            }
        }
    }

    /** Large counts go by their deviance, whose terms do not cancel. */
    static double logPoisson(double count, double mean) {
        if (count < 1e6) {
            return count == 0 ? -mean : count * Math.log(mean) - mean - logFactorial(count);
        }
        return count * Math.log1p((mean - count) / count)
                + count
                - mean
                - Math.log(count) / 2
                - LOG_ROOT_TWO_PI
                - 1 / (12 * count);
    }

    /** With a scale of 1, by Marsaglia and Tsang (2000). */
    static double gamma(double shape, RandomGenerator random) {
        if (shape < 1) {
            return gamma(shape + 1, random) * Math.exp(-random.nextExponential() / shape);
        }
        double d = shape - 1 / 3.0;
        double c = 1 / Math.sqrt(9 * d);
        while (true) {
            double z = random.nextGaussian();
            double root = 1 + c * z;
            double v = root * root * root;
            double u = random.nextDouble();
            if (root > 0 && (u < 1 - 0.0331 * z * z * z * z || Math.log(u) < z * z / 2 + d * (1 - v + Math.log(v)))) {
                return d * v;
            }
        }
    }
}

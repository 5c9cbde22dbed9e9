package org.approxbayes.bench.internal.models;

import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.MersenneTwister;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Support;

/** A neuron's spikes in 100 bins, from an offset and a smooth filter of nine weights on a stimulus of white noise. */
public abstract class BernoulliGlm extends SbibmTask {
    private static final int BINS = 100;
    private static final int LAGS = 9;
    private static final double[] STIMULUS = stimulus();

    private BernoulliGlm(String task, int outputs) {
        super(task, smoothPrior(), outputs);
    }

    /** The benchmark's: normals by the polar method, from pairs of 53-bit uniforms of a Mersenne Twister with the seed 42. */
    static double[] stimulus() {
        MersenneTwister twister = new MersenneTwister(42);
        DoubleSupplier uniform = () -> ((twister.nextInt() >>> 5) * 0x1p26 + (twister.nextInt() >>> 6)) * 0x1p-52 - 1;
        double[] values = new double[BINS];
        for (int t = 0; t < BINS; ) {
            double x = uniform.getAsDouble();
            double y = uniform.getAsDouble();
            double square = x * x + y * y;
            if (square < 1) {
                double factor = Math.sqrt(-2 * Math.log(square) / square);
                values[t++] = factor * y;
                values[t++] = factor * x;
            }
        }
        return values;
    }

    /** For each i from 0, (1 + sqrt(i / 9)) w(i) - 2 w(i - 1) + w(i - 2) is standard normal. */
    private static Prior smoothPrior() {
        Prior prior = Prior.of("parameter_1", Distribution.normal(0, Math.sqrt(2)));
        for (int i = 0; i < LAGS; i++) {
            double diagonal = 1 + Math.sqrt((double) i / LAGS);
            String last = i < 1 ? "" : "parameter_" + (i + 1);
            String lastButOne = i < 2 ? "" : "parameter_" + i;
            prior = prior.and(
                    "parameter_" + (i + 2),
                    Support.REAL,
                    earlier -> Distribution.normal(
                            ((last.isEmpty() ? 0 : 2 * earlier.get(last))
                                            - (lastButOne.isEmpty() ? 0 : earlier.get(lastButOne)))
                                    / diagonal,
                            1 / diagonal));
        }
        return prior;
    }

    private static double regressor(int coefficient, int bin) {
        return coefficient == 0 ? 1 : bin < coefficient - 1 ? 0 : STIMULUS[bin - coefficient + 1];
    }

    private static double[] spikes(double[] theta, RandomGenerator random) {
        double[] spikes = new double[BINS];
        for (int t = 0; t < BINS; t++) {
            double logit = 0;
            for (int k = 0; k < theta.length; k++) {
                logit += theta[k] * regressor(k, t);
            }
            spikes[t] = random.nextDouble() * (1 + Math.exp(-logit)) < 1 ? 1 : 0;
        }
        return spikes;
    }

    /** The ten sufficient statistics. */
    public static final class Sufficient extends BernoulliGlm {
        public Sufficient() {
            super("bernoulli_glm", LAGS + 1);
        }

        @Override
        double[] data(double[] theta, RandomGenerator random) {
            double[] spikes = spikes(theta, random);
            return IntStream.rangeClosed(0, LAGS)
                    .mapToDouble(k -> IntStream.range(0, BINS)
                            .mapToDouble(t -> spikes[t] * regressor(k, t))
                            .sum())
                    .toArray();
        }
    }

    /** The spikes themselves. */
    public static final class Raw extends BernoulliGlm {
        public Raw() {
            super("bernoulli_glm_raw", BINS);
        }

        @Override
        double[] data(double[] theta, RandomGenerator random) {
            return spikes(theta, random);
        }
    }
}

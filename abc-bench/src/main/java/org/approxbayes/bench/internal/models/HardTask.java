package org.approxbayes.bench.internal.models;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.TDistribution;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Prior;
import org.approxbayes.bench.internal.study.ExactPosterior;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;

/**
 * Tasks of our own, in the form of sbibm's, for what its tasks leave out. Each has three parameters and a known likelihood, from
 * which its reference draws are made.
 */
public abstract class HardTask extends SbibmTask {
    /** After resampling, each reference draw takes this many Metropolis steps, so that no two are the same. */
    private static final int STEPS = 30;

    private HardTask(String task, Prior prior, int outputs) {
        super(task, prior, outputs);
    }

    /** Up to a term that does not depend on the parameters. */
    abstract double logLikelihood(double[] theta, double[] data);

    @Override
    public String name() {
        return "bench-" + task().replace('_', '-');
    }

    @Override
    public String citation() {
        return "";
    }

    /** The observation with this number, which is the same in every study. */
    public double[] observation(int number) {
        RandomGenerator random = new RandomStream(task().hashCode(), number);
        return data(prior().sample(random), random);
    }

    /** {@code [parameter][draw]}, from the exact posterior. */
    public double[][] reference(double[] observed, int count) {
        RandomGenerator random = new RandomStream(task().hashCode(), 0);
        ExactPosterior exact =
                ExactPosterior.of(prior()::sample, theta -> logLikelihood(theta, observed), count / 2, random);
        double[][] starts = Vectors.transpose(Vectors.gather(
                exact.values(), Vectors.shuffled(Vectors.resample(exact.weights(), count, random), random)));
        ToDoubleFunction<double[]> target = theta -> {
            double prior = prior().logDensity(theta);
            return Double.isInfinite(prior) ? prior : prior + logLikelihood(theta, observed);
        };
        return Vectors.transpose(Arrays.stream(starts)
                .map(start -> {
                    double[] point = start;
                    double log = target.applyAsDouble(point);
                    for (int step = 0; step < STEPS; step++) {
                        double[] next = point.clone();
                        Vectors.addScaled(
                                next,
                                Math.pow(0.5, step % 6),
                                Vectors.minus(starts[random.nextInt(count)], starts[random.nextInt(count)]));
                        double there = target.applyAsDouble(next);
                        if (-random.nextExponential() < there - log) {
                            point = next;
                            log = there;
                        }
                    }
                    return point;
                })
                .toArray(double[][]::new));
    }

    /** 30 values from Student's t, sorted. The parameters are its centre, its log scale and its degrees of freedom. */
    public static final class SortedSample extends HardTask {
        private static final int SIZE = 30;

        public SortedSample() {
            super(
                    "sorted_sample",
                    each(2, Distribution.uniform(-2, 2)).and("parameter_3", Distribution.uniform(1, 8)),
                    SIZE);
        }

        @Override
        double[] data(double[] theta, RandomGenerator random) {
            return TDistribution.of(theta[2])
                    .createSampler(random::nextLong)
                    .samples(SIZE)
                    .map(t -> theta[0] + Math.exp(theta[1]) * t)
                    .sorted()
                    .toArray();
        }

        @Override
        double logLikelihood(double[] theta, double[] data) {
            double freedom = theta[2];
            double factor = Math.exp(-2 * theta[1]) / freedom;
            double logs = 0;
            for (int i = 0; i < SIZE; i += 2) {
                logs += Math.log((1 + factor * Math.pow(data[i] - theta[0], 2))
                        * (1 + factor * Math.pow(data[i + 1] - theta[0], 2)));
            }
            return SIZE * (LogGamma.value((freedom + 1) / 2) - LogGamma.value(freedom / 2) + Math.log(factor) / 2)
                    - (freedom + 1) / 2 * logs;
        }
    }

    /** 100 values of a second-order autoregression from rest. The parameters are its two partial autocorrelations and its log noise. */
    public static final class Autoregression extends HardTask {
        private static final int LENGTH = 100;

        public Autoregression() {
            super("autoregression", each(3, Distribution.uniform(-0.9, 0.9)), LENGTH);
        }

        private static double expected(double[] theta, double[] x, int t) {
            return (t < 1 ? 0 : theta[0] * (1 - theta[1]) * x[t - 1]) + (t < 2 ? 0 : theta[1] * x[t - 2]);
        }

        @Override
        double[] data(double[] theta, RandomGenerator random) {
            double[] x = new double[LENGTH];
            for (int t = 0; t < LENGTH; t++) {
                x[t] = expected(theta, x, t) + Math.exp(theta[2]) * random.nextGaussian();
            }
            return x;
        }

        @Override
        double logLikelihood(double[] theta, double[] data) {
            double squares = 0;
            for (int t = 0; t < LENGTH; t++) {
                squares += Math.pow(data[t] - expected(theta, data, t), 2);
            }
            return -LENGTH * theta[2] - squares * Math.exp(-2 * theta[2]) / 2;
        }
    }

    /** Normal noise around some functions of the parameters, followed by any statistics that are noise alone. */
    private abstract static class NoisyFunctions extends HardTask {
        private final double sd;
        private final int outputs;

        NoisyFunctions(String task, double sd, int outputs) {
            super(task, each(3, Distribution.uniform(-2, 2)), outputs);
            this.sd = sd;
            this.outputs = outputs;
        }

        abstract double[] means(double[] theta);

        @Override
        double[] data(double[] theta, RandomGenerator random) {
            return Vectors.map(Arrays.copyOf(means(theta), outputs), mean -> mean + sd * random.nextGaussian());
        }

        @Override
        double logLikelihood(double[] theta, double[] data) {
            double[] errors = Vectors.minus(means(theta), data);
            return -Vectors.dot(errors, errors) / (2 * sd * sd);
        }
    }

    /** Nothing tells the parameters' signs. */
    public static final class EightModes extends NoisyFunctions {
        public EightModes() {
            super("eight_modes", 0.2, 3);
        }

        @Override
        double[] means(double[] theta) {
            double[] squares = Vectors.times(theta, theta);
            return new double[] {
                squares[0] + squares[1] / 2, squares[1] - squares[2] / 2, squares[2] + Math.abs(theta[0])
            };
        }
    }

    /** Four informative statistics among 90 idle ones. */
    public static final class IdleStatistics extends NoisyFunctions {
        public IdleStatistics() {
            super("idle_statistics", 0.25, 94);
        }

        @Override
        double[] means(double[] theta) {
            return new double[] {
                theta[0] + theta[1], theta[1] * theta[2], Math.exp(theta[2] / 2), Math.sin(2 * theta[0])
            };
        }
    }
}

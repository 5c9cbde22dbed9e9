package org.approxbayes.bench.internal.models;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Statistic;
import org.approxbayes.support.internal.Vectors;

/** The tasks of the sbibm benchmark (Lueckmann and others 2021), with its column names. Their data are their statistics. */
public abstract class SbibmTask implements Model<double[]> {
    private final String task;
    private final Prior prior;
    private final int outputs;

    SbibmTask(String task, Prior prior, int outputs) {
        this.task = task;
        this.prior = prior;
        this.outputs = outputs;
    }

    abstract double[] data(double[] theta, RandomGenerator random);

    /** The name of the task's folder in the benchmark. */
    public String task() {
        return task;
    }

    @Override
    public String name() {
        return "sbibm-" + task.replace('_', '-');
    }

    @Override
    public String description() {
        return "a task of the sbibm benchmark";
    }

    @Override
    public String citation() {
        return "Lueckmann, Boelts, Greenberg, Goncalves and Macke (2021), AISTATS: the sbibm benchmark";
    }

    @Override
    public Class<double[]> dataType() {
        return double[].class;
    }

    @Override
    public Prior prior() {
        return prior;
    }

    @Override
    public List<Statistic<double[]>> statistics() {
        return Statistic.elements(
                IntStream.rangeClosed(1, outputs).mapToObj(i -> "data_" + i).toArray(String[]::new));
    }

    @Override
    public Outcome<double[]> simulate(Parameters parameters, RandomGenerator random) {
        return Outcome.of(data(parameters.values(), random));
    }

    static Prior each(int count, Distribution distribution) {
        Prior prior = Prior.of("parameter_1", distribution);
        for (int i = 2; i <= count; i++) {
            prior = prior.and("parameter_" + i, distribution);
        }
        return prior;
    }

    private static double[] plusNoise(double[] theta, double sd, RandomGenerator random) {
        return Vectors.map(theta, x -> x + sd * random.nextGaussian());
    }

    public static final class GaussianLinear extends SbibmTask {
        public GaussianLinear() {
            super("gaussian_linear", each(10, Distribution.normal(0, Math.sqrt(0.1))), 10);
        }

        @Override
        double[] data(double[] theta, RandomGenerator random) {
            return plusNoise(theta, Math.sqrt(0.1), random);
        }

        @Override
        public Optional<DoubleUnaryOperator> exactQuantiles(String quantity, Map<String, Double> observed) {
            return Optional.ofNullable(observed.get(quantity.replace("parameter", "data")))
                    .map(x -> NormalDistribution.of(x / 2, Math.sqrt(0.05))::inverseCumulativeProbability);
        }
    }

    public static final class GaussianLinearUniform extends SbibmTask {
        public GaussianLinearUniform() {
            super("gaussian_linear_uniform", each(10, Distribution.uniform(-1, 1)), 10);
        }

        @Override
        double[] data(double[] theta, RandomGenerator random) {
            return plusNoise(theta, Math.sqrt(0.1), random);
        }

        @Override
        public Optional<DoubleUnaryOperator> exactQuantiles(String quantity, Map<String, Double> observed) {
            return Optional.ofNullable(observed.get(quantity.replace("parameter", "data")))
                    .map(x -> TruncatedNormalDistribution.of(x, Math.sqrt(0.1), -1, 1)::inverseCumulativeProbability);
        }
    }

    public static final class GaussianMixture extends SbibmTask {
        public GaussianMixture() {
            super("gaussian_mixture", each(2, Distribution.uniform(-10, 10)), 2);
        }

        @Override
        double[] data(double[] theta, RandomGenerator random) {
            return plusNoise(theta, random.nextDouble() < 0.5 ? 1 : 0.1, random);
        }
    }

    public static final class TwoMoons extends SbibmTask {
        public TwoMoons() {
            super("two_moons", each(2, Distribution.uniform(-1, 1)), 2);
        }

        @Override
        double[] data(double[] theta, RandomGenerator random) {
            double angle = Math.PI * (random.nextDouble() - 0.5);
            double radius = 0.1 + 0.01 * random.nextGaussian();
            return new double[] {
                radius * Math.cos(angle) + 0.25 - Math.abs(theta[0] + theta[1]) / Math.sqrt(2),
                radius * Math.sin(angle) + (theta[1] - theta[0]) / Math.sqrt(2)
            };
        }
    }

    public static final class Slcp extends SbibmTask {
        public Slcp() {
            super("slcp", each(5, Distribution.uniform(-3, 3)), 8);
        }

        @Override
        double[] data(double[] theta, RandomGenerator random) {
            double first = Math.sqrt(Math.pow(theta[2], 4) + 1e-6);
            double shared = Math.tanh(theta[4]) * Math.pow(theta[2] * theta[3], 2) / first;
            double own = Math.sqrt(Math.pow(theta[3], 4) + 1e-6 - shared * shared);
            double[] points = new double[8];
            for (int i = 0; i < points.length; i += 2) {
                double z = random.nextGaussian();
                points[i] = theta[0] + first * z;
                points[i + 1] = theta[1] + shared * z + own * random.nextGaussian();
            }
            return points;
        }
    }

    public static final class Sir extends SbibmTask {
        private static final int DAYS_APART = 17;
        /** The rates are a few a day at most, so this step's error is far below the binomial noise. */
        private static final int STEPS_PER_DAY = 4;

        public Sir() {
            super(
                    "sir",
                    Prior.of("$\\beta$", Distribution.logNormal(Math.log(0.4), 0.5))
                            .and("$\\gamma$", Distribution.logNormal(Math.log(0.125), 0.2)),
                    10);
        }

        @Override
        double[] data(double[] theta, RandomGenerator random) {
            return Vectors.map(
                    infected(theta[0], theta[1]),
                    share -> BinomialDistribution.of(1000, Math.min(1, share))
                            .createSampler(random::nextLong)
                            .sample());
        }

        /** The infected share on each sampled day, by Runge-Kutta steps on log S and log I, which stay smooth and keep both positive. */
        static double[] infected(double beta, double gamma) {
            UnaryOperator<double[]> rate = y -> new double[] {-beta * Math.exp(y[1]), beta * Math.exp(y[0]) - gamma};
            double[] state = {Math.log1p(-1e-6), Math.log(1e-6)};
            double step = 1.0 / STEPS_PER_DAY;
            double[] shares = new double[10];
            for (int sample = 0; sample < shares.length; sample++) {
                shares[sample] = Math.exp(state[1]);
                for (int i = 0; i < DAYS_APART * STEPS_PER_DAY && sample + 1 < shares.length; i++) {
                    double[] start = state.clone();
                    double[] slope = new double[2];
                    for (int stage = 0; stage < 4; stage++) {
                        double[] trial = start.clone();
                        Vectors.addScaled(trial, stage == 3 ? step : step / 2, slope);
                        slope = rate.apply(trial);
                        Vectors.addScaled(state, stage % 3 == 0 ? step / 6 : step / 3, slope);
                    }
                }
            }
            return shares;
        }
    }
}

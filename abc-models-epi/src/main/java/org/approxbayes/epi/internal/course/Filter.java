package org.approxbayes.epi.internal.course;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.epi.internal.chance.Noise;
import org.approxbayes.epi.internal.declaration.Series;
import org.approxbayes.epi.internal.dynamics.Population;

/**
 * A bootstrap particle filter (Gordon and others 1993), for one set of parameters. A particle's weight is the density of the
 * noise, or without noise 1 for a match and otherwise 0. The product of the mean weights is an unbiased estimate of the likelihood.
 */
final class Filter {
    private final Epidemic epidemic;
    private final Course course;
    private final List<Series> series;
    private final double[][] data;
    private final int size;
    private final double[] weights;

    /** How far each particle is from the data, by which the nearest stand in if none has any weight. */
    private final double[] misses;

    /** Of each series, the second argument that {@link #factors} was last worked out for. */
    private final double[] arguments;

    private final double[] factors;
    private double weighing;

    /** {@code data} is {@code [series][stop]}. */
    Filter(Epidemic epidemic, double[] parameters, double[][] data, int particles) {
        this.epidemic = epidemic;
        this.course = new Course(epidemic, parameters);
        this.series = epidemic.declaration().series();
        this.data = data;
        this.size = epidemic.declaration().stateSize();
        this.weights = new double[particles];
        this.misses = new double[particles];
        this.arguments = new double[data.length];
        this.factors = new double[data.length];
    }

    double work() {
        return course.population.work() + weighing + 1000;
    }

    /** Negative infinity also if the model fails, as a row of the table would. */
    double logLikelihood(RandomGenerator random) {
        try {
            double[] states = start();
            double[] next = new double[weights.length * size];
            int[] parents = new int[weights.length];
            double log = 0;
            for (int stop = 0; stop < epidemic.timeline().observedStops(); stop++) {
                log += step(stop, states, parents, next, random);
                if (log == Double.NEGATIVE_INFINITY) {
                    break;
                }
                resample(parents, random);
                double[] spare = stop == 0 ? new double[next.length] : states;
                states = next;
                next = spare;
            }
            return log;
        } catch (InputException e) {
            return Double.NEGATIVE_INFINITY;
        }
    }

    /**
     * What the filter found.
     *
     * @param path the state at the start and at each observed stop, along the ancestors of one particle
     * @param ends more states at the last of those
     * @param leastWorth the fewest particles that the weights were worth at any stop; 0 if none could give the data
     */
    record Hidden(double[][] path, double[][] ends, double leastWorth) {}

    /** Draws hidden states given the data. */
    Hidden hidden(int ends, RandomGenerator random) {
        int stops = epidemic.timeline().observedStops();
        double[][] states = new double[stops + 1][weights.length * size];
        int[][] parents = new int[stops + 1][weights.length];
        states[0] = start();
        double leastWorth = weights.length;
        for (int stop = 0; stop < stops; stop++) {
            if (step(stop, states[stop], parents[stop], states[stop + 1], random) == Double.NEGATIVE_INFINITY) {
                double nearest = Arrays.stream(misses).min().orElseThrow();
                Arrays.setAll(weights, i -> misses[i] > nearest ? 0 : 1);
                leastWorth = 0;
            }
            leastWorth = Math.min(
                    leastWorth,
                    Math.pow(Arrays.stream(weights).sum(), 2)
                            / Arrays.stream(weights).map(w -> w * w).sum());
            resample(parents[stop + 1], random);
        }
        double[][] path = new double[stops + 1][];
        int particle = random.nextInt(weights.length);
        for (int k = stops; k >= 0; k--) {
            particle = parents[k][particle];
            path[k] = state(states[k], particle);
        }
        return new Hidden(
                path,
                Stream.generate(() -> state(states[stops], parents[stops][random.nextInt(weights.length)]))
                        .limit(ends)
                        .toArray(double[][]::new),
                leastWorth);
    }

    private double[] state(double[] states, int particle) {
        return Arrays.copyOfRange(states, particle * size, (particle + 1) * size);
    }

    private double[] start() {
        double[] state = new double[size];
        course.start();
        course.population.save(state, 0);
        return state;
    }

    /** Moves a copy of each parent to the stop and weighs it. Gives the log of the mean weight. */
    private double step(int stop, double[] before, int[] parents, double[] after, RandomGenerator random) {
        Population population = course.population;
        boolean last = stop + 1 == epidemic.timeline().observedStops();
        double largest = Double.NEGATIVE_INFINITY;
        Arrays.fill(arguments, Double.NaN);
        for (int i = 0; i < weights.length; i++) {
            population.restore(before, parents[i]);
            course.enter(stop - 1);
            course.advance(stop, random);
            population.save(after, i);
            double log = logWeight(stop, i);
            weights[i] = last && !population.tookOff() ? Double.NEGATIVE_INFINITY : log;
            largest = Math.max(largest, weights[i]);
        }
        weighing += 30.0 * weights.length * data.length;
        if (!Double.isFinite(largest)) {
            return Double.NEGATIVE_INFINITY;
        }
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            weights[i] = Math.exp(weights[i] - largest);
            sum += weights[i];
        }
        return largest + Math.log(sum / weights.length);
    }

    private double logWeight(int stop, int particle) {
        double log = 0;
        double miss = 0;
        for (int s = 0; s < data.length; s++) {
            double value = data[s][stop];
            if (!Double.isNaN(value)) {
                Series observed = series.get(s);
                Noise noise = observed.noise();
                course.population.requireSound(observed);
                double a = course.population.slot(observed.a());
                double b = course.population.slot(observed.b());
                if (b != arguments[s]) {
                    arguments[s] = b;
                    factors[s] = noise.logFactor(value, b);
                }
                log += factors[s] + noise.logKernel(value, a, b);
                double gap = value - noise.centre(a, b);
                miss += gap * gap / (1 + Math.abs(value));
            }
        }
        misses[particle] = miss;
        return log;
    }

    /** Systematically. */
    private void resample(int[] parents, RandomGenerator random) {
        double total = 0;
        int lastWeighty = 0;
        for (int i = 0; i < weights.length; i++) {
            total += weights[i];
            lastWeighty = weights[i] > 0 ? i : lastWeighty;
        }
        double offset = random.nextDouble();
        int parent = 0;
        double reached = weights[0];
        for (int i = 0; i < parents.length; i++) {
            while (reached <= (i + offset) * total / parents.length && parent < lastWeighty) {
                reached += weights[++parent];
            }
            parents[i] = parent;
        }
    }
}

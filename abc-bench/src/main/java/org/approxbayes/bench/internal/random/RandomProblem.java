package org.approxbayes.bench.internal.random;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;

/**
 * A small problem with a known likelihood, made from a seed: one to three parameters, one to six informative statistics, and up
 * to twelve idle ones. A statistic is a random function of the parameters, plus noise. One in four also carries over the noise
 * of the one before, and in one problem in six the first two parameters are ordered.
 */
public final class RandomProblem {
    private static final List<DoubleUnaryOperator> CURVES = List.of(
            u -> u,
            u -> u,
            u -> (u * u - 1) / 1.2,
            u -> 1.3 * Math.sin(1.5 * u),
            u -> 1.3 * Math.tanh(1.5 * u),
            u -> Math.exp(Math.min(u, 4) / 1.5) - 1.2);

    /** The draws that scale a signal to a spread of 1. */
    private static final int PILOT = 500;

    /**
     * One statistic.
     *
     * @param carried by how many of its own SDs the error of the statistic before it can move its signal
     *
     */
    private record Term(ToDoubleFunction<double[]> signal, Noise noise, double sd, double carried) {}

    private final List<RandomPrior> priors;
    private final boolean ordered;
    private final List<Term> terms = new ArrayList<>();
    private final List<Noise> idle;

    public RandomProblem(long seed) {
        RandomGenerator random = new RandomStream(seed, 0);
        priors = IntStream.rangeClosed(0, random.nextInt(3))
                .mapToObj(j -> RandomPrior.draw(random))
                .toList();
        ordered = priors.size() > 1 && random.nextInt(4) == 0;
        for (int k = random.nextInt(6); k >= 0; k--) {
            terms.add(new Term(
                    signal(random),
                    noise(random),
                    0.08 * Math.pow(10, random.nextDouble()),
                    !terms.isEmpty() && random.nextInt(4) == 0 ? 2 : 0));
        }
        idle = IntStream.range(0, random.nextInt(13))
                .mapToObj(j -> noise(random))
                .toList();
    }

    private static Noise noise(RandomGenerator random) {
        List<Noise> all = List.of(Noise.values());
        return all.get(random.nextInt(all.size()));
    }

    private ToDoubleFunction<double[]> signal(RandomGenerator random) {
        int count = priors.size();
        int main = random.nextInt(count);
        double[] slopes = IntStream.range(0, count)
                .mapToDouble(j -> j == main ? 1 : random.nextDouble() < 0.5 ? random.nextGaussian() : 0)
                .toArray();
        List<DoubleUnaryOperator> curves = priors.stream()
                .map(prior -> CURVES.get(random.nextInt(CURVES.size())))
                .toList();
        double product = count > 1 && random.nextInt(4) == 0 ? random.nextGaussian() : 0;
        ToDoubleFunction<double[]> raw = u -> {
            double sum = product * u[main] * u[(main + 1) % count];
            for (int j = 0; j < count; j++) {
                sum += slopes[j] == 0 ? 0 : slopes[j] * curves.get(j).applyAsDouble(u[j]);
            }
            return sum;
        };
        double[] pilot = IntStream.range(0, PILOT)
                .mapToDouble(i -> raw.applyAsDouble(features(parameters(random))))
                .toArray();
        double mean = Vectors.mean(pilot);
        double sd = Vectors.sd(pilot);
        return u -> (raw.applyAsDouble(u) - mean) / sd;
    }

    private double[] features(double[] parameters) {
        double[] features = new double[parameters.length];
        Arrays.setAll(features, j -> priors.get(j).feature().applyAsDouble(parameters[j]));
        return features;
    }

    /** One draw from the prior. */
    public double[] parameters(RandomGenerator random) {
        double[] parameters = new double[priors.size()];
        do {
            Arrays.setAll(parameters, j -> priors.get(j).sampler().applyAsDouble(random));
        } while (ordered && features(parameters)[0] > features(parameters)[1] + 0.5);
        return parameters;
    }

    /** The signal of statistic k, given the values of those before it. */
    private double signal(int k, double[] features, double[] values, double lastSignal) {
        Term term = terms.get(k);
        double own = term.signal().applyAsDouble(features);
        return term.carried() == 0
                ? own
                : own
                        + term.carried()
                                * term.sd()
                                * Math.tanh(terms.get(k - 1)
                                        .noise()
                                        .error(
                                                values[k - 1],
                                                lastSignal,
                                                terms.get(k - 1).sd()));
    }

    /** The informative statistics, then the idle ones. */
    public double[] simulate(double[] parameters, RandomGenerator random) {
        double[] features = features(parameters);
        double[] values = new double[terms.size() + idle.size()];
        double signal = 0;
        for (int k = 0; k < terms.size(); k++) {
            signal = signal(k, features, values, signal);
            values[k] = terms.get(k).noise().sample(signal, terms.get(k).sd(), random);
        }
        for (int k = 0; k < idle.size(); k++) {
            values[terms.size() + k] = idle.get(k).sample(0, 1, random);
        }
        return values;
    }

    /** Up to a term that does not depend on the parameters. */
    public double logLikelihood(double[] parameters, double[] values) {
        double[] features = features(parameters);
        double sum = 0;
        double signal = 0;
        for (int k = 0; k < terms.size(); k++) {
            signal = signal(k, features, values, signal);
            sum += terms.get(k)
                    .noise()
                    .logLikelihood(values[k], signal, terms.get(k).sd());
        }
        return sum;
    }

    @Override
    public String toString() {
        return priors.stream().map(RandomPrior::kind).collect(Collectors.joining(", ")) + (ordered ? " (ordered)" : "")
                + "; "
                + terms.stream()
                        .map(term ->
                                Names.fold(term.noise().name()).replace('_', '-') + (term.carried() == 0 ? "" : "+"))
                        .collect(Collectors.joining(", "))
                + "; " + idle.size() + " idle";
    }
}

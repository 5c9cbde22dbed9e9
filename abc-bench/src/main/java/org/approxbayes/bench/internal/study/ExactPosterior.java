package org.approxbayes.bench.internal.study;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.support.internal.Vectors;

/** The posterior under a known likelihood, by weighing draws from the prior. It shares no code with any estimator. */
public record ExactPosterior(double[][] values, double[] weights) {
    private static final int BLOCK = 100_000;

    /** This bounds the time to about a minute. */
    private static final int MOST_BLOCKS = 500;

    /**
     * Draws until the sample is worth {@code size} points. A light draw is kept by chance, with a weight that makes up for
     * that, so memory stays small.
     */
    public static ExactPosterior of(
            Function<RandomGenerator, double[]> prior,
            ToDoubleFunction<double[]> logLikelihood,
            int size,
            RandomGenerator random) {
        List<double[]> points = new ArrayList<>();
        List<Double> logs = new ArrayList<>();
        double largest = Double.NEGATIVE_INFINITY;
        double[] weights = new double[0];
        for (int block = 0;
                block < MOST_BLOCKS && (weights.length == 0 || Vectors.effectiveSize(weights) < size);
                block++) {
            for (int i = 0; i < BLOCK; i++) {
                double[] point = prior.apply(random);
                double log = logLikelihood.applyAsDouble(point);
                largest = Math.max(largest, log);
                double floor = largest - 4;
                if (log >= floor || -random.nextExponential() < log - floor) {
                    points.add(point);
                    logs.add(Math.max(log, floor));
                }
            }
            double top = largest;
            weights = logs.stream().mapToDouble(log -> Math.exp(log - top)).toArray();
        }
        return new ExactPosterior(Vectors.transpose(points.toArray(double[][]::new)), weights);
    }

    public WeightedSample margin(int parameter) {
        return new WeightedSample(values[parameter], weights, true);
    }
}

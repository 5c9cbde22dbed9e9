package org.approxbayes.estimators.internal.numerics.summary;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.Basis;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.api.Summariser;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.estimators.internal.numerics.neural.Perceptron;
import org.approxbayes.estimators.internal.numerics.regression.WindowRows;
import org.approxbayes.estimators.internal.numerics.window.Scale;
import org.approxbayes.support.internal.Vectors;

/**
 * Summaries from a small network that predicts the quantities and the spread of their residuals, reduced by canonical
 * correlation. It finds what polynomials cannot, such as the ratio or the logarithm of two sums of squares.
 */
public final class NetworkSummaries implements Summariser {
    /**
     * This and the next five were set by hand, to keep training short. The held-out score decides whether the summaries
     * are used, so a poor network costs time and not accuracy.
     */
    private static final int UNITS = 48;

    private static final int BATCH = 64;
    private static final int MOST_EPOCHS = 60;
    private static final int PATIENCE = 5;
    private static final int HELD_OUT_EVERY = 6;
    private static final float RATE = 4e-3f;
    /** Inputs are near linear within this many SDs, and logarithmic beyond. */
    private static final double LINEAR_RANGE = 2;

    private record Trained(Perceptron network, double optimism) {}

    @Override
    public String name() {
        return "network";
    }

    @Override
    public String description() {
        return "what a neural network needs to predict the posterior's mean and spread";
    }

    @Override
    public String citation() {
        return "Jiang, Wu, Zheng and Wong (2017), Statistica Sinica 27: summaries learned by a neural network";
    }

    @Override
    public boolean global() {
        return true;
    }

    @Override
    public Projection fit(Neighbourhood window) {
        WindowRows rows = WindowRows.of(window);
        double[] medians = Arrays.stream(rows.statistics())
                .mapToDouble(column -> Vectors.median(column.clone()))
                .toArray();
        double[] spreads =
                Arrays.stream(rows.statistics()).mapToDouble(Scale.MAD::of).toArray();
        UnaryOperator<double[][]> inputs = x -> IntStream.range(0, x.length)
                .mapToObj(j -> Vectors.map(
                        Vectors.shifted(x[j], medians[j], spreads[j] > 0 ? 1 / spreads[j] : 0),
                        NetworkSummaries::tamed))
                .toArray(double[][]::new);
        double[][] targets = Matrices.standardised(Moments.responses(rows, Basis.polynomial(1)), rows.weights());
        Trained trained = train(inputs.apply(rows.statistics()), targets, rows);
        Projection strongest = Moments.strongest(rows, x -> trained.network().outputs(inputs.apply(x)), targets);
        return new LearnedProjection(strongest::apply, strongest.optimism() + trained.optimism());
    }

    private static double tamed(double z) {
        return Math.abs(z) <= LINEAR_RANGE
                ? z
                : Math.copySign(LINEAR_RANGE * (1 + Math.log(Math.abs(z) / LINEAR_RANGE)), z);
    }

    /** Stops when held-out rows stop gaining: a network that had learned its rows' noise would make the posterior too narrow. */
    private static Trained train(double[][] x, double[][] y, WindowRows rows) {
        RandomGenerator random = rows.random();
        int[] order = Vectors.order(rows.responses()[0]);
        int[] held = Vectors.gather(order, Vectors.where(order.length, i -> i % HELD_OUT_EVERY == 0));
        int[] training = Vectors.gather(order, Vectors.where(order.length, i -> i % HELD_OUT_EVERY != 0));
        Perceptron network = new Perceptron(random, x.length, UNITS, UNITS, y.length);
        Perceptron best = network.copy();
        double least = Double.POSITIVE_INFINITY;
        float rate = RATE;
        for (int epoch = 0, stalled = 0; epoch < MOST_EPOCHS && stalled < PATIENCE; epoch++) {
            network.epoch(x, Vectors.shuffled(training, random), BATCH, rate, (row, outputs, errors) -> {
                for (int k = 0; k < errors.length; k++) {
                    errors[k] = outputs[k] - (float) y[k][row];
                }
            });
            double loss = Vectors.sum(errors(network, x, y, held));
            stalled = loss < least * 0.999 ? 0 : stalled + 1;
            rate *= stalled == 0 ? 1 : 0.7f;
            if (loss < least) {
                least = loss;
                best = network.copy();
            }
        }
        double[] ratios = Vectors.minus(
                Vectors.map(errors(best, x, y, held), e -> Math.log(e + 1e-12)),
                Vectors.map(errors(best, x, y, training), e -> Math.log(e + 1e-12)));
        return new Trained(best, Math.max(0, Vectors.sum(Arrays.copyOf(ratios, rows.responses().length)) / 2));
    }

    /** The mean squared error of each output. */
    private static double[] errors(Perceptron network, double[][] x, double[][] y, int[] rows) {
        double[][] predicted = network.outputs(Vectors.gather(x, rows));
        return IntStream.range(0, y.length)
                .mapToObj(k -> Vectors.minus(predicted[k], Vectors.gather(y[k], rows)))
                .mapToDouble(r -> Vectors.dot(r, r) / r.length)
                .toArray();
    }
}

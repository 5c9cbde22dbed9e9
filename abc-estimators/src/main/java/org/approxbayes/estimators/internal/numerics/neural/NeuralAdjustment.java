package org.approxbayes.estimators.internal.numerics.neural;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.api.Regression;
import org.approxbayes.estimators.internal.numerics.algebra.Standardiser;
import org.approxbayes.support.internal.Vectors;

/** The median of an ensemble of networks with one hidden layer, which differ in their start and their weight decay. */
public final class NeuralAdjustment implements Adjustment {
    /** As in R's abc. The median of ten is not thrown by a few that end in poor minima. */
    private static final int NETWORKS = 10;
    /** Also as in R's abc. More quantities get two units each. */
    private static final int LEAST_HIDDEN = 5;
    /** A window seldom has the rows for more. */
    private static final int MOST_HIDDEN = 24;
    /** Penalties on the squared weights, against the sum of squared errors of standardised responses. */
    private static final double[] DECAYS = {0.1, 0.3, 1};

    @Override
    public String name() {
        return "neural";
    }

    @Override
    public String description() {
        return "an ensemble of small neural networks";
    }

    @Override
    public String citation() {
        return "Blum and Francois (2010), Statistics and Computing 20: non-linear and heteroscedastic adjustment";
    }

    @Override
    public int coefficients(int statistics) {
        return LEAST_HIDDEN * (statistics + 2) + 1;
    }

    @Override
    public boolean automatic() {
        return false;
    }

    @Override
    public Regression fit(Neighbourhood rows) {
        return fit(rows, Math.min(MOST_HIDDEN, Math.max(LEAST_HIDDEN, 2 * rows.responses().length)), 1);
    }

    /** Log squared residuals are mostly noise, so these networks are smaller and stiffer. */
    @Override
    public Regression fitSpread(Neighbourhood logSquares) {
        return fit(logSquares, 3, 10);
    }

    private static Regression fit(Neighbourhood rows, int hidden, double stiffness) {
        double[] weights = Vectors.shifted(Vectors.shares(rows.weights()), 0, Vectors.effectiveSize(rows.weights()));
        Standardiser inputs = Standardiser.of(rows.statistics(), weights);
        Standardiser outputs = Standardiser.of(rows.responses(), weights);
        double[][] x = inputs.apply(rows.statistics());
        double[][] y = outputs.apply(rows.responses());
        RandomGenerator random = rows.random();
        List<Network> ensemble = IntStream.range(0, NETWORKS)
                .mapToObj(i -> Network.train(x, y, weights, hidden, stiffness * DECAYS[i % DECAYS.length], random))
                .toList();
        return statistics -> {
            double[][] standard = inputs.apply(statistics);
            List<double[][]> predictions =
                    ensemble.stream().map(network -> network.predict(standard)).toList();
            double[][] medians = new double[y.length][statistics[0].length];
            for (int q = 0; q < y.length; q++) {
                double[][] members =
                        Vectors.transpose(predictions.stream().map(pick(q)).toArray(double[][]::new));
                Arrays.setAll(medians[q], i -> Vectors.median(members[i]));
            }
            return outputs.undo(medians);
        };
    }

    private static Function<double[][], double[]> pick(int response) {
        return prediction -> prediction[response];
    }
}

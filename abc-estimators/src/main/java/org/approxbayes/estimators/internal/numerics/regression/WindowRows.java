package org.approxbayes.estimators.internal.numerics.regression;

import java.util.random.RandomGenerator;
import org.approxbayes.api.Basis;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;

/** The rows of a window, ready for a regression. */
public record WindowRows(double[][] statistics, double[][] responses, double[] weights, long seed)
        implements Neighbourhood {
    @Override
    public RandomGenerator random() {
        return RandomStream.of(seed, RandomStream.Use.FIT);
    }

    @Override
    public LinearFit leastSquares(Basis basis) {
        return new LinearFit(this, basis, 0);
    }

    /** The same rows, as our own type. */
    public static WindowRows of(Neighbourhood rows) {
        return rows instanceof WindowRows own
                ? own
                : new WindowRows(
                        rows.statistics(),
                        rows.responses(),
                        rows.weights(),
                        rows.random().nextLong());
    }

    public int size() {
        return weights.length;
    }

    public WindowRows subset(int[] positions) {
        return new WindowRows(
                Vectors.gather(statistics, positions),
                Vectors.gather(responses, positions),
                Vectors.gather(weights, positions),
                seed);
    }

    public WindowRows withResponses(double[][] others) {
        return new WindowRows(statistics, others, weights, seed);
    }

    /** The observation, as one point to predict at. */
    public double[][] origin() {
        return new double[statistics.length][1];
    }
}

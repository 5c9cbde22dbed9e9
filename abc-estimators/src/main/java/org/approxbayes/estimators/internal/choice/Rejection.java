package org.approxbayes.estimators.internal.choice;

import java.util.stream.IntStream;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.support.internal.Vectors;

/** Each model's share of the window. */
public final class Rejection implements Classifier {
    @Override
    public String name() {
        return "rejection";
    }

    @Override
    public String description() {
        return "each model's share of the accepted rows";
    }

    @Override
    public Reach reach() {
        return Reach.WINDOW;
    }

    @Override
    public Fit fit(Neighbourhood rows, int size, int threads) {
        double[] weights = Vectors.shares(rows.weights());
        double[] shares = Vectors.map(Matrices.times(rows.responses(), weights), share -> Math.min(1, share));
        return new Fit() {
            @Override
            public double[] probabilities(double[] statistics) {
                return shares.clone();
            }

            /** A model with no row, or with all, is still uncertain by about half a row. */
            @Override
            public double[] errors(double[] statistics) {
                return IntStream.range(0, shares.length)
                        .mapToObj(m -> Vectors.times(weights, Vectors.shifted(rows.responses()[m], shares[m], 1)))
                        .mapToDouble(pulls -> Math.max(
                                Math.sqrt(Vectors.dot(pulls, pulls)),
                                Math.min(0.5, 0.5 * Vectors.dot(weights, weights))))
                        .toArray();
            }
        };
    }
}

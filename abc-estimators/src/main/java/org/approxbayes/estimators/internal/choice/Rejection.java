package org.approxbayes.estimators.internal.choice;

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
        double[] shares = Matrices.times(rows.responses(), Vectors.shares(rows.weights()));
        return point -> shares.clone();
    }
}

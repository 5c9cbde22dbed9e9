package org.approxbayes.estimators.internal.numerics.regression;

import java.util.Arrays;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Basis;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.api.Regression;
import org.approxbayes.estimators.internal.numerics.algebra.Gaussian;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.support.internal.Vectors;

/**
 * Linear adjustment with the slopes of the statistics on the quantities, inverted. An ordinary fit is flattened by the
 * prior's bounds. This one is not, so under a flat prior it is exact for a linear model once the values outside the
 * support are dropped. Under any other prior it is wrong, so automatic selection takes it only on the held-out score, and a
 * user who names it is warned.
 */
public final class InverseLinear implements Adjustment {
    /** A direction of the quantities with less of its variance explained is adjusted in the ordinary way. */
    private static final double IDENTIFIED = 0.2;

    @Override
    public String name() {
        return "inverse-linear";
    }

    @Override
    public String description() {
        return "the inverted regression of the statistics on the parameters, for a flat prior";
    }

    @Override
    public int coefficients(int statistics) {
        return statistics + 1;
    }

    @Override
    public Regression fit(Neighbourhood rows) {
        Regression ordinary = rows.leastSquares(Basis.polynomial(1));
        Gaussian shape = Gaussian.fit(rows.responses(), rows.weights());
        // In whitened responses, the fitted values' covariance is also their slope on the responses.
        double[][] explained = Matrices.covariance(shape.whiten(ordinary.predict(rows.statistics())), rows.weights());
        double[][] undo = Matrices.times(
                shape.colouring(), Matrices.eigen(explained).function(share -> share > IDENTIFIED ? 1 / share : 1));
        return statistics -> {
            double[][] predicted = Matrices.times(undo, shape.whiten(ordinary.predict(statistics)));
            Arrays.setAll(predicted, q -> Vectors.shifted(predicted[q], -shape.mean()[q], 1));
            return predicted;
        };
    }
}

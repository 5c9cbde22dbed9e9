package org.approxbayes.estimators.internal.method.local;

import java.util.stream.IntStream;
import org.approxbayes.api.Basis;
import org.approxbayes.api.Neighbourhood;
import org.approxbayes.core.stage.TransformationCriterion;
import org.approxbayes.support.internal.Vectors;

/** The paper's criterion for transformations: the mean squared residual of a linear fit in the window. */
public final class Wssr implements TransformationCriterion {
    @Override
    public double[] score(Neighbourhood window) {
        double[][] fitted = window.leastSquares(Basis.polynomial(1)).predict(window.statistics());
        return IntStream.range(0, fitted.length)
                .mapToDouble(q -> {
                    double[] residuals = Vectors.minus(window.responses()[q], fitted[q]);
                    return Vectors.mean(Vectors.times(residuals, residuals), window.weights());
                })
                .toArray();
    }
}

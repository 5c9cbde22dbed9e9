package org.approxbayes.estimators.internal.numerics.summary;

import java.util.function.UnaryOperator;
import org.approxbayes.api.Summariser;

/** A projection that knows its optimism. */
public record LearnedProjection(UnaryOperator<double[][]> map, double optimism) implements Summariser.Projection {
    @Override
    public double[][] apply(double[][] statistics) {
        return map.apply(statistics);
    }
}

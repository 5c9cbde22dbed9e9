package org.approxbayes.estimators.internal.method.learned;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Vectors;

/**
 * What a learned estimator makes of one observation.
 *
 * @param rows the table row that each point is; empty if the points are not rows
 * @param values {@code [modelled quantity][point]}
 * @param memberLogs {@code [member][point]}: the log posterior of each network alone over that of the ensemble, up to constants
 * @param localRows how many rows of the table the posterior's region is worth
 * @param draws gives that many equally weighted points, like {@code values}
 * @param how a sentence on where the points come from
 */
record LearnedSample(
        int[] rows,
        double[][] values,
        double[] weights,
        double[][] memberLogs,
        double localRows,
        IntFunction<double[][]> draws,
        String how,
        List<Warning> warnings) {
    /** For each network, the weights that make the points a sample of its own posterior. */
    List<double[]> memberWeights() {
        return Arrays.stream(memberLogs)
                .map(logs -> Particles.tempered(Vectors.map(weights, Math::log), logs, 1))
                .toList();
    }
}

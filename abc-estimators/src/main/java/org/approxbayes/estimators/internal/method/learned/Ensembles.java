package org.approxbayes.estimators.internal.method.learned;

import java.util.stream.IntStream;
import org.approxbayes.support.internal.Vectors;

/** Combines {@code [member][point]} over the members. */
final class Ensembles {
    private Ensembles() {}

    static double[] sum(double[][] members) {
        double[] sum = new double[members[0].length];
        for (double[] member : members) {
            Vectors.addScaled(sum, 1, member);
        }
        return sum;
    }

    static double[] mean(double[][] members) {
        return Vectors.shifted(sum(members), 0, 1.0 / members.length);
    }

    /** The log of the mean of the values whose logs are given. */
    static double[] logMeanExp(double[][] members) {
        if (members.length == 1) {
            return members[0];
        }
        double logCount = Math.log(members.length);
        return IntStream.range(0, members[0].length)
                .mapToDouble(i -> Vectors.logSumExp(Vectors.row(members, i)) - logCount)
                .toArray();
    }

    /** Weights in proportion to exp(logs), the largest being 1; all 0 if no log is finite. */
    static double[] weights(double[] logs) {
        double largest = Vectors.max(logs);
        return Vectors.map(logs, log -> log > Double.NEGATIVE_INFINITY ? Math.exp(log - largest) : 0);
    }
}

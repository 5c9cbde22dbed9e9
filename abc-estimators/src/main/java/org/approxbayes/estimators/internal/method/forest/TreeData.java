package org.approxbayes.estimators.internal.method.forest;

import java.util.Arrays;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.jspecify.annotations.Nullable;

/**
 * What all trees of a forest learn from. Each row adds its value to one of several channels, which makes the Gini
 * criterion (a channel for each class, every value 1) and the variance criterion (one channel) the same computation.
 *
 * @param ranks {@code [statistic][row]}, equal for equal values
 * @param cumulative the running sum of the rows' chances to be drawn, or null if they are equal
 * @param tried the number of statistics tried at each split
 * @param smallest a node with no more draws than this is a leaf
 */
record TreeData(
        double[][] statistics,
        int[][] ranks,
        int channels,
        int[] channel,
        double[] value,
        double @Nullable [] cumulative,
        int tried,
        int smallest) {
    static int[][] ranks(double[][] statistics, Workers workers) {
        return workers.map(statistics.length, j -> {
                    double[] distinct = Arrays.stream(statistics[j]).sorted().toArray();
                    return Arrays.stream(statistics[j])
                            .mapToInt(x -> Vectors.lowerBound(distinct, x))
                            .toArray();
                })
                .toArray(int[][]::new);
    }

    int rows() {
        return value.length;
    }

    boolean classifies() {
        return channels > 1;
    }

    double loss(int row, double predicted) {
        return classifies() ? (predicted == channel[row] ? 0 : 1) : (predicted - value[row]) * (predicted - value[row]);
    }
}

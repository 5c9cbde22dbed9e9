package org.approxbayes.estimators.internal.method.forest;

/**
 * A grown tree. An inner node's children are {@code next} and {@code next + 1}.
 *
 * @param statistic by node; -1 for a leaf
 * @param number an inner node's threshold, or a leaf's mean or class
 * @param next for a leaf, where its members start; they end at the next negative entry
 * @param members the rows of each leaf, once for each time drawn; empty for a classification tree
 */
record Tree(int[] statistic, double[] number, int[] next, int[] members) {
    int leaf(double[] point, int from) {
        int node = from;
        while (statistic[node] >= 0) {
            node = child(node, point);
        }
        return node;
    }

    int child(int node, double[] point) {
        return next[node] + (point[statistic[node]] > number[node] ? 1 : 0);
    }

    double predict(double[] point) {
        return number[leaf(point, 0)];
    }

    /** Shares one unit of weight among the members of the point's leaf. */
    void weigh(double[] point, double[] weights) {
        int from = next[leaf(point, 0)];
        int to = from;
        while (members[to] >= 0) {
            to++;
        }
        for (int i = from; i < to; i++) {
            weights[members[i]] += 1.0 / (to - from);
        }
    }
}

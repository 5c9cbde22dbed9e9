package org.approxbayes.popgen.internal.ancestry;

import java.util.Arrays;

/** Weights that change one at a time, with a draw in proportion to them in logarithmic time. Sums are recomputed, so they never drift. */
final class SumTree {
    private double[] sums = new double[2];
    private int leaves = 1;

    void clear() {
        Arrays.fill(sums, 0);
    }

    double total() {
        return sums[1];
    }

    void set(int index, double weight) {
        while (index >= leaves) {
            grow();
        }
        int at = leaves + index;
        double sum = weight;
        for (; at > 1; at >>= 1) {
            sums[at] = sum;
            sum += sums[at ^ 1];
        }
        sums[1] = sum;
    }

    private void grow() {
        double[] larger = new double[4 * leaves];
        System.arraycopy(sums, leaves, larger, 2 * leaves, leaves);
        leaves *= 2;
        sums = larger;
        for (int at = leaves - 1; at > 0; at--) {
            sums[at] = sums[2 * at] + sums[2 * at + 1];
        }
    }

    /** The index whose weight holds this point of the total. Rounding never leads to one without weight. */
    int at(double point) {
        double left = point;
        int at = 1;
        while (at < leaves) {
            at *= 2;
            if (left >= sums[at] && sums[at + 1] > 0) {
                left -= sums[at++];
            }
        }
        return at - leaves;
    }
}

package org.approxbayes.results.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Vectors;

/**
 * How held-out rows were classified.
 *
 * @param counts {@code [true model][chosen model]}
 * @param outOfBag whether they are all rows, out of bag, and not a sample left out of refits
 */
public record Confusion(int[][] counts, double[] priors, boolean outOfBag) {
    /** The share of one model's rows that went to another. */
    public double error(int model) {
        return 1
                - counts[model][model]
                        / Math.max(1.0, Arrays.stream(counts[model]).sum());
    }

    public boolean isEmpty() {
        return Arrays.stream(counts).flatMapToInt(Arrays::stream).allMatch(count -> count == 0);
    }

    /** The models' errors, weighted by their priors; NaN if no row was classified. */
    public double errorRate() {
        return isEmpty()
                ? Double.NaN
                : Vectors.dot(
                        priors,
                        IntStream.range(0, priors.length)
                                .mapToDouble(this::error)
                                .toArray());
    }
}

package org.approxbayes.estimators.internal.method.local;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Vectors;

/**
 * Splits the rows of a table into the modes of the posterior.
 *
 * @param clarity how many Poisson errors deep the valleys between them are, in sum
 */
public record Partition(int parts, double clarity, IntUnaryOperator partOfRow) {
    public static final Partition WHOLE = new Partition(1, 0, row -> 0);

    /** For each part, the positions in {@code rows} that belong to it. */
    public List<int[]> split(int[] rows) {
        if (parts == 1) {
            return List.of(Vectors.range(rows.length));
        }
        int[] part = Arrays.stream(rows).map(partOfRow).toArray();
        return IntStream.range(0, parts)
                .mapToObj(p -> Vectors.where(rows.length, i -> part[i] == p))
                .toList();
    }
}

package org.approxbayes.estimators.internal.numerics.neural;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.approxbayes.support.internal.Vectors;

/**
 * Points whose coordinates may each stand for an interval, as a count or a point mass does. All are {@code [coordinate][point]}.
 *
 * @param below how far each interval reaches below its centre; an empty array for a coordinate that has no intervals
 * @param above the same above it; both are 0 for an exact value
 */
public record Cells(double[][] centres, double[][] below, double[][] above) {
    /** Exact values. */
    public static Cells of(double[][] values) {
        return new Cells(values, new double[values.length][0], new double[values.length][0]);
    }

    /** The coordinates of all the parts, in order. */
    public static Cells joined(List<Cells> parts) {
        Function<Function<Cells, double[][]>, double[][]> all =
                field -> parts.stream().map(field).flatMap(Arrays::stream).toArray(double[][]::new);
        return new Cells(all.apply(Cells::centres), all.apply(Cells::below), all.apply(Cells::above));
    }

    public int size() {
        return centres[0].length;
    }

    public int dimension() {
        return centres.length;
    }

    /** The points at these positions, which may repeat. */
    public Cells gather(int[] points) {
        UnaryOperator<double[][]> each = columns -> Arrays.stream(columns)
                .map(column -> column.length == 0 ? column : Vectors.gather(column, points))
                .toArray(double[][]::new);
        return new Cells(each.apply(centres), each.apply(below), each.apply(above));
    }
}

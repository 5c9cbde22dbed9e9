package org.approxbayes.tables.internal.scan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.approxbayes.api.Transformation;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** Some rows of a large table, with every value finite. One thread uses it. */
public final class Chunk {
    /**
     * What tells the rows apart, for all that were read. See {@link Row}.
     *
     * @param first the place of the first
     * @param labels positions in {@code models}
     */
    public record Source(
            long first,
            double @Nullable [] numbers,
            double @Nullable [] weights,
            int @Nullable [] labels,
            List<String> models) {}

    private final double[][] columns;
    private final Source source;
    private final int @Nullable [] positions;
    private final Function<String, Transformation> transformations;
    private final Map<Feature, double[]> transformed = new HashMap<>();
    private final Map<Integer, Row> picked = new HashMap<>();

    /** {@code positions} are those of the rows among all that were read; null if they are all there. */
    public Chunk(
            double[][] columns,
            Source source,
            int @Nullable [] positions,
            Function<String, Transformation> transformations) {
        this.columns = columns;
        this.source = source;
        this.positions = positions;
        this.transformations = transformations;
    }

    public int rows() {
        return columns[0].length;
    }

    /** The targets', then the statistics'. */
    public double[][] columns() {
        return columns;
    }

    /** They may be infinite, or NaN where the transformation does not apply. */
    public double[] values(Feature feature) {
        double[] column = columns[feature.column()];
        return feature.transformation().isEmpty()
                ? column
                : transformed.computeIfAbsent(
                        feature, unused -> Vectors.map(column, transformations.apply(feature.transformation())::apply));
    }

    private int position(int row) {
        return positions == null ? row : positions[row];
    }

    /** See {@link Row#number}. */
    public int number(int row) {
        return source.numbers() == null ? 0 : (int) source.numbers()[position(row)];
    }

    public boolean weighted() {
        return source.weights() != null;
    }

    public double weight(int row) {
        return source.weights() == null ? 1 : source.weights()[position(row)];
    }

    public boolean labelled() {
        return source.labels() != null;
    }

    public String model(int row) {
        return source.labels() == null ? "" : source.models().get(source.labels()[position(row)]);
    }

    /** See {@link Row#lot}. */
    public long lot(int row) {
        return Row.lot(source.first() + position(row), number(row), model(row));
    }

    private long place(int row) {
        return source.first() + position(row);
    }

    /** Those who pick the same row share it. */
    public Row row(int row) {
        return picked.computeIfAbsent(
                row, i -> new Row(place(i), number(i), weight(i), model(i), Vectors.row(columns, i)));
    }

    /** This chunk itself if all rows pass. */
    public Chunk where(IntPredicate test) {
        int[] kept = Vectors.where(rows(), test);
        return kept.length == rows()
                ? this
                : new Chunk(
                        Vectors.gather(columns, kept),
                        source,
                        positions == null ? kept : Vectors.gather(positions, kept),
                        transformations);
    }
}

package org.approxbayes.estimators.internal.excerpt;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.approxbayes.api.Transformation;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.scan.Feature;
import org.approxbayes.tables.internal.scan.Gatherer;
import org.approxbayes.tables.internal.scan.LargeTable;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.scan.Row;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Table;

/** The passes over a large table. The first draws the sample, and each narrows down the figures of the whole. */
final class Survey {
    /** As many as the networks learn from. */
    private static final int SAMPLE_ROWS = 100_000;

    /** They leave so few values in doubt that the second pass is the last, up to about a billion rows. */
    private static final int BINS = 1024;

    private static final int FEWEST_BINS = 64;

    /** Histograms, and then the values in doubt, may take a sixteenth of the room. A bin takes 24 bytes, in each of three zones. */
    private static final int SHARE = 16;

    private static final int BYTES_PER_BIN = 72;

    /** A value in doubt takes 8 bytes while it is gathered. For one feature at a time it takes ten times that, so there is a limit. */
    private static final int MOST_VALUES = 200_000;

    private final LargeTable table;
    private final Room room;
    private final List<Figure> figures;
    private final Function<String, Transformation> transformations;
    private final List<Row> sample;
    private final List<Row> witnesses;
    private final Dataset first;
    private Table fair;

    /** Makes the first pass. The sample takes at most half of an excerpt's {@code mostRows}. */
    Survey(
            LargeTable table,
            List<Figure> figures,
            Function<String, Transformation> transformations,
            Room room,
            int mostRows) {
        this.room = room;
        this.table = table;
        this.figures = figures;
        this.transformations = transformations;
        fair = table.pilot();
        UniformSample drawn = UniformSample.of(fair, Math.min(SAMPLE_ROWS, mostRows / 2));
        List<Witnesses> watching = Witnesses.of(fair);
        pass(Stream.<Gatherer>concat(Stream.of(drawn), watching.stream()).toList());
        sample = drawn.lowest().rows();
        witnesses = watching.stream().flatMap(Witnesses::rows).toList();
        first = table.excerpt(sample, witnesses);
        fair = first.table().fair();
    }

    static int width(Table table) {
        return table.targets().size() + table.statistics().size();
    }

    static OrderStatistics.Allowance allowance(Room room, int features) {
        long bytes = room.bytes() / SHARE / features;
        return new OrderStatistics.Allowance((int) Math.max(FEWEST_BINS, Math.min(BINS, bytes / BYTES_PER_BIN)), (int)
                Math.min(MOST_VALUES, Math.min(room.bytes() / SHARE / 80, bytes / Double.BYTES)));
    }

    private double[] values(Feature feature) {
        int targets = fair.targets().size();
        double[] column = feature.column() < targets
                ? fair.targets().get(feature.column()).values()
                : fair.columns()[feature.column() - targets];
        return feature.transformation().isEmpty()
                ? column
                : Vectors.map(column, transformations.apply(feature.transformation())::apply);
    }

    /** One more pass, for the figures that need it and for {@code more}. False if nothing needed one. */
    boolean pass(List<? extends Gatherer> more) {
        List<Gatherer> gatherers = new ArrayList<>(more);
        figures.forEach(figure -> gatherers.addAll(figure.next(this::values)));
        if (!gatherers.isEmpty()) {
            table.scan(gatherers);
            figures.forEach(Figure::absorb);
        }
        return !gatherers.isEmpty();
    }

    /** See {@link Figure#error}. */
    double error() {
        return figures.stream().mapToDouble(Figure::error).max().orElse(0);
    }

    /** Of the whole table. */
    int rows() {
        return first.table().wholeRows();
    }

    int sampleRows() {
        return sample.size();
    }

    /** The sample and the {@code near} rows, with the figures as they stand. See {@link Excerpt#window}. */
    Dataset excerpt(Collection<Row> near, int window) {
        Dataset data = near.isEmpty()
                ? first
                : table.excerpt(
                        sample, Stream.concat(witnesses.stream(), near.stream()).toList());
        Map<List<String>, Double> known = new HashMap<>();
        figures.forEach(figure -> figure.report(known));
        return data.with(
                data.table().with(requireNonNull(data.table().excerpt()).knowing(window, room.termValues(), known)),
                data.prior());
    }
}

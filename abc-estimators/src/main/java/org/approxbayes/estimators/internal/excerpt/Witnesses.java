package org.approxbayes.estimators.internal.excerpt;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.tables.internal.scan.Chunk;
import org.approxbayes.tables.internal.scan.Gatherer;
import org.approxbayes.tables.internal.scan.Row;
import org.approxbayes.tables.internal.table.Table;

/**
 * Gathers the few rows without which an excerpt would mislead about the whole table: about a column's range, whether it is constant,
 * whole or the copy of another, which models there are, and which weight is the largest.
 */
final class Witnesses implements Gatherer {
    private static final long serialVersionUID = 1L;

    /** The scale of adjustment depends on the gap between a target's last two values. */
    private static final int TARGET_DEPTH = 2;

    private record Reason(String what, String about) implements Serializable {}

    private final int targets;
    private final int[] twins;
    private final boolean weightless;

    /** The rows with the lowest values of each column, then those of its negative, and last that of the negative weight. */
    private final List<TreeMap<Double, Row>> ends;

    private final Map<Reason, Row> firsts = new HashMap<>();

    /** {@code twins} has, for each column, the last one before it that may be its copy, or -1. */
    private Witnesses(int targets, int[] twins, boolean weightless) {
        this.targets = targets;
        this.twins = twins;
        this.weightless = weightless;
        this.ends = Stream.generate(TreeMap<Double, Row>::new)
                .limit(2L * twins.length + 1)
                .toList();
    }

    /** Rows without weight still count for a support, so a weighted table needs a second one. */
    static List<Witnesses> of(Table pilot) {
        int targets = pilot.targets().size();
        double[][] columns = pilot.columns();
        int[] twins = IntStream.range(-targets, columns.length)
                .map(j -> IntStream.iterate(j - 1, i -> i >= 0, i -> i - 1)
                        .filter(i -> Arrays.equals(columns[i], columns[j]))
                        .map(i -> targets + i)
                        .findFirst()
                        .orElse(-1))
                .toArray();
        return pilot.weights() == null
                ? List.of(new Witnesses(targets, twins, false))
                : List.of(
                        new Witnesses(targets, twins, false),
                        new Witnesses(targets, Arrays.copyOf(twins, targets), true));
    }

    @Override
    public boolean seesWeightless() {
        return weightless;
    }

    @Override
    public void add(Chunk chunk) {
        for (int j = 0; j < twins.length; j++) {
            double[] column = chunk.columns()[j];
            seek(2 * j, column, 1, chunk);
            seek(2 * j + 1, column, -1, chunk);
            if (j < targets) {
                first(new Reason("fraction", "" + j), fraction(column), chunk);
            }
            if (twins[j] >= 0) {
                first(new Reason("difference", "" + j), Arrays.mismatch(column, chunk.columns()[twins[j]]), chunk);
            }
        }
        if (chunk.weighted()) {
            seek(
                    2 * twins.length,
                    IntStream.range(0, chunk.rows()).mapToDouble(chunk::weight).toArray(),
                    -1,
                    chunk);
        }
        Set<String> models = new HashSet<>();
        for (int row = 0; chunk.labelled() && row < chunk.rows(); row++) {
            if (models.add(chunk.model(row))) {
                first(new Reason("model", chunk.model(row)), row, chunk);
            }
        }
    }

    private static int fraction(double[] column) {
        for (int i = 0; i < column.length; i++) {
            if (column[i] != Math.rint(column[i])) {
                return i;
            }
        }
        return -1;
    }

    private int depth(int end) {
        return end / 2 < targets ? TARGET_DEPTH : 1;
    }

    private synchronized double highestWanted(int end) {
        return ends.get(end).size() < depth(end)
                ? Double.POSITIVE_INFINITY
                : ends.get(end).lastKey();
    }

    private void seek(int end, double[] column, int sign, Chunk chunk) {
        double found = Double.NEGATIVE_INFINITY;
        for (int level = 0; level < depth(end); level++) {
            double least = Math.nextUp(highestWanted(end));
            int at = -1;
            for (int i = 0; i < column.length; i++) {
                double value = sign * column[i];
                if (value < least && value > found) {
                    least = value;
                    at = i;
                }
            }
            if (at < 0) {
                return;
            }
            found = least;
            note(end, least + 0.0, chunk.row(at));
        }
    }

    private static Row earlier(Row one, Row other) {
        return (one.number() != other.number() ? one.number() < other.number() : one.place() <= other.place())
                ? one
                : other;
    }

    private synchronized void note(int end, double value, Row row) {
        ends.get(end).merge(value, row, Witnesses::earlier);
        if (ends.get(end).size() > depth(end)) {
            ends.get(end).pollLastEntry();
        }
    }

    private synchronized void first(Reason reason, int row, Chunk chunk) {
        if (row >= 0) {
            firsts.merge(reason, chunk.row(row), Witnesses::earlier);
        }
    }

    @Override
    public Gatherer blank() {
        return new Witnesses(targets, twins, weightless);
    }

    @Override
    public synchronized void merge(Gatherer other) {
        Witnesses theirs = (Witnesses) other;
        IntStream.range(0, ends.size())
                .forEach(end -> theirs.ends.get(end).forEach((value, row) -> note(end, value, row)));
        theirs.firsts.forEach((reason, row) -> firsts.merge(reason, row, Witnesses::earlier));
    }

    synchronized Stream<Row> rows() {
        return Stream.concat(ends.stream().flatMap(end -> end.values().stream()), firsts.values().stream());
    }
}

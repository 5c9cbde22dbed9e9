package org.approxbayes.tables.internal.file;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.text.Labels;

/** Some columns of a set of files: first asked for, then read, and then narrowed to some rows. */
final class Columns {
    private record Key(String name, boolean text) {}

    final Shards files;
    private final Map<Key, double[]> values = new LinkedHashMap<>();
    private final Map<String, Labels> labels = new HashMap<>();
    private int rows;

    Columns(Shards files) {
        this.files = files;
    }

    boolean has(String name) {
        return Names.find(files.first().names(), name) >= 0;
    }

    void want(String name) {
        values.putIfAbsent(new Key(name, false), new double[0]);
    }

    /** The first {@code coder} of a column counts. */
    void wantText(String name, Labels coder) {
        values.putIfAbsent(new Key(name, true), new double[0]);
        labels.putIfAbsent(name, coder);
    }

    boolean wants(String name) {
        return values.containsKey(new Key(name, false)) || labels.containsKey(name);
    }

    boolean wantsAny() {
        return !values.isEmpty();
    }

    /** See {@link Shards#read}. */
    void read(boolean sameModel, Workers workers) {
        List<Key> keys = List.copyOf(values.keySet());
        Map<Integer, Labels> coders = new HashMap<>();
        labels.forEach((name, coder) -> coders.put(keys.indexOf(new Key(name, true)), coder));
        double[][] read = files.read(keys.stream().map(Key::name).toList(), coders, sameModel, workers);
        IntStream.range(0, read.length).forEach(j -> values.put(keys.get(j), read[j]));
        rows = read[0].length;
    }

    int rows() {
        return rows;
    }

    double[] numbers(String name) {
        return requireNonNull(values.get(new Key(name, false)));
    }

    /** Positions in {@link #texts}; NaN where a cell is missing. */
    double[] codes(String name) {
        return requireNonNull(values.get(new Key(name, true)));
    }

    List<String> texts(String name) {
        return requireNonNull(labels.get(name)).texts();
    }

    /** Keeps these rows, in this order. Where one is -1, every value is missing. */
    void keep(int[] positions) {
        values.replaceAll((key, column) -> Arrays.stream(positions)
                .mapToDouble(row -> row < 0 ? Double.NaN : column[row])
                .toArray());
        rows = positions.length;
    }

    /** Lets go of the values, so that a large table is not held twice. */
    void release() {
        values.clear();
    }
}

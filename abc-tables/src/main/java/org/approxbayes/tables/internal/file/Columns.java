package org.approxbayes.tables.internal.file;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.batch.Pieces;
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

    int width() {
        return values.size();
    }

    private List<String> wanted() {
        return values.keySet().stream().map(Key::name).toList();
    }

    private Map<Integer, Labels> coders() {
        List<Key> keys = List.copyOf(values.keySet());
        Map<Integer, Labels> coders = new HashMap<>();
        labels.forEach((name, coder) -> coders.put(keys.indexOf(new Key(name, true)), coder));
        return coders;
    }

    /** See {@link Shards#read}. False if the rows are too many. */
    boolean read(boolean sameModel, long mostRows, Workers workers) {
        Optional<double[][]> read = files.read(wanted(), coders(), sameModel, mostRows, workers);
        read.ifPresent(this::hold);
        return read.isPresent();
    }

    private void hold(double[][] read) {
        Iterator<double[]> columns = Arrays.asList(read).iterator();
        values.replaceAll((key, unread) -> columns.next());
        rows = read[0].length;
    }

    /** Of one of the files, for {@link #holding}. */
    Pieces pieces(Shard shard, Path file, Workers workers, List<Warning> warnings) {
        return Shards.pieces(shard, file, wanted(), coders(), workers, warnings);
    }

    /** The same columns, with the values of a piece. */
    Columns holding(double[][] piece) {
        Columns own = new Columns(files);
        own.values.putAll(values);
        own.labels.putAll(labels);
        own.hold(piece);
        return own;
    }

    /** As {@link #holding} takes them. */
    double[][] all() {
        return values.values().toArray(double[][]::new);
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

    Optional<double[]> held(String name, boolean asText) {
        return Optional.ofNullable(values.get(new Key(name, asText)));
    }

    List<String> texts(String name) {
        return requireNonNull(labels.get(name)).texts();
    }

    /** Keeps these rows, in this order. Where one is -1, every value is missing. */
    void keep(int[] positions) {
        values.replaceAll((key, column) -> {
            double[] kept = new double[positions.length];
            for (int i = 0; i < kept.length; i++) {
                kept[i] = positions[i] < 0 ? Double.NaN : column[positions[i]];
            }
            return kept;
        });
        rows = positions.length;
    }

    /** Lets go of the values, so that a large table is not held twice. */
    void release() {
        values.clear();
    }
}

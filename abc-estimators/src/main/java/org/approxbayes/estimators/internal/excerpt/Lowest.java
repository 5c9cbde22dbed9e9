package org.approxbayes.estimators.internal.excerpt;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.scan.Chunk;
import org.approxbayes.tables.internal.scan.Row;
import org.jspecify.annotations.Nullable;

/** The rows with the lowest keys, out of many that are offered in any order and on any thread. */
final class Lowest implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Fewer are not worth sorting out. */
    private static final int LEAST_SURPLUS = 1000;

    private static final Comparator<Entry> ORDER = (a, b) -> a.key != b.key
            ? Double.compare(a.key, b.key)
            : a.row.lot() != b.row.lot()
                    ? Long.compare(a.row.lot(), b.row.lot())
                    : Long.compare(a.row.place(), b.row.place());

    /** Gives the highest key that is wanted, given the ascending keys so far. More keys must never raise it. */
    interface Rule extends Serializable {
        double limit(double[] keys);
    }

    private record Entry(double key, Row row) implements Serializable {}

    private final Rule rule;
    private final int most;
    private final ArrayList<Entry> entries = new ArrayList<>();
    private int sorted;
    private volatile double bound;

    /** The last of the {@code most} that are kept, if the rule wanted more. Rows that tie are kept by lot. */
    private volatile @Nullable Entry last;

    /** No key above {@code bound} is taken. */
    Lowest(Rule rule, int most, double bound) {
        this.rule = rule;
        this.most = most;
        this.bound = Math.min(bound, Double.MAX_VALUE);
    }

    double bound() {
        return bound;
    }

    /** {@code keys} are those of the chunk's rows at the {@code positions}, or of all if that is null. */
    void offer(double[] keys, int @Nullable [] positions, Chunk chunk) {
        double highest = bound;
        Entry cut = last;
        List<Entry> fresh = new ArrayList<>();
        for (int i = 0; i < keys.length; i++) {
            if (keys[i] <= highest) {
                int row = positions == null ? i : positions[i];
                if (cut == null || keys[i] != cut.key || chunk.lot(row) <= cut.row.lot()) {
                    fresh.add(new Entry(keys[i], chunk.row(row)));
                }
            }
        }
        add(fresh);
    }

    private synchronized void add(List<Entry> fresh) {
        entries.addAll(fresh);
        if (entries.size() > sorted + Math.max(LEAST_SURPLUS, sorted / 4)) {
            prune();
        }
    }

    private void prune() {
        entries.sort(ORDER);
        double[] keys = entries.stream().mapToDouble(Entry::key).toArray();
        double limit = Math.min(bound, rule.limit(keys));
        int wanted = Vectors.lowerBound(keys, Math.nextUp(limit));
        sorted = Math.min(wanted, most);
        entries.subList(sorted, entries.size()).clear();
        if (wanted > most) {
            last = entries.get(most - 1);
            limit = keys[most - 1];
        }
        bound = limit;
    }

    synchronized Lowest blank() {
        prune();
        Lowest blank = new Lowest(rule, most, bound);
        blank.last = last;
        return blank;
    }

    synchronized void merge(Lowest other) {
        Entry theirs = other.last;
        if (theirs != null && (last == null || ORDER.compare(theirs, last) < 0)) {
            last = theirs;
        }
        add(other.entries);
    }

    /** Ascending. */
    synchronized double[] keys() {
        prune();
        return entries.stream().mapToDouble(Entry::key).toArray();
    }

    synchronized List<Row> rows() {
        prune();
        return entries.stream().map(Entry::row).toList();
    }

    /** The key from which on rows were passed over for lack of room; infinite if none was. */
    synchronized double cut() {
        prune();
        Entry cut = last;
        return cut == null ? Double.POSITIVE_INFINITY : cut.key;
    }
}

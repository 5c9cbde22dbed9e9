package org.approxbayes.tables.internal.file;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.approxbayes.api.Transformation;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.scan.Gatherer;
import org.approxbayes.tables.internal.scan.Room;

/** One pass over a large table. Its files can be read in any order, here or on other machines. */
public final class Pass implements Serializable {
    private static final long serialVersionUID = 1L;

    private final FileScan.Layout layout;
    private final List<Gatherer> gatherers;
    private final boolean first;
    final Census census = new Census();

    /** Sees to it that every file is read once, into the pass itself or into copies that it then merges. */
    @FunctionalInterface
    public interface Runner {
        void run(Pass pass);
    }

    Pass(FileScan.Layout layout, List<? extends Gatherer> gatherers, boolean first) {
        this.layout = layout;
        this.gatherers = List.copyOf(gatherers);
        this.first = first;
    }

    /** Whether nothing is known of the table yet. This pass also hashes the files. */
    public boolean first() {
        return first;
    }

    /** With their whole paths. */
    public List<String> files() {
        return layout.files();
    }

    /** Reads the files from {@code from} up to, but without, {@code to}: one on each thread if they are many, and otherwise each on all. */
    public void read(int from, int to, Function<String, Transformation> transformations, Workers workers) {
        Workers readers = Room.readers(workers);
        boolean byFile = to - from >= 4 * readers.threads();
        try (FileScan scan = new FileScan(layout, transformations)) {
            (byFile ? readers : Workers.SERIAL)
                    .forEach(
                            to - from,
                            k -> census.add(scan.read(from + k, gatherers, first, byFile ? Workers.SERIAL : readers)));
        }
    }

    /** A copy that has read nothing. */
    public Pass blank() {
        return new Pass(layout, gatherers.stream().map(Gatherer::blank).toList(), first);
    }

    /** Takes over what a {@link #blank} has read, unless that is known already. */
    public synchronized void merge(Pass other) {
        if (Collections.disjoint(census.files.keySet(), other.census.files.keySet())) {
            census.add(other.census);
            IntStream.range(0, gatherers.size()).forEach(g -> gatherers.get(g).merge(other.gatherers.get(g)));
        }
    }
}

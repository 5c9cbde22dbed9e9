package org.approxbayes.tables.internal.file;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.approxbayes.tables.internal.scan.Chunk;
import org.approxbayes.tables.internal.scan.Gatherer;
import org.approxbayes.tables.internal.scan.Row;

/** Gathers the rows up to some number, with or without weight. A row that its file gives no number is among them. */
final class FirstRows implements Gatherer {
    private static final long serialVersionUID = 1L;

    final int last;

    /** In no order. */
    final List<Row> rows = new ArrayList<>();

    FirstRows(int last) {
        this.last = last;
    }

    @Override
    public synchronized void add(Chunk chunk) {
        IntStream.range(0, chunk.rows()).filter(i -> chunk.number(i) <= last).forEach(i -> rows.add(chunk.row(i)));
    }

    @Override
    public Gatherer blank() {
        return new FirstRows(last);
    }

    @Override
    public synchronized void merge(Gatherer other) {
        rows.addAll(((FirstRows) other).rows);
    }

    @Override
    public boolean seesWeightless() {
        return true;
    }
}

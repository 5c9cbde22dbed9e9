package org.approxbayes.tables.internal.store;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.jspecify.annotations.Nullable;

/**
 * The files of a table that is held whole. Finished rows go to a journal. At the end the table is written in row order and moved into
 * place, so its bytes do not depend on how the run went.
 */
final class ArrowJournal implements AutoCloseable {
    private final TableOutput output;
    private final StoredSchema schema;
    private final GrowingTable table;
    private final JournalFile journal;
    private final BitSet saved = new BitSet();
    private final double[] weightsInFile;
    private final boolean interrupted;
    private int rowsInFile;

    /** Loads what is stored. */
    ArrowJournal(TableOutput output, GrowingTable table) {
        this.output = output;
        this.table = table;
        this.schema = table.schema();
        DoubleStream.Builder weights = DoubleStream.builder();
        if (Files.exists(output.store())) {
            load(true, weights);
            rowsInFile = saved.nextClearBit(0);
        }
        interrupted = Files.exists(output.journal());
        journal = new JournalFile(output.journal(), schema, interrupted ? load(false, weights) : 0);
        weightsInFile = weights.build().toArray();
    }

    private long load(boolean finished, DoubleConsumer weights) {
        try (StoredFile stored = new StoredFile(output, finished, schema)) {
            return stored.forEach((batch, start) -> {
                stored.restore(batch, table, number -> true, saved);
                Arrays.stream(stored.weights(batch)).forEach(weights);
            });
        }
    }

    /** Those of the finished table as it was found; empty if it has none. */
    double[] weightsInFile() {
        return weightsInFile;
    }

    /** Whether an earlier run left a journal. */
    boolean interrupted() {
        return interrupted;
    }

    /** Saves the rows that have finished since the last call. */
    synchronized void flush() {
        journal.append(table, saved);
    }

    /** Writes the finished table, unless the stored one is as long, and runs {@code export} before the journal goes. */
    synchronized void finish(double @Nullable [] weights, int priorRows, Runnable export) {
        if (rowsInFile > 0 && weightsInFile.length > 0 != (weights != null)) {
            throw output.otherSampler(weights == null);
        }
        int rows = weights == null ? table.buffer().firstGap(0) : weights.length;
        if (rows > rowsInFile || !Files.exists(output.store())) {
            Disk.write(output.store(), out -> {
                RowWriter writer = new RowWriter(out, schema.withPriorRows(priorRows), weights != null);
                writer.arrow.startFile();
                writer.write(table, Vectors.range(rows), weights);
                writer.arrow.endFile();
            });
            rowsInFile = rows;
        }
        export.run();
        boolean journalHasMore = saved.length() > rowsInFile;
        saved.set(0, rowsInFile);
        if (!journalHasMore) {
            journal.delete();
        }
    }

    /** Forgets a run in which nothing succeeded, so that the mended model can use the same output. */
    synchronized void abandon() {
        if (rowsInFile == 0) {
            journal.delete();
        }
        saved.set(0, table.buffer().capacity());
    }

    @Override
    public synchronized void close() {
        try (journal) {
            flush();
        }
    }
}

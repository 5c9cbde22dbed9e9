package org.approxbayes.tables.internal.store;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.stage.TableStore;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.arrow.ArrowBatch;
import org.approxbayes.tables.internal.arrow.ArrowReader;
import org.approxbayes.tables.internal.arrow.ArrowWriter;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.jspecify.annotations.Nullable;

/**
 * A table on disk. Finished rows are appended to a journal in whatever order they come. At the end the table is
 * written in row order and moved into place, so its bytes do not depend on how the run went.
 */
final class ArrowJournal implements AutoCloseable {
    /** 8 MB, which bounds what a reader or a writer holds of a wide table. */
    private static final int BATCH_VALUES = 1 << 20;

    private final Path file;
    private final Path journal;
    private final String shownAs;
    private final StoredSchema schema;
    private final GrowingTable table;
    private final RowBuffer buffer;
    private final BitSet saved = new BitSet();
    private long journalLength;
    private int rowsInFile;
    private final DoubleStream.Builder weightsRead = DoubleStream.builder();
    private final double[] weightsInFile;
    private final boolean interrupted;
    private @Nullable FileChannel channel;

    /** Loads what is stored. {@code shownAs} names the table in messages. */
    ArrowJournal(Path file, String shownAs, GrowingTable table) {
        this.file = file;
        this.journal = journalOf(file);
        this.shownAs = shownAs;
        this.table = table;
        this.schema = table.schema();
        this.buffer = table.buffer();
        if (Files.exists(file)) {
            load(file, true);
            rowsInFile = saved.nextClearBit(0);
        }
        weightsInFile = weightsRead.build().toArray();
        interrupted = Files.exists(journal);
        if (interrupted) {
            load(journal, false);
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

    static Path journalOf(Path file) {
        return file.resolveSibling(file.getFileName() + ".partial");
    }

    private void load(Path source, boolean finished) {
        InputException foreign = new InputException(
                source + ": this exists and is not a table that abc wrote. Choose another --out, or remove it.");
        if (finished && !ArrowReader.recognises(source)) {
            throw foreign;
        }
        try (ArrowReader reader = new ArrowReader(source)) {
            if (reader.names().isEmpty()) {
                if (finished) {
                    throw reader.damaged(null);
                }
                return;
            }
            Optional<String> difference = StoredSchema.of(source, reader.metadata())
                    .orElseThrow(() -> foreign)
                    .provenance()
                    .difference(schema.provenance());
            if (difference.isPresent()) {
                String blocking = Stream.of(Path.of(shownAs), journal)
                        .filter(Files::exists)
                        .map(Path::toString)
                        .collect(Collectors.joining(" and "));
                throw new InputException(shownAs + ": this holds other simulations (" + difference.get()
                        + "). Choose another --out, or remove " + blocking + ".");
            }
            List<String> names = reader.names();
            for (ArrowBatch batch = reader.next(); batch != null; batch = reader.next()) {
                double[] rows = batch.numbers(names.indexOf(StoredSchema.ROW));
                double[] discards = batch.numbers(names.indexOf(StoredSchema.DISCARDS));
                if (names.contains(StoredSchema.WEIGHT)) {
                    Arrays.stream(batch.numbers(names.indexOf(StoredSchema.WEIGHT)))
                            .forEach(weightsRead);
                }
                List<String> failures = batch.texts(names.indexOf(StoredSchema.FAILURE));
                double[][] values = schema.columns().stream()
                        .map(names::indexOf)
                        .map(batch::numbers)
                        .toArray(double[][]::new);
                for (int i = 0; i < rows.length; i++) {
                    table.restore(new TableStore.Row(
                            (int) rows[i], Vectors.row(values, i), (int) discards[i], failures.get(i)));
                    saved.set(table.numbers().positionOf((int) rows[i]));
                }
            }
            if (finished && !reader.whole()) {
                throw reader.damaged(null);
            }
            journalLength = finished ? 0 : reader.intact();
        }
    }

    /** Appends the rows that have finished since the last call, and waits until the device has them. */
    synchronized void flush() {
        int[] positions = buffer.recordedExcept(saved);
        if (positions.length == 0) {
            return;
        }
        try {
            if (channel == null) {
                channel = FileChannel.open(journal, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            }
            // Whatever a crash or a full disk left after the last whole batch is cut off.
            channel.truncate(journalLength).position(journalLength);
            OutputStream out = Channels.newOutputStream(channel);
            ArrowWriter writer = new ArrowWriter(out, columns(false), schema.metadata());
            if (journalLength == 0) {
                writer.startStream();
            }
            write(writer, positions, null);
            channel.force(false);
            journalLength = channel.position();
        } catch (IOException e) {
            throw Disk.unwritable(journal, e);
        }
        Arrays.stream(positions).forEach(saved::set);
    }

    /** Writes the finished table, unless the stored one is as long, and runs {@code export} before the journal goes. */
    synchronized void finish(double @Nullable [] weights, int priorRows, Runnable export) {
        if (rowsInFile > 0 && weightsInFile.length > 0 != (weights != null)) {
            throw new InputException(
                    shownAs + ": this holds other simulations (rows " + (weights == null ? "with" : "without")
                            + " importance weights, from another sampler). Choose another --out, or remove it.");
        }
        int rows = weights == null ? buffer.firstGap(0) : weights.length;
        if (rows > rowsInFile || !Files.exists(file)) {
            Disk.write(file, out -> {
                ArrowWriter writer = new ArrowWriter(
                        out,
                        columns(weights != null),
                        schema.withPriorRows(priorRows).metadata());
                writer.startFile();
                write(writer, Vectors.range(rows), weights);
                writer.endFile();
            });
            rowsInFile = rows;
        }
        export.run();
        boolean journalHasMore = saved.length() > rowsInFile;
        saved.set(0, rowsInFile);
        closeJournal();
        if (!journalHasMore) {
            Disk.delete(journal);
        }
    }

    /** Forgets a run in which nothing succeeded, so that the mended model can use the same output. */
    synchronized void abandon() {
        closeJournal();
        if (rowsInFile == 0) {
            Disk.delete(journal);
        }
        saved.set(0, buffer.capacity());
    }

    private List<ArrowWriter.Column> columns(boolean weighted) {
        List<ArrowWriter.Column> columns =
                new ArrayList<>(List.of(new ArrowWriter.Column(StoredSchema.ROW, ArrowWriter.Kind.INT64)));
        schema.columns().forEach(name -> columns.add(new ArrowWriter.Column(name, ArrowWriter.Kind.FLOAT64)));
        if (weighted) {
            columns.add(new ArrowWriter.Column(StoredSchema.WEIGHT, ArrowWriter.Kind.FLOAT64));
        }
        columns.add(new ArrowWriter.Column(StoredSchema.DISCARDS, ArrowWriter.Kind.INT64));
        columns.add(new ArrowWriter.Column(StoredSchema.FAILURE, ArrowWriter.Kind.TEXT));
        return columns;
    }

    private void write(ArrowWriter writer, int[] positions, double @Nullable [] weights) throws IOException {
        // Arrays stay under half of the collector's smallest region, so a reader's heap does not fragment.
        int step = Math.max(1, Math.min(1 << 15, BATCH_VALUES / buffer.columns.length));
        for (int from = 0; from < positions.length; from += step) {
            int[] batch = Arrays.copyOfRange(positions, from, Math.min(positions.length, from + step));
            List<double[]> numbers = new ArrayList<>();
            numbers.add(Arrays.stream(batch).mapToDouble(table.numbers()::at).toArray());
            numbers.addAll(List.of(Vectors.gather(buffer.columns, batch)));
            if (weights != null) {
                numbers.add(Vectors.gather(weights, batch));
            }
            numbers.add(
                    Arrays.stream(batch).mapToDouble(i -> buffer.discards[i]).toArray());
            writer.batch(
                    numbers.toArray(double[][]::new),
                    Arrays.stream(batch).mapToObj(buffer::failure).toList());
        }
    }

    private void closeJournal() {
        try {
            if (channel != null) {
                channel.close();
            }
            channel = null;
        } catch (IOException e) {
            throw Disk.unwritable(journal, e);
        }
    }

    @Override
    public synchronized void close() {
        try {
            flush();
        } finally {
            closeJournal();
        }
    }
}

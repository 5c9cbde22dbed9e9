package org.approxbayes.tables.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.OutputLock;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.table.Origin;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.CsvWriter;
import org.jspecify.annotations.Nullable;

/**
 * A table from the prior that is too long to hold. It is filled one stretch at a time, and has the same files, with the same bytes,
 * as one that is held whole. Either can go on from what the other left.
 */
public final class LongTable implements AutoCloseable {
    /** Enough that waiting for a stretch's last row, and for the disk, costs little. */
    private static final int MOST_ROWS = 1 << 19;

    /** A stretch takes this small a part of the room, since any of its rows may also hold the text of a failure. */
    private static final int SHARE = 4;

    /** A stored batch, and the first and the last position of its rows. */
    private record Place(StoredFile file, long start, int first, int last) {}

    private final TableOutput output;
    private final StoredSchema schema;
    private final RowNumbers numbers;
    private final int stretchRows;
    private final OutputLock lock;
    private final List<StoredFile> open = new ArrayList<>();
    private final List<Place> places = new ArrayList<>();
    private final BitSet saved = new BitSet();
    private JournalFile journal;
    private @Nullable GrowingTable stretch;
    private Origin.Simulated origin;
    private int rowsInFile;
    private int rowsInJournal;
    private int journalEnd;

    /** Finds what is stored. */
    public LongTable(Path file, StoredSchema schema, RowNumbers numbers, Room room) {
        this.output = new TableOutput(file);
        this.schema = schema;
        this.numbers = numbers;
        int step = RowWriter.batchRows(schema.columns().size());
        this.stretchRows = step
                * Math.max(1, Math.min(MOST_ROWS, room.rows(schema.columns().size()) / SHARE) / step);
        this.journal = new JournalFile(output.journal(), schema, 0);
        this.origin = Origin.Simulated.none(schema.provenance());
        this.lock = OutputLock.on(file);
        try {
            output.prepare(schema.provenance());
            indexFile();
            indexJournal();
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    /** Whether a table has, or the files under its name have, more than {@code most} rows. */
    public static boolean isLonger(int most, @Nullable Path file, int columns, int rows) {
        long bytes = Stream.ofNullable(file)
                .map(TableOutput::new)
                .flatMap(own -> Stream.of(own.store(), own.journal()))
                .mapToLong(path -> path.toFile().length())
                .max()
                .orElse(0);
        return Math.max(rows, bytes / (Double.BYTES * (columns + 2L) + Integer.BYTES)) > most;
    }

    private StoredFile opened(boolean finished) {
        open.add(new StoredFile(output, finished, schema));
        return open.get(open.size() - 1);
    }

    private void indexFile() {
        places.clear();
        rowsInFile = 0;
        if (Files.exists(output.store())) {
            StoredFile stored = opened(true);
            if (stored.weighted()) {
                throw output.otherSampler(true);
            }
            stored.forEach((batch, start) -> {
                places.add(new Place(stored, start, rowsInFile, rowsInFile + batch.rows() - 1));
                rowsInFile += batch.rows();
            });
        }
    }

    private void indexJournal() {
        if (Files.exists(output.journal())) {
            StoredFile stored = opened(false);
            journal = new JournalFile(output.journal(), schema, stored.forEach((batch, start) -> {
                int[] positions = Arrays.stream(stored.rows(batch))
                        .mapToInt(row -> numbers.positionOf((int) row))
                        .toArray();
                IntSummaryStatistics span = Arrays.stream(positions).summaryStatistics();
                places.add(new Place(stored, start, span.getMin(), span.getMax()));
                rowsInJournal += (int) Arrays.stream(positions)
                        .filter(at -> at >= rowsInFile && at < numbers.count())
                        .count();
                journalEnd = Math.max(journalEnd, span.getMax() + 1);
            }));
        }
    }

    /** How many of the wanted rows are stored. */
    public int stored() {
        return Math.min(rowsInFile, numbers.count()) + rowsInJournal;
    }

    /** Whether more than those are stored. */
    public boolean longer() {
        return Math.max(rowsInFile, journalEnd) > numbers.count();
    }

    private GrowingTable load(int from, BitSet restored) {
        GrowingTable table = new GrowingTable(schema, numbers.stretch(from, stretchRows), output.file());
        for (Place place : places) {
            if (place.last() >= from && place.first() - from < stretchRows) {
                place.file().restore(place.file().at(place.start()), table, table::covers, restored);
            }
        }
        return table;
    }

    private IntStream starts() {
        return IntStream.range(0, (int) ((numbers.count() + (stretchRows - 1L)) / stretchRows))
                .map(k -> k * stretchRows);
    }

    /**
     * Has {@code filler} complete each stretch in turn, and writes the table unless the stored one is as long.
     *
     * @param filler is also run on a stretch that is stored whole
     * @param check throws, after the last stretch, if the rows are not worth a table
     */
    public Origin.Simulated fill(Consumer<GrowingTable> filler, Runnable check) {

        if (numbers.count() <= rowsInFile && Files.exists(output.store())) {
            starts().forEach(from -> complete(from, filler));
            return origin;
        }
        Disk.write(output.store(), out -> {
            RowWriter writer = new RowWriter(out, schema, false);
            writer.arrow.startFile();
            for (int from : starts().toArray()) {
                GrowingTable table = complete(from, filler);
                writer.write(table, Vectors.range(table.rows()), null);
            }
            check.run();
            writer.arrow.endFile();
        });
        indexFile();
        return origin;
    }

    private GrowingTable complete(int from, Consumer<GrowingTable> filler) {
        BitSet restored = new BitSet();
        GrowingTable table = load(from, restored);
        begin(table, restored);
        filler.accept(table);
        begin(null, restored);
        Origin.Simulated own = table.origin();
        origin = origin.and(own.discarded(), own.failed(), own.firstFailures());
        return table;
    }

    private synchronized void begin(@Nullable GrowingTable next, BitSet restored) {
        save();
        stretch = next;
        saved.clear();
        saved.or(restored);
    }

    /** Saves what is new, from any thread. */
    public synchronized void save() {
        if (stretch != null) {
            journal.append(stretch, saved);
        }
    }

    /** Once it is filled: writes the CSV if one was asked for, and the list of failures if there are any. Returns that list. */
    public Optional<Path> finish(Workers workers) {
        if (output.csv()) {
            output.export(
                    out -> {
                        out.write(CsvWriter.line(schema.columns()).getBytes(UTF_8));
                        for (int from : starts().toArray()) {
                            RowBuffer rows = load(from, new BitSet()).buffer();
                            CsvWriter.rows(rows.columns, rows.capacity(), workers)
                                    .writeTo(out);
                        }
                    },
                    false);
        }
        Optional<Path> list = origin.failed() > 0
                ? Optional.of(output.listFailures(
                        starts().mapToObj(from -> load(from, new BitSet())).iterator()))
                : Optional.empty();
        if (journalEnd <= rowsInFile) {
            journal.delete();
        }
        return list;
    }

    /** The Arrow file, which for a CSV is hidden. */
    public Path file() {
        return output.store();
    }

    /** Forgets a run in which nothing succeeded, so that the mended model can use the same output. */
    public synchronized void abandon() {
        stretch = null;
        if (rowsInFile == 0) {
            journal.delete();
        }
    }

    @Override
    public synchronized void close() {
        try (lock) {
            save();
        } finally {
            journal.close();
            open.forEach(StoredFile::close);
        }
    }
}

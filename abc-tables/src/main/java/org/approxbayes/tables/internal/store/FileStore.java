package org.approxbayes.tables.internal.store;

import jakarta.inject.Inject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.approxbayes.api.InputException;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.core.stage.TableStore;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.OutputLock;
import org.approxbayes.tables.internal.arrow.ArrowReader;
import org.approxbayes.tables.internal.table.Provenance;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.CsvWriter;

/** The default store: an Arrow file with a journal, a CSV export of it if asked for, and a list of the failures. */
public final class FileStore implements TableStore {
    private final ProgressListener listener;
    private final Workers workers;

    @Inject
    public FileStore(ProgressListener listener, Workers workers) {
        this.listener = listener;
        this.workers = workers;
    }

    /** Of the table or the journal under an output name. Empty if there is none, or none that can be read, which {@link #open} reports. */
    public static Optional<Provenance> storedProvenance(Path file) {
        TableOutput output = new TableOutput(file);
        Path source = Files.exists(output.store()) ? output.store() : output.journal();
        if (!Files.exists(source)) {
            return Optional.empty();
        }
        try (ArrowReader reader = new ArrowReader(source)) {
            return StoredSchema.of(source, reader.metadata()).map(StoredSchema::provenance);
        } catch (InputException e) {
            return Optional.empty();
        }
    }

    /** The notice that a {@code list} has the failures. */
    public static String failures(int failed, String list) {
        return Numbers.grouped(failed) + " simulations failed; " + list
                + " lists them. To see one again, add --replay ROW.";
    }

    @Override
    public Journal open(Contents contents) {
        if (contents.file().isEmpty()) {
            return () -> {};
        }
        GrowingTable table = (GrowingTable) contents;
        TableOutput output = new TableOutput(contents.file().get());
        OutputLock lock = OutputLock.on(output.file());
        try {
            output.prepare(table.schema().provenance());
            ArrowJournal journal = new ArrowJournal(output, table);
            double[] weights = journal.weightsInFile();
            if (weights.length > 0 && table.numbers().count() > weights.length) {
                output.requireUnchanged(exported(table, weights, weights.length), journal.interrupted());
            }
            return new OpenFiles(table, output, journal, lock);
        } catch (RuntimeException | Error e) {
            lock.close();
            throw e;
        }
    }

    private Disk.Content exported(GrowingTable table, double[] weights, int rows) {
        List<String> names = new ArrayList<>(table.columns());
        List<double[]> columns = new ArrayList<>(List.of(table.buffer().columns));
        if (weights.length > 0) {
            names.add(StoredSchema.WEIGHT);
            columns.add(weights);
        }
        return CsvWriter.columns(names, columns.toArray(double[][]::new), rows, workers);
    }

    private final class OpenFiles implements Journal {
        private final GrowingTable table;
        private final TableOutput output;
        private final ArrowJournal journal;
        private final OutputLock lock;

        OpenFiles(GrowingTable table, TableOutput output, ArrowJournal journal, OutputLock lock) {
            this.table = table;
            this.output = output;
            this.journal = journal;
            this.lock = lock;
        }

        @Override
        public void save() {
            journal.flush();
        }

        @Override
        public void finish() {
            // A CSV's hidden table counts as abandoned only if it has no journal, so it needs one until the CSV is out.
            if (output.csv()) {
                journal.flush();
            }
            double[] weights = table.weights();
            journal.finish(weights.length == 0 ? null : weights, table.schema().priorRows(), () -> {
                if (output.csv()) {
                    output.export(exported(table, weights, table.rows()), weights.length > 0);
                }
            });
            int failed = table.buffer().failures.size();
            if (failed > 0) {
                listener.notice(failures(
                        failed, output.listFailures(List.of(table).iterator()).toString()));
            }
        }

        @Override
        public void abandon() {
            journal.abandon();
        }

        @Override
        public void close() {
            try (lock) {
                journal.close();
            }
        }
    }
}

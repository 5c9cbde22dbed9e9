package org.approxbayes.tables.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.stage.TableStore;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.arrow.ArrowBatch;
import org.approxbayes.tables.internal.arrow.ArrowReader;
import org.approxbayes.tables.internal.table.StoredSchema;

/** A finished table or a journal, open to give back its rows. */
final class StoredFile implements AutoCloseable {
    private final ArrowReader reader;
    private final boolean finished;
    private final StoredSchema schema;
    private final List<String> names;

    /** Refuses a file that holds other simulations than those of the {@code schema}. */
    StoredFile(TableOutput output, boolean finished, StoredSchema schema) {
        Path source = finished ? output.store() : output.journal();
        InputException foreign = new InputException(
                source + ": this exists and is not a table that abc wrote. Choose another --out, or remove it.");
        if (finished && !ArrowReader.recognises(source)) {
            throw foreign;
        }
        this.finished = finished;
        this.schema = schema;
        reader = new ArrowReader(source);
        names = reader.names();
        try {
            if (names.isEmpty() && finished) {
                throw reader.damaged(null);
            }
            Optional<String> difference = names.isEmpty()
                    ? Optional.empty()
                    : StoredSchema.of(source, reader.metadata())
                            .orElseThrow(() -> foreign)
                            .provenance()
                            .difference(schema.provenance());
            if (difference.isPresent()) {
                String blocking = Stream.of(output.file(), output.journal())
                        .filter(Files::exists)
                        .map(Path::toString)
                        .collect(Collectors.joining(" and "));
                throw new InputException(output.file() + ": this holds other simulations (" + difference.get()
                        + "). Choose another --out, or remove " + blocking + ".");
            }
        } catch (InputException e) {
            reader.close();
            throw e;
        }
    }

    /** Goes through all batches once, each with where it starts. Returns the length of what is sound. */
    long forEach(ObjLongConsumer<ArrowBatch> action) {
        if (names.isEmpty()) {
            return 0;
        }
        long start = reader.intact();
        for (ArrowBatch batch = reader.next(); batch != null; batch = reader.next()) {
            action.accept(batch, start);
            start = reader.intact();
        }
        if (finished && !reader.whole()) {
            throw reader.damaged(null);
        }
        return reader.intact();
    }

    ArrowBatch at(long start) {
        reader.seek(start);
        return Optional.ofNullable(reader.next()).orElseThrow(() -> reader.damaged(null));
    }

    double[] rows(ArrowBatch batch) {
        return batch.numbers(names.indexOf(StoredSchema.ROW));
    }

    boolean weighted() {
        return names.contains(StoredSchema.WEIGHT);
    }

    /** Empty if it has none. */
    double[] weights(ArrowBatch batch) {
        return weighted() ? batch.numbers(names.indexOf(StoredSchema.WEIGHT)) : new double[0];
    }

    /** Gives the table the {@code wanted} rows, by their numbers, and notes their positions as {@code saved}. */
    void restore(ArrowBatch batch, GrowingTable table, IntPredicate wanted, BitSet saved) {
        double[] rows = rows(batch);
        double[] discards = batch.numbers(names.indexOf(StoredSchema.DISCARDS));
        int failure = names.indexOf(StoredSchema.FAILURE);
        List<String> failures = batch.blank(failure) ? Collections.nCopies(rows.length, "") : batch.texts(failure);
        double[][] values = schema.columns().stream()
                .map(names::indexOf)
                .map(batch::numbers)
                .toArray(double[][]::new);
        for (int i = 0; i < rows.length; i++) {
            if (wanted.test((int) rows[i])) {
                table.restore(
                        new TableStore.Row((int) rows[i], Vectors.row(values, i), (int) discards[i], failures.get(i)));
                saved.set(table.numbers().positionOf((int) rows[i]));
            }
        }
    }

    @Override
    public void close() {
        reader.close();
    }
}

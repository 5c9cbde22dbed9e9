package org.approxbayes.tables.internal.store;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.arrow.ArrowWriter;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.jspecify.annotations.Nullable;

/** Writes simulated rows in the layout of a stored table. */
final class RowWriter {
    /** 8 MB, which bounds what a reader or a writer holds of a wide table. */
    private static final int BATCH_VALUES = 1 << 20;

    final ArrowWriter arrow;

    RowWriter(OutputStream out, StoredSchema schema, boolean weighted) {
        List<ArrowWriter.Column> columns =
                new ArrayList<>(List.of(new ArrowWriter.Column(StoredSchema.ROW, ArrowWriter.Kind.INT64)));
        schema.columns().forEach(name -> columns.add(new ArrowWriter.Column(name, ArrowWriter.Kind.FLOAT64)));
        if (weighted) {
            columns.add(new ArrowWriter.Column(StoredSchema.WEIGHT, ArrowWriter.Kind.FLOAT64));
        }
        columns.add(new ArrowWriter.Column(StoredSchema.DISCARDS, ArrowWriter.Kind.INT64));
        columns.add(new ArrowWriter.Column(StoredSchema.FAILURE, ArrowWriter.Kind.TEXT));
        arrow = new ArrowWriter(out, columns, schema.metadata());
    }

    /** Arrays stay under half of the collector's smallest region, so a reader's heap does not fragment. */
    static int batchRows(int columns) {
        return Math.max(1, Math.min(1 << 15, BATCH_VALUES / columns));
    }

    void write(GrowingTable table, int[] positions, double @Nullable [] weights) throws IOException {
        RowBuffer buffer = table.buffer();
        int step = batchRows(buffer.columns.length);
        for (int from = 0; from < positions.length; from += step) {
            int[] batch = Arrays.copyOfRange(positions, from, Math.min(positions.length, from + step));
            double[] numbers = new double[batch.length];
            double[] discards = new double[batch.length];
            for (int i = 0; i < batch.length; i++) {
                numbers[i] = table.numbers().at(batch[i]);
                discards[i] = buffer.discards[batch[i]];
            }
            List<double[]> columns = new ArrayList<>(List.of(numbers));
            columns.addAll(List.of(Vectors.gather(buffer.columns, batch)));
            if (weights != null) {
                columns.add(Vectors.gather(weights, batch));
            }
            columns.add(discards);
            arrow.batch(
                    columns.toArray(double[][]::new),
                    buffer.failures.isEmpty()
                            ? Collections.nCopies(batch.length, "")
                            : Arrays.stream(batch).mapToObj(buffer::failure).toList());
        }
    }
}

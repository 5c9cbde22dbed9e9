package org.approxbayes.tables.internal.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.io.Hashes;
import org.approxbayes.tables.internal.arrow.ArrowBatch;
import org.approxbayes.tables.internal.arrow.ArrowReader;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.DecimalMark;
import org.approxbayes.tables.internal.text.Labels;
import org.approxbayes.tables.internal.text.TextTable;

/** One file of a reference table, in either format. */
interface Shard extends AutoCloseable {
    static Shard open(Path file, Collection<String> hints, DecimalMark mark) {
        return ArrowReader.recognises(file) ? new Arrow(file) : new Text(new TextTable(file, hints, mark));
    }

    List<String> names();

    boolean looksNumeric(String name);

    default Optional<StoredSchema> schema() {
        return Optional.empty();
    }

    /** See {@link TextTable#read}. */
    List<double[][]> read(List<String> wanted, Map<Integer, Labels> labels, Workers workers, List<Warning> warnings);

    /** Valid after {@link #read}. */
    String hash();

    @Override
    void close();

    /** A text file. */
    record Text(TextTable table) implements Shard {
        @Override
        public List<String> names() {
            return table.names();
        }

        @Override
        public boolean looksNumeric(String name) {
            return table.looksNumeric(name);
        }

        @Override
        public List<double[][]> read(
                List<String> wanted, Map<Integer, Labels> labels, Workers workers, List<Warning> warnings) {
            List<double[][]> pieces = table.read(wanted, labels, workers);
            warnings.addAll(table.warnings());
            return pieces;
        }

        @Override
        public String hash() {
            return table.hash();
        }

        @Override
        public void close() {
            table.close();
        }
    }

    /** An Arrow file or stream. */
    final class Arrow implements Shard {
        private final Path file;
        private final ArrowReader reader;

        Arrow(Path file) {
            this.file = file;
            this.reader = new ArrowReader(file);
            if (reader.names().isEmpty()) {
                reader.close();
                throw reader.damaged(null);
            }
        }

        @Override
        public List<String> names() {
            return reader.names();
        }

        @Override
        public boolean looksNumeric(String name) {
            return reader.isNumeric(names().indexOf(name));
        }

        @Override
        public Optional<StoredSchema> schema() {
            return StoredSchema.of(file, reader.metadata());
        }

        @Override
        public List<double[][]> read(
                List<String> wanted, Map<Integer, Labels> labels, Workers workers, List<Warning> warnings) {
            int[] positions = wanted.stream().mapToInt(names()::indexOf).toArray();
            List<double[][]> pieces = new ArrayList<>();
            for (ArrowBatch batch = reader.next(); batch != null; batch = reader.next()) {
                double[][] piece = new double[positions.length][];
                for (int j = 0; j < piece.length; j++) {
                    Labels text = labels.get(j);
                    piece[j] = text == null ? batch.numbers(positions[j]) : codes(batch, positions[j], text);
                }
                pieces.add(piece);
            }
            if (!reader.whole()) {
                if (!file.toString().endsWith(".partial")
                        || schema().filter(s -> s.provenance().observation().isEmpty())
                                .isEmpty()) {
                    throw reader.damaged(null);
                }
                warnings.add(
                        new Warning(
                                "unfinished-table",
                                file
                                        + " is from an unfinished run, so slow simulations may be missing. Repeat that run's command to finish it."));
            }
            return pieces;
        }

        private static double[] codes(ArrowBatch batch, int position, Labels labels) {
            try {
                return batch.texts(position).stream().mapToDouble(labels::code).toArray();
            } catch (InputException e) {
                if (!labels.incidental()) {
                    throw e;
                }
                return Vectors.filled(batch.rows(), Double.NaN);
            }
        }

        @Override
        public String hash() {
            return Hashes.of(file);
        }

        @Override
        public void close() {
            reader.close();
        }
    }
}

package org.approxbayes.tables.internal.file;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.io.Hashes;
import org.approxbayes.tables.internal.arrow.ArrowReader;
import org.approxbayes.tables.internal.batch.BatchReader;
import org.approxbayes.tables.internal.batch.ColumnBatch;
import org.approxbayes.tables.internal.batch.Pieces;
import org.approxbayes.tables.internal.diyabc.DiyabcReader;
import org.approxbayes.tables.internal.numpy.NumpyReader;
import org.approxbayes.tables.internal.table.Placeholders;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.Labels;

/** A file in a binary format. As it is, this serves a format that has nothing but its columns. */
class BinaryShard implements Shard {
    final Path file;
    private final BatchReader reader;
    private final List<String> names;
    private final boolean unnamed;
    /** Those of the last batch that have not been handed out. */
    private final Deque<ColumnBatch> slices = new ArrayDeque<>();

    private final FutureTask<String> hash;
    private boolean ended;

    private BinaryShard(Path file, BatchReader reader, String prefix) {
        this.file = file;
        this.reader = reader;
        this.hash = new FutureTask<>(() -> Hashes.of(file));
        List<String> given = reader.names();
        unnamed = given.stream().allMatch(String::isEmpty);
        names = unnamed ? Placeholders.of(prefix, given.size()) : given;
    }

    /** Empty if the file is in none of the formats. */
    static Optional<BinaryShard> open(Path file, String prefix) {
        if (ArrowReader.recognises(file)) {
            return Optional.of(new Arrow(file, new ArrowReader(file), prefix));
        }
        if (NumpyReader.recognises(file)) {
            return Optional.of(new BinaryShard(file, new NumpyReader(file), prefix));
        }
        return DiyabcReader.recognises(file) ? Optional.of(new Diyabc(file, new DiyabcReader(file))) : Optional.empty();
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public boolean unnamed() {
        return unnamed;
    }

    /** As in text, a column that starts with nothing but missing values is not taken for one of numbers. */
    @Override
    public double numericShare(String name) {
        int column = names.indexOf(name);
        return reader.isNumeric(column)
                        && first().map(batch -> batch.rows() == 0
                                        || Arrays.stream(batch.numbers(column)).anyMatch(Double::isFinite))
                                .orElse(true)
                ? 1
                : 0;
    }

    /** The first rows that are still to be read. */
    private Optional<ColumnBatch> first() {
        if (slices.isEmpty() && !ended) {
            ColumnBatch batch = reader.next();
            ended = batch == null;
            slices.addAll(batch == null ? List.of() : batch.slices());
        }
        return Optional.ofNullable(slices.peek());
    }

    @Override
    public Pieces read(List<String> wanted, Map<Integer, Labels> labels, Workers workers, List<Warning> warnings) {
        int[] positions = wanted.stream().mapToInt(names::indexOf).toArray();
        return () -> {
            List<Pieces.Piece> pieces = new ArrayList<>();
            while (pieces.size() < Pieces.atOnce(workers) && first().isPresent()) {
                ColumnBatch batch = slices.remove();
                pieces.add(
                        reader.batchesLast()
                                ? new Pieces.Piece(batch.rows(), () -> columns(batch, positions, labels))
                                : Pieces.Piece.of(columns(batch, positions, labels)));
            }
            if (pieces.isEmpty()) {
                shortfall().ifPresent(warnings::add);
            }
            return pieces;
        };
    }

    private static double[][] columns(ColumnBatch batch, int[] positions, Map<Integer, Labels> labels) {
        double[][] columns = new double[positions.length][];
        for (int j = 0; j < columns.length; j++) {
            Labels text = labels.get(j);
            columns[j] = text == null ? batch.numbers(positions[j]) : codes(batch, positions[j], text);
        }
        return columns;
    }

    /** Asked when no more can be read. It throws if what was read is not to be used. */
    Optional<Warning> shortfall() {
        return Optional.empty();
    }

    private static double[] codes(ColumnBatch batch, int position, Labels labels) {
        try {
            return batch.blank(position)
                    ? Vectors.filled(batch.rows(), Double.NaN)
                    : batch.texts(position).stream().mapToDouble(labels::code).toArray();
        } catch (InputException e) {
            if (!labels.incidental()) {
                throw e;
            }
            return Vectors.filled(batch.rows(), Double.NaN);
        }
    }

    @Override
    public void expectHash(boolean expected, Workers workers) {
        if (expected && workers.threads() > 1) {
            Workers.start("abc-hash", hash);
        }
    }

    @Override
    public String hash() {
        return Memo.result(hash);
    }

    @Override
    public void close() {
        hash.cancel(true);
        reader.close();
    }

    private static final class Arrow extends BinaryShard {
        private final ArrowReader arrow;

        Arrow(Path file, ArrowReader arrow, String prefix) {
            super(file, arrow, prefix);
            this.arrow = arrow;
            if (!arrow.hasSchema()) {
                arrow.close();
                throw arrow.damaged(null);
            }
        }

        @Override
        public Optional<StoredSchema> schema() {
            return StoredSchema.of(file, arrow.metadata());
        }

        @Override
        Optional<Warning> shortfall() {
            if (arrow.whole()) {
                return Optional.empty();
            }
            if (!file.toString().endsWith(".partial")
                    || schema().filter(s -> s.provenance().observation().isEmpty())
                            .isEmpty()) {
                throw arrow.damaged(null);
            }
            return Optional.of(
                    new Warning(
                            "unfinished-table",
                            file
                                    + " is from an unfinished run, so slow simulations may be missing. Repeat that run's command to finish it."));
        }
    }

    private static final class Diyabc extends BinaryShard {
        private final DiyabcReader diyabc;

        Diyabc(Path file, DiyabcReader diyabc) {
            super(file, diyabc, "");
            this.diyabc = diyabc;
        }

        @Override
        public Optional<Roles> roles() {
            return Optional.of(new Roles(diyabc.parameters(), diyabc.statistics(), DiyabcReader.SCENARIO));
        }

        @Override
        Optional<Warning> shortfall() {
            return diyabc.rowsLeft() == 0
                    ? Optional.empty()
                    : Optional.of(new Warning(
                            "truncated-row",
                            file + " ends " + Numbers.grouped(diyabc.rowsLeft())
                                    + " rows early, as a killed job or copy leaves it; its whole rows were read."));
        }

        /** The header decides what the numbers mean. */
        @Override
        public String hash() {
            return Hashes.of(super.hash() + Hashes.of(diyabc.headerFile()));
        }
    }
}

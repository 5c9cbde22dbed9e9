package org.approxbayes.tables.internal.file;

import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.io.Hashes;
import org.approxbayes.tables.internal.batch.Pieces;
import org.approxbayes.tables.internal.table.DuplicateRows;
import org.approxbayes.tables.internal.table.Origin;
import org.approxbayes.tables.internal.table.Provenance;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.Labels;
import org.jspecify.annotations.Nullable;

/** Several files read as one table, their columns matched by name. */
final class Shards implements AutoCloseable {
    private final List<TablePath> paths;
    private final List<Path> files;
    private final Shard.Dialect dialect;
    private final Shard first;
    private final int firstIndex;

    final List<Warning> warnings = new ArrayList<>();
    final List<Origin.InputFile> inputs = new ArrayList<>();
    /** Each file that was read. */
    final List<Span> spans = new ArrayList<>();
    /** Whether all files are pieces of one table that we wrote. */
    boolean oneTable = true;

    private final Map<String, Path> starts = new HashMap<>();
    private long rowsRead;

    /** A file's part of the rows. {@code provenance} is null unless we wrote it. */
    record Span(TablePath path, @Nullable Provenance provenance, int rows) {
        Path file() {
            return path.file();
        }
    }

    Shards(List<TablePath> given, Shard.Dialect dialect) {
        this.paths = given;
        this.files = paths.stream().map(TablePath::file).toList();
        this.dialect = dialect;
        int index = 0;
        Shard shard = open(files.get(0));
        while (shard.names().isEmpty()) {
            shard.close();
            if (index + 1 == files.size()) {
                throw new InputException(files.get(0) + ": the file is empty. Give a table with a header and rows.");
            }
            warnings.add(empty(files.get(index)));
            shard = open(files.get(++index));
        }
        first = shard;
        firstIndex = index;
    }

    Shard open(Path file) {
        if (!Files.exists(file) && Files.exists(Path.of(file + ".partial"))) {
            throw new InputException(file + ": this table is unfinished. Repeat the command that writes it, or read "
                    + file + ".partial as it is.");
        }
        return Shard.open(file, dialect);
    }

    private static Warning empty(Path file) {
        return new Warning("empty-shard", file + " is empty and was left out.");
    }

    Shard first() {
        return first;
    }

    /** Whether the user gave just one file, folder or pattern. */
    boolean oneSource() {
        return paths.stream().map(TablePath::source).distinct().count() == 1;
    }

    /** The first file's spelling of a column. */
    String resolve(String name) {
        return resolve(first, files.get(firstIndex), name);
    }

    private static String resolve(Shard shard, Path file, String name) {
        try {
            return Names.resolve(
                    shard.names().stream()
                            .filter(known -> !known.isEmpty() || name.isEmpty())
                            .toList(),
                    name,
                    "column");
        } catch (InputException e) {
            throw (shard.unnamed()
                            ? new InputException(
                                    e.getMessage() + " The file has no header, so its columns are numbered.", e)
                            : e)
                    .at(file.toString());
        }
    }

    /** Whether they can be read again, as a pipe cannot. */
    boolean lasting() {
        return files.stream().allMatch(Files::isRegularFile);
    }

    /**
     * Whole columns; empty if they have more than {@code mostRows}. {@code sameModel} refuses stored tables whose models or
     * settings differ.
     */
    Optional<double[][]> read(
            List<String> wanted, Map<Integer, Labels> labels, boolean sameModel, long mostRows, Workers workers) {
        List<double[][]> pieces = new ArrayList<>();
        long total = 0;
        for (int i = firstIndex; i < files.size(); i++) {
            try (Shard shard = i == firstIndex ? first : open(files.get(i))) {
                if (!admits(shard, i, sameModel)) {
                    continue;
                }
                shard.expectHash(true, workers);
                Pieces read = pieces(shard, files.get(i), wanted, labels, workers, warnings);
                int firstPiece = pieces.size();
                long rows = 0;
                for (List<Pieces.Piece> next = read.next(); !next.isEmpty(); next = read.next()) {
                    List<Pieces.Piece> some = next;
                    rows += some.stream().mapToLong(Pieces.Piece::rows).sum();
                    if (total + rows > mostRows) {
                        return Optional.empty();
                    }
                    pieces.addAll(
                            workers.map(some.size(), k -> some.get(k).columns().get()));
                }
                total += rows;
                note(
                        new Span(
                                paths.get(i),
                                shard.schema().map(StoredSchema::provenance).orElse(null),
                                0),
                        new Contents(
                                rows, shard.hash(), firstPiece < pieces.size() ? start(pieces.get(firstPiece)) : ""));
            }
        }
        return Optional.of(joined(pieces, wanted.size()));
    }

    /** Looks only at the headers. Gives the files that are not empty, for the caller to read and to {@link #note}. */
    List<Span> survey(boolean sameModel) {
        List<Span> found = new ArrayList<>();
        for (int i = firstIndex; i < files.size(); i++) {
            try (Shard shard = open(files.get(i))) {
                if (admits(shard, i, sameModel)) {
                    found.add(new Span(
                            paths.get(i),
                            shard.schema().map(StoredSchema::provenance).orElse(null),
                            0));
                }
            }
        }
        return found;
    }

    /** False for an empty file. Refuses one that does not go with the first. */
    private boolean admits(Shard shard, int index, boolean sameModel) {
        Path file = files.get(index);
        if (shard.names().isEmpty()) {
            warnings.add(empty(file));
            return false;
        }
        if (shard.unnamed()
                && first.unnamed()
                && shard.names().size() != first.names().size()) {
            throw new InputException(
                    file + ": this has " + shard.names().size() + " columns but " + files.get(firstIndex) + " has "
                            + first.names().size() + ", and neither has a header to match them by. Add headers.");
        }
        if (shard.names().contains(StoredSchema.WEIGHT) != first.names().contains(StoredSchema.WEIGHT)) {
            throw new InputException(
                    file
                            + ": only some of the tables have importance weights, so they cannot be joined. Infer from each on its own.");
        }
        Optional<StoredSchema> schema = first.schema();
        Optional<StoredSchema> own = shard.schema();
        oneTable &= own.isPresent()
                && schema.isPresent()
                && schema.get()
                        .provenance()
                        .difference(own.get().provenance(), "shard", Provenance.STATE)
                        .isEmpty();
        if (sameModel && schema.isPresent() && own.isPresent()) {
            compare(schema.get(), own.get(), file);
        }
        return true;
    }

    /** What reading a file shows. See {@link #start}. */
    record Contents(long rows, String hash, String start) implements Serializable {}

    /** Jobs that shared a seed start alike, which shows even when every column is discrete. Empty if the rows are too few. */
    static String start(double[][] piece) {
        int rows = 30;
        return piece[0].length < rows ? "" : Hashes.of(Arrays.deepToString(Vectors.gather(piece, Vectors.range(rows))));
    }

    /** Records a file that has been read. */
    void note(Span file, Contents contents) {
        rowsRead += contents.rows();
        if (rowsRead > Integer.MAX_VALUE - 8) {
            throw new InputException(files.get(0) + ": the files hold more than 2 billion rows, the limit. Use fewer.");
        }
        Path twin = contents.start().isEmpty() ? null : starts.putIfAbsent(contents.start(), file.file());
        if (twin != null) {
            warnings.add(new Warning(
                    DuplicateRows.CODE,
                    file.file() + " starts with the same rows as " + twin + ". " + DuplicateRows.ADVICE));
        }
        inputs.add(new Origin.InputFile(file.file().toString(), contents.hash(), (int) contents.rows()));
        spans.add(new Span(file.path(), file.provenance(), (int) contents.rows()));
    }

    /** A text shard among Arrow ones lacks our bookkeeping columns, and any may lack an incidental one. They are then missing. */
    static Pieces pieces(
            Shard shard,
            Path file,
            List<String> wanted,
            Map<Integer, Labels> labels,
            Workers workers,
            List<Warning> warnings) {
        boolean ours = shard.schema().isPresent();
        int[] present = Vectors.where(
                wanted.size(),
                j -> (labels.containsKey(j) && labels.get(j).incidental())
                        ? Collections.frequency(shard.names(), wanted.get(j)) == 1
                        : ours
                                || !List.of(StoredSchema.ROW, StoredSchema.FAILURE)
                                        .contains(wanted.get(j)));
        Map<Integer, Labels> textual = new HashMap<>(labels);
        textual.keySet().removeIf(j -> Arrays.binarySearch(present, j) < 0);
        List<String> spelled = Arrays.stream(present)
                .mapToObj(j -> resolve(shard, file, wanted.get(j)))
                .toList();
        Pieces read = shard.read(
                spelled,
                textual.entrySet().stream()
                        .collect(Collectors.toMap(
                                text -> Arrays.binarySearch(present, text.getKey()), Map.Entry::getValue)),
                workers,
                warnings);
        UnaryOperator<double[][]> completed = piece -> {
            double[][] whole = new double[wanted.size()][];
            Arrays.setAll(
                    whole,
                    j -> Arrays.binarySearch(present, j) >= 0
                            ? piece[Arrays.binarySearch(present, j)]
                            : Vectors.filled(piece[0].length, Double.NaN));
            return whole;
        };
        return () -> read.next().stream().map(piece -> piece.map(completed)).toList();
    }

    private void compare(StoredSchema schema, StoredSchema other, Path file) {
        schema.provenance()
                .difference(
                        other.provenance(),
                        "shard",
                        "seed",
                        "code",
                        Provenance.FIELDS,
                        Provenance.FILES,
                        Provenance.STATE)
                .ifPresent(difference -> {
                    throw new InputException(file + ": this was not simulated as " + files.get(firstIndex) + " was ("
                            + difference + "). Infer from each on its own.");
                });
        schema.provenance()
                .difference(other.provenance(), "shard", "seed", Provenance.STATE)
                .ifPresent(difference -> warnings.add(new Warning(
                        "mixed-code",
                        file + " was simulated by other code than " + files.get(firstIndex) + " (" + difference
                                + "). Check that both are the same model.")));
    }

    /** Each piece's column is let go once copied, so the table is never in memory twice. */
    static double[][] joined(List<double[][]> pieces, int width) {
        int rows = pieces.stream().mapToInt(piece -> piece[0].length).sum();
        double[][] columns = new double[width][];
        double[] released = new double[0];
        for (int j = 0; j < width; j++) {
            columns[j] = new double[rows];
            int at = 0;
            for (double[][] piece : pieces) {
                System.arraycopy(piece[j], 0, columns[j], at, piece[j].length);
                at += piece[j].length;
                piece[j] = released;
            }
        }
        return columns;
    }

    @Override
    public void close() {
        first.close();
    }
}

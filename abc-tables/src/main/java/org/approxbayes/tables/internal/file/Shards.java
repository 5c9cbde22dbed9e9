package org.approxbayes.tables.internal.file;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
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
    boolean oneTable;

    /** A file's part of the rows. {@code provenance} is null unless we wrote it. */
    record Span(TablePath path, @Nullable Provenance provenance, int rows) {
        Path file() {
            return path.file();
        }
    }

    Shards(List<Path> given, Shard.Dialect dialect) {
        this.paths = TablePath.of(given);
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

    private Shard open(Path file) {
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

    /** Whole columns. {@code sameModel} refuses stored tables whose models or settings differ. */
    double[][] read(List<String> wanted, Map<Integer, Labels> labels, boolean sameModel, Workers workers) {
        List<double[][]> pieces = new ArrayList<>();
        Optional<StoredSchema> schema = first.schema();
        oneTable = schema.isPresent();
        Map<String, Path> starts = new HashMap<>();
        for (int i = firstIndex; i < files.size(); i++) {
            Path file = files.get(i);
            try (Shard shard = i == firstIndex ? first : open(file)) {
                if (shard.names().isEmpty()) {
                    warnings.add(empty(file));
                    continue;
                }
                if (shard.unnamed()
                        && first.unnamed()
                        && shard.names().size() != first.names().size()) {
                    throw new InputException(file + ": this has "
                            + shard.names().size() + " columns but " + files.get(firstIndex) + " has "
                            + first.names().size() + ", and neither has a header to match them by. Add headers.");
                }
                if (i > firstIndex
                        && shard.names().contains(StoredSchema.WEIGHT)
                                != first.names().contains(StoredSchema.WEIGHT)) {
                    throw new InputException(
                            file
                                    + ": only some of the tables have importance weights, so they cannot be joined. Infer from each on its own.");
                }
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
                List<double[][]> read = readOne(shard, file, wanted, labels, workers);
                int rows = read.stream().mapToInt(piece -> piece[0].length).sum();
                noteRepeatedStart(read, file, starts);
                pieces.addAll(read);
                inputs.add(new Origin.InputFile(file.toString(), shard.hash(), rows));
                spans.add(
                        new Span(paths.get(i), own.map(StoredSchema::provenance).orElse(null), rows));
            }
        }
        return joined(pieces, wanted.size());
    }

    /** A text shard among Arrow ones lacks our bookkeeping columns, and any may lack an incidental one. They are then missing. */
    private List<double[][]> readOne(
            Shard shard, Path file, List<String> wanted, Map<Integer, Labels> labels, Workers workers) {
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
        return shard
                .read(
                        spelled,
                        textual.entrySet().stream()
                                .collect(Collectors.toMap(
                                        text -> Arrays.binarySearch(present, text.getKey()), Map.Entry::getValue)),
                        workers,
                        warnings)
                .stream()
                .map(piece -> {
                    double[][] whole = new double[wanted.size()][];
                    Arrays.setAll(
                            whole,
                            j -> Arrays.binarySearch(present, j) >= 0
                                    ? piece[Arrays.binarySearch(present, j)]
                                    : Vectors.filled(piece[0].length, Double.NaN));
                    return whole;
                })
                .toList();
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

    /** Jobs that shared a seed start alike, which shows even when every column is discrete. */
    private void noteRepeatedStart(List<double[][]> pieces, Path file, Map<String, Path> starts) {
        int rows = 30;
        if (pieces.isEmpty() || pieces.get(0)[0].length < rows) {
            return;
        }
        Path twin = starts.putIfAbsent(Arrays.deepToString(Vectors.gather(pieces.get(0), Vectors.range(rows))), file);
        if (twin != null) {
            warnings.add(new Warning(
                    DuplicateRows.CODE, file + " starts with the same rows as " + twin + ". " + DuplicateRows.ADVICE));
        }
    }

    /** Each piece's column is let go once copied, so the table is never in memory twice. */
    private double[][] joined(List<double[][]> pieces, int width) {
        long rows = pieces.stream().mapToLong(piece -> piece[0].length).sum();
        if (rows > Integer.MAX_VALUE - 8) {
            throw new InputException(
                    files.get(0) + ": the files hold " + rows + " rows, over the limit of 2 billion. Use fewer.");
        }
        double[][] columns = new double[width][];
        double[] released = new double[0];
        for (int j = 0; j < width; j++) {
            columns[j] = new double[(int) rows];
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

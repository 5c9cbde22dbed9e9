package org.approxbayes.tables.internal.file;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Transformation;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.scan.Chunk;
import org.approxbayes.tables.internal.scan.Gatherer;
import org.approxbayes.tables.internal.table.RawColumns;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.DecimalMark;
import org.approxbayes.tables.internal.text.Labels;

/** A large table's files, open to be read in chunks on this machine. */
final class FileScan implements AutoCloseable {
    /**
     * All that a machine needs to read the table as any other does.
     *
     * @param parameterFiles one for each file, or none
     * @param models one for each file if the files are the models, or none
     * @param scenarios the columns that may show that scenarios are pooled
     *
     * @param ours whether abc wrote them all, so that they give the rows' numbers
     */
    record Layout(
            List<String> files,
            List<String> parameterFiles,
            List<String> hints,
            DecimalMark mark,
            TableFiles.Selection selection,
            List<String> models,
            List<String> scenarios,

            boolean ours,
            TableFiles.Limits limits)
            implements Serializable {
        /** With the columns that have turned out to be of use. */
        Layout settled(List<String> targets, List<String> statistics, List<String> otherScenarios) {
            return new Layout(
                    files,
                    parameterFiles,
                    hints,
                    mark,
                    new TableFiles.Selection(
                            new TableFiles.Chosen(targets, true),
                            new TableFiles.Chosen(statistics, true),
                            selection.weights(),
                            selection.modelColumn(),
                            selection.refinement()),
                    models,
                    otherScenarios,
                    ours,
                    limits);
        }
    }

    final Selected selected;
    private final Layout layout;
    private final TableFiles firstFiles;
    private final Function<String, Transformation> transformations;

    /** The columns that both kinds of file have, and that must agree. */
    private final List<String> shared;

    private final Set<String> hashed = new HashSet<>();

    FileScan(Layout layout, Function<String, Transformation> transformations) {
        this.layout = layout;
        this.transformations = transformations;
        firstFiles =
                new TableFiles(first(layout.files()), first(layout.parameterFiles()), layout.hints(), layout.mark());
        selected = firstFiles.select(layout.selection());
        selected.askFor(layout.scenarios());
        shared = !selected.joins()
                ? List.of()
                : ParameterJoin.shared(selected.main.files.first(), selected.parameters.files.first()).stream()
                        .filter(name -> !selected.used().contains(name))
                        .toList();
        for (String name : shared) {
            if (selected.both().allMatch(columns -> columns.files.first().numericShare(spelled(columns, name)) == 1)) {
                selected.both().forEach(columns -> columns.want(name));
            } else if (selected.both().noneMatch(columns -> columns.wants(name))) {
                selected.both().forEach(columns -> columns.wantText(name, Labels.hashed()));
                hashed.add(name);
            }
        }
    }

    private static String spelled(Columns columns, String name) {
        return columns.files.resolve(name);
    }

    private static List<Path> first(List<String> files) {
        return files.stream().limit(1).map(Path::of).toList();
    }

    OpenFile open(int file, boolean withHash, Workers workers) {
        return new OpenFile(
                selected,
                Path.of(layout.files().get(file)),
                selected.joins() ? Path.of(layout.parameterFiles().get(file)) : null,
                withHash,
                workers);
    }

    /** Hands a file's rows to the gatherers. */
    Census read(int file, List<? extends Gatherer> gatherers, boolean withHash, Workers workers) {
        Census census = new Census();
        try (OpenFile open = open(file, withHash, workers)) {
            // A part that has been used must be let go at once, or its megabytes would outlive the young generation.
            Queue<OpenFile.Part> parts = new ConcurrentLinkedQueue<>();
            while (parts.addAll(open.next())) {
                workers.forEach(parts.size(), k -> {
                    Census own = new Census();
                    Chunk all = chunk(file, parts.remove(), own);
                    Chunk weighty = all.weighted() ? all.where(row -> all.weight(row) > 0) : all;
                    census.add(own);
                    for (Gatherer gatherer : gatherers) {
                        Chunk chunk = gatherer.seesWeightless() ? all : weighty;
                        if (chunk.rows() > 0) {
                            gatherer.add(chunk);
                        }
                    }
                });
            }
            census.files.put(file, open.readings());
        }
        return census;
    }

    /** The usable rows of a part. */
    Chunk chunk(int file, OpenFile.Part part, Census census) {
        Selected piece = selected.holding(wanted(file, part));
        requireInStep(piece, file, part.first());
        int read = piece.main.rows();
        double[] numbers = layout.ours() ? piece.main.numbers(StoredSchema.ROW) : null;
        double[] weights = piece.weights();
        Selected.Models models = !selected.modelColumn.isEmpty()
                ? piece.models()
                : layout.models().isEmpty()
                        ? null
                        : new Selected.Models(List.of(layout.models().get(file)), new int[read]);
        int[] rows = piece.narrow(census.conditions);
        layout.scenarios().forEach(name -> census.note(name, piece.present(name)));
        RawColumns raw = piece.raw(
                layout.selection().targets().columns(),
                layout.selection().statistics().columns());
        if (models != null) {
            raw.labels(models.names(), rows == null ? models.labels() : Vectors.gather(models.labels(), rows));
        }
        piece.explain(raw, layout.ours());
        int[] complete = raw.complete(census.losses);
        Chunk chunk = new Chunk(
                complete == null ? raw.columns() : Vectors.gather(raw.columns(), complete),
                new Chunk.Source(
                        ((long) file << Integer.SIZE) + part.first(),
                        numbers,
                        weights,
                        models == null ? null : models.labels(),
                        models == null ? List.of() : models.names()),
                complete == null ? rows : rows == null ? complete : Vectors.gather(rows, complete),
                transformations);
        List<String> unwanted = models == null
                ? List.of()
                : models.names().stream().filter(layout.limits()::leavesOut).toList();
        return unwanted.isEmpty() ? chunk : chunk.where(row -> !unwanted.contains(chunk.model(row)));
    }

    /** Without the rows beyond a limit, which a stored table has if it is longer than a run asks for. */
    private double[][] wanted(int file, OpenFile.Part part) {
        double[][] columns = part.columns().get();
        long left = layout.limits().rows().isEmpty()
                ? Long.MAX_VALUE
                : Math.max(0, layout.limits().rows().get(file) - part.first());
        return left >= columns[0].length ? columns : Vectors.gather(columns, Vectors.range((int) left));
    }

    private void requireInStep(Selected piece, int file, long first) {
        for (String name : shared) {
            List<double[]> both = piece.both()
                    .flatMap(columns -> columns.held(name, hashed.contains(name)).stream())
                    .toList();
            int differing = both.size() < 2 ? -1 : Arrays.mismatch(both.get(0), both.get(1));
            if (differing >= 0) {
                throw new InputException(layout.parameterFiles().get(file) + ", row " + (first + differing + 1) + ": "
                        + (name.isEmpty() ? "the row name" : "the column " + name) + " differs from that of "
                        + layout.files().get(file) + ". " + OpenFile.IN_STEP);
            }
        }
    }

    @Override
    public void close() {
        firstFiles.close();
    }
}

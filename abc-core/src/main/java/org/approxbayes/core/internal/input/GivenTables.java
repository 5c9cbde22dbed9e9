package org.approxbayes.core.internal.input;

import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.file.TableFiles;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** Tables that the user brings, in files or in memory. */
public final class GivenTables implements TableSource {
    private final Request request;
    private final ObservedFile observedFile;
    private final OutputFolder folder;
    private final Workers workers;
    private final LargeTables large;

    @Inject
    GivenTables(Request request, ObservedFile observedFile, OutputFolder folder, Workers workers, LargeTables large) {
        this.large = large;
        this.request = request;
        this.observedFile = observedFile;
        this.folder = folder;
        this.workers = workers;
    }

    @Override
    public Input oneModel(Reduction reduction) {
        return input(null, large.room, reduction);
    }

    @Override
    public Input allModels(Reduction reduction) {
        return input(request.find(RunOptions.MODEL_COLUMN).orElse(""), large.room, reduction);
    }

    @Override
    public Dataset table() {
        return input(null, large.room.withoutWork(), Reduction.sampleFor("A table that is handed over"))
                .data();
    }

    /** {@code modelColumn} is as in {@link TableFiles.Selection}; with one, no parameters are needed. */
    private Input input(@Nullable String modelColumn, Room room, Reduction reduction) {
        folder.open(List.of(request.get(RunOptions.TABLE).toString()));
        Dataset memory = request.objects().table();
        return memory != null ? inMemory(memory, modelColumn == null) : read(modelColumn, room, reduction);
    }

    private Input read(@Nullable String modelColumn, Room room, Reduction reduction) {
        List<Path> tables = request.get(RunOptions.TABLE);
        List<String> params = request.get(RunOptions.PARAMS);

        List<String> hints = Stream.of(
                        params,
                        request.get(RunOptions.STATS),
                        request.get(RunOptions.OBSERVED).values().keySet(),
                        modelColumn == null ? List.<String>of() : List.of(modelColumn))
                .<String>flatMap(Collection::stream)
                .filter(name -> !name.isEmpty())
                .toList();
        Supplier<TableFiles> open = () ->
                new TableFiles(tables, request.get(RunOptions.PARAMS_FILE), hints, request.get(RunOptions.DECIMAL));
        try (TableFiles files = open.get()) {
            List<String> targets = params.isEmpty()
                    ? files.defaultTargets()
                    : params.stream().map(files::target).toList();
            if (targets.isEmpty() && modelColumn == null) {
                throw new InputException(
                        tables.get(0) + ": which columns are the parameters? Name them with --params; the columns are "
                                + Names.list(files.names()) + ".");
            }
            String weights = request.find(RunOptions.WEIGHTS).map(files::column).orElse(null);
            String label = modelColumn == null
                    ? null
                    : modelColumn.isEmpty() ? files.defaultModelColumn().orElse("") : files.column(modelColumn);
            List<String> unwanted = Stream.concat(
                            targets.stream().filter(name -> !files.namesBoth(name)),
                            Stream.of(label, weights).filter(Objects::nonNull))
                    .toList();
            Observed observed = observed(
                    files.names(),
                    unwanted,
                    files::statistic,
                    () -> files.defaultStatistics().stream()
                            .filter(name -> !unwanted.contains(name))
                            .toList());
            TableFormulas formulas = new TableFormulas(request, files.allNames(), files::column);
            TableFiles.Selection selection = new TableFiles.Selection(
                    new TableFiles.Chosen(modelColumn == null ? targets : List.of(), !params.isEmpty()),
                    new TableFiles.Chosen(
                            observed.statistics(),
                            !request.get(RunOptions.STATS).isEmpty()),
                    weights,
                    label,
                    modelColumn == null ? formulas.refinement : formulas.rowsOnly());
            Optional<Dataset> whole = files.read(selection, room, workers);
            whole.ifPresent(unused -> large.notNeeded());
            Dataset data = whole.orElseGet(() -> large.reduce(
                    open.get(),
                    selection,
                    new TableFiles.Limits(
                            modelColumn == null ? List.of() : request.get(RunOptions.LEAVE_OUT), List.of(), List.of()),
                    table -> reduction.of(table, observed.each())));
            String subject =
                    tables.get(0).getFileName() + (tables.size() > 1 ? " and " + (tables.size() - 1) + " more" : "");
            List<String> used = data.table().statistics();
            return new Input(
                    subject,
                    data,
                    observed.each().stream()
                            .map(each -> Observation.of(each.label(), used, each.in(used)))
                            .toList(),
                    null,
                    formulas.constraint(data.table().targetNames()));
        }
    }

    /** Without an observation, the statistics are those that the user listed, or else the {@code usual} ones. */
    private Observed observed(
            List<String> known, List<String> targets, UnaryOperator<String> spelling, Supplier<List<String>> usual) {
        List<String> wanted =
                request.get(RunOptions.STATS).stream().map(spelling).toList();
        if (!request.hasObservation()) {
            return new Observed(wanted.isEmpty() ? usual.get() : wanted, List.of());
        }
        return observedFile
                .get()
                .flatMap(file -> Observed.byPosition(request, file, known, usual, wanted))
                .or(() -> Observed.named(request, observedFile.get().orElse(null), known, wanted, targets, spelling))
                .orElseThrow(() -> observedFile
                        .get()
                        .orElseThrow()
                        .error(
                                0,
                                "none of the table's columns (" + Names.list(known)
                                        + ") is named here. Observed values are matched by name: add a header."));
    }

    private Input inMemory(Dataset all, boolean oneModel) {
        Table table = all.table();
        Observed observed = observed(
                table.statistics(),
                table.targetNames(),
                name -> Names.resolve(table.statistics(), name, "statistic"),
                table::statistics);
        if (observed.statistics().isEmpty()) {
            throw new InputException("there are no statistics to compare. Name them in the observation.");
        }
        List<String> params = request.get(RunOptions.PARAMS);
        List<String> targets = params.isEmpty()
                ? table.targetNames()
                : params.stream()
                        .map(name -> Names.resolve(table.targetNames(), name, "parameter"))
                        .toList();
        List<String> columns = Stream.concat(table.targetNames().stream(), table.statistics().stream())
                .toList();
        TableFormulas formulas = new TableFormulas(request, columns, name -> Names.resolve(columns, name, "column"));
        UnaryOperator<Table> narrow =
                whole -> formulas.applied(whole, targets, oneModel).withStatistics(observed.statistics());
        Table narrowed = narrow.apply(table);
        return new Input(
                "a table in memory",
                all.with(narrowed, all.prior().equals(table) ? narrowed : narrow.apply(all.prior()))
                        .with(all.simulations() - (table.rows() - narrowed.rows()), all.usable()),
                observed.each(),
                null,
                formulas.constraint(narrowed.targetNames()));
    }
}

package org.approxbayes.core.internal.run;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.inference.Constraint;
import org.approxbayes.core.internal.simulation.Simulator;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.Workers;
import org.approxbayes.core.internal.table.Dataset;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.core.internal.table.TableFiles;
import org.approxbayes.core.internal.text.SmallFile;
import org.jspecify.annotations.Nullable;

/**
 * A table that has been read or simulated, with the observations to compare it with.
 *
 * @param simulator null if the table came from a file or from memory
 */
public record Source(
        String subject,
        Dataset data,
        List<Observation> observations,
        @Nullable JsonObject observedInput,
        @Nullable Simulator<?> simulator) {
    public Constraint constraint() {
        return simulator == null
                ? Constraint.NONE
                : Constraint.of(
                        simulator.prior(), simulator.derived(), data.table().targetNames());
    }

    /** {@code modelColumn} is as in {@link TableFiles.Selection}; with one, no parameters are needed. */
    static Source read(Request request, @Nullable SmallFile file, @Nullable String modelColumn, Workers workers) {
        Dataset memory = request.inMemory;
        if (memory != null) {
            return inMemory(request, memory, file);
        }
        List<String> hints = Stream.of(
                        request.targets,
                        request.statistics,
                        request.observedValues.keySet(),
                        modelColumn == null ? List.<String>of() : List.of(modelColumn))
                .<String>flatMap(Collection::stream)
                .filter(name -> !name.isEmpty())
                .toList();
        try (TableFiles files = new TableFiles(request.tables, request.parameterFiles, hints, request.decimal)) {
            List<String> targets = request.targets.isEmpty()
                    ? files.defaultTargets()
                    : request.targets.stream().map(files::target).toList();
            if (targets.isEmpty() && modelColumn == null) {
                throw new InputException(request.tables.get(0)
                        + ": which columns are the parameters? Name them with --params; the columns are "
                        + Names.list(files.names()) + ".");
            }
            List<String> wanted =
                    request.statistics.stream().map(files::statistic).toList();
            String label = modelColumn == null || modelColumn.isEmpty() ? modelColumn : files.statistic(modelColumn);
            List<String> unwanted = Stream.concat(
                            targets.stream(), Stream.of(label, request.weights).filter(Objects::nonNull))
                    .toList();
            Observed observed = observed(request, file, files.names(), wanted, unwanted, files::statistic);
            List<String> statistics = observed != null
                    ? observed.statistics()
                    : !wanted.isEmpty()
                            ? wanted
                            : files.defaultStatistics().stream()
                                    .filter(name -> !unwanted.contains(name))
                                    .toList();
            Dataset data = files.read(
                    new TableFiles.Selection(
                            modelColumn == null ? targets : List.of(), statistics, request.weights, label),
                    workers);
            String subject = request.tables.get(0).getFileName()
                    + (request.tables.size() > 1 ? " and " + (request.tables.size() - 1) + " more" : "");
            return of(subject, data, observed, null);
        }
    }

    static Source of(String subject, Dataset data, @Nullable Observed observed, @Nullable Simulator<?> simulator) {
        return new Source(
                subject,
                data,
                observed == null ? List.of() : observed.each(),
                observed == null ? null : observed.input(),
                simulator);
    }

    private static @Nullable Observed observed(
            Request request,
            @Nullable SmallFile file,
            List<String> known,
            List<String> wanted,
            List<String> targets,
            UnaryOperator<String> spelling) {
        return !request.hasObservation()
                ? null
                : Observed.named(request, file, known, wanted, targets, spelling)
                        .orElseThrow(
                                () -> requireNonNull(file)
                                        .error(
                                                0,
                                                "none of the table's columns (" + Names.list(known)
                                                        + ") is named here. Observed values are matched by name: add a header."));
    }

    private static Source inMemory(Request request, Dataset all, @Nullable SmallFile file) {
        Table table = all.table();
        UnaryOperator<String> spelling = name -> Names.resolve(table.statistics(), name, "statistic");
        List<String> wanted = request.statistics.stream().map(spelling).toList();
        Observed observed = observed(request, file, table.statistics(), wanted, table.targetNames(), spelling);
        List<String> statistics =
                observed != null ? observed.statistics() : wanted.isEmpty() ? table.statistics() : wanted;
        if (statistics.isEmpty()) {
            throw new InputException("there are no statistics to compare. Name them in the observation.");
        }
        UnaryOperator<Table> narrow = whole -> whole.withStatistics(statistics)
                .withTargets(
                        request.targets.isEmpty()
                                ? whole.targets()
                                : request.targets.stream()
                                        .map(name -> whole.targets()
                                                .get(Names.require(whole.targetNames(), name, "parameter")))
                                        .toList());
        return of(
                "a table in memory",
                new Dataset(
                        narrow.apply(table),
                        narrow.apply(all.prior()),
                        all.simulations(),
                        all.warnings(),
                        all.provenance()),
                observed,
                null);
    }
}

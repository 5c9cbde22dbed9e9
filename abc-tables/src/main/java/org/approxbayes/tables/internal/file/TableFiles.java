package org.approxbayes.tables.internal.file;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.DecimalMark;
import org.jspecify.annotations.Nullable;

/** The files of a reference table, opened far enough to tell their columns. They can be read once. */
public final class TableFiles implements AutoCloseable {
    /**
     * What to read.
     *
     * @param named whether the user listed the statistics, so that none is left out as an identifier
     * @param modelColumn the column that names each row's model; "" to take each file as a model; null for one model
     */
    public record Selection(
            List<String> targets,
            List<String> statistics,
            boolean named,
            @Nullable String weights,
            @Nullable String modelColumn,
            Refinement refinement) {}

    private final Shards main;
    private final @Nullable Shards parameters;

    /** {@code parameterFiles} is empty unless the parameters stand apart; {@code hints} are names to expect. */
    public TableFiles(List<Path> files, List<Path> parameterFiles, Collection<String> hints, DecimalMark mark) {
        main = new Shards(files, hints, mark);
        try {
            parameters = parameterFiles.isEmpty() ? null : new Shards(parameterFiles, hints, mark);
        } catch (InputException e) {
            main.close();
            throw e;
        }
    }

    /** The named columns of the files that hold the statistics. */
    public List<String> names() {
        return main.first().names().stream().filter(name -> !name.isEmpty()).toList();
    }

    /** Those of the parameters' files too. */
    public List<String> allNames() {
        return Stream.concat(
                        parameters == null ? Stream.empty() : parameters.first().names().stream(), names().stream())
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
    }

    public Optional<StoredSchema> schema() {
        return main.first().schema();
    }

    public String statistic(String name) {
        return main.resolve(name);
    }

    public String target(String name) {
        return (parameters == null ? main : parameters).resolve(name);
    }

    /** A column of either kind of file. */
    public String column(String name) {
        return parameters != null && Names.find(names(), name) < 0 && Names.find(allNames(), name) >= 0
                ? target(name)
                : statistic(name);
    }

    /** The quantities of a table that we wrote, or the columns of a file of parameters; otherwise none. */
    public List<String> defaultTargets() {
        return parameters != null
                ? numeric(parameters.first()).stream()
                        .filter(name -> !Identifiers.byName(name) && !joins(name))
                        .toList()
                : schema().map(StoredSchema::quantityNames).orElse(List.of());
    }

    /** The statistics of a table that we wrote; otherwise every numeric column. Reading leaves out identifiers. */
    public List<String> defaultStatistics() {
        return schema().map(StoredSchema::statistics)
                .orElseGet(() -> numeric(main.first()).stream()
                        .filter(name -> !joins(name))
                        .toList());
    }

    private boolean joins(String name) {
        return parameters != null && Names.find(ParameterJoin.shared(main.first(), parameters.first()), name) >= 0;
    }

    private static List<String> numeric(Shard shard) {
        return shard.names().stream()
                .filter(name -> !name.isEmpty() && !name.startsWith(StoredSchema.RESERVED) && shard.looksNumeric(name))
                .toList();
    }

    public Dataset read(Selection selection, Workers workers) {
        if (selection.statistics().isEmpty()) {
            throw new InputException(
                    "there are no statistics to compare. Name them in the observation or with --stats.");
        }
        return new TableReading(main, parameters, selection).read(workers);
    }

    @Override
    public void close() {
        main.close();
        if (parameters != null) {
            parameters.close();
        }
    }
}

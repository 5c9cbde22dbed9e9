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
import org.approxbayes.tables.internal.table.Placeholders;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.DecimalMark;
import org.jspecify.annotations.Nullable;

/** The files of a reference table, opened far enough to tell their columns. They can be read once. */
public final class TableFiles implements AutoCloseable {
    /**
     * What to read.
     *
     * @param modelColumn the column that names each row's model; "" to take each file as a model; null for one model
     */
    public record Selection(
            Chosen targets,
            Chosen statistics,
            @Nullable String weights,
            @Nullable String modelColumn,
            Refinement refinement) {}

    /** Some columns. Unless the user {@code named} them, those that turn out to be of no use are left out. */
    public record Chosen(List<String> columns, boolean named) {}

    private final Shards main;
    private final @Nullable Shards parameters;

    /** {@code parameterFiles} is empty unless the parameters stand apart; {@code hints} are names to expect. */
    public TableFiles(List<Path> files, List<Path> parameterFiles, Collection<String> hints, DecimalMark mark) {
        main = new Shards(files, new Shard.Dialect(hints, mark, Placeholders.COLUMN));
        try {
            parameters = parameterFiles.isEmpty()
                    ? null
                    : new Shards(parameterFiles, new Shard.Dialect(hints, mark, Placeholders.PARAMETER));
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

    /** Whether a name is that of a statistic as well as of a parameter, as V1 is in two of R's matrices. */
    public boolean namesBoth(String name) {
        return parameters != null
                && ParameterJoin.bothNumbered(main.first(), parameters.first())
                && names().contains(name);
    }

    /** Where one table needs no word on which column names the models: DIYABC's, or one with a file of nothing but labels. */
    public Optional<String> defaultModelColumn() {
        List<String> apart = parameters == null
                ? List.of()
                : parameters.first().names().stream()
                        .filter(name -> !name.isEmpty() && !joins(name))
                        .toList();
        return !main.oneSource()
                ? Optional.empty()
                : apart.size() == 1
                        ? Optional.of(apart.get(0))
                        : main.first().roles().map(Shard.Roles::model);
    }

    /** The parameters of a format that declares them, or the columns of a file of parameters; otherwise none. */
    public List<String> defaultTargets() {
        return parameters != null
                ? numeric(parameters.first()).stream()
                        .filter(name -> !Identifiers.byName(name) && !joins(name))
                        .toList()
                : main.first().roles().map(Shard.Roles::parameters).orElse(List.of());
    }

    /** The statistics of a format that declares them; otherwise every numeric column. Reading leaves out identifiers. */
    public List<String> defaultStatistics() {
        return main.first()
                .roles()
                .map(Shard.Roles::statistics)
                .orElseGet(() -> numeric(main.first()).stream()
                        .filter(name -> !joins(name))
                        .toList());
    }

    private boolean joins(String name) {
        return parameters != null && Names.find(ParameterJoin.shared(main.first(), parameters.first()), name) >= 0;
    }

    /** Without row names, which pandas stores in a column of its own naming, and without our bookkeeping. */
    static List<String> numeric(Shard shard) {
        return shard.names().stream()
                .filter(name -> !name.isEmpty()
                        && !name.startsWith(StoredSchema.RESERVED)
                        && !name.startsWith("__index_level_")
                        && shard.numericShare(name) >= 0.5)
                .toList();
    }

    public Dataset read(Selection selection, Workers workers) {
        if (selection.statistics().columns().isEmpty()) {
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

package org.approxbayes.tables.internal.file;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.scan.LargeTable;
import org.approxbayes.tables.internal.scan.Room;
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
            Refinement refinement)
            implements Serializable {}

    /** Some columns. Unless the user {@code named} them, those that turn out to be of no use are left out. */
    public record Chosen(List<String> columns, boolean named) implements Serializable {}

    /**
     * What else bounds the reading of a large table.
     *
     * @param leftOut the models whose rows are only counted
     * @param models the name of each file's model; none to take them from the files
     * @param rows how many of each file's rows to use; none for all
     */
    public record Limits(List<String> leftOut, List<String> models, List<Integer> rows) implements Serializable {
        boolean leavesOut(String model) {
            return leftOut.stream().anyMatch(name -> Names.find(List.of(model), name) >= 0);
        }

        /** Only a run that has just simulated the files knows their rows. */
        boolean simulated() {
            return !rows.isEmpty();
        }
    }

    private final Shard.Dialect dialect;
    private final Shards main;
    private final @Nullable Shards parameters;

    /** {@code parameterFiles} is empty unless the parameters stand apart; {@code hints} are names to expect. */
    public TableFiles(List<Path> files, List<Path> parameterFiles, Collection<String> hints, DecimalMark mark) {
        dialect = new Shard.Dialect(hints, mark, Placeholders.COLUMN);
        main = new Shards(TablePath.of(files), dialect);
        try {
            parameters = parameterFiles.isEmpty()
                    ? null
                    : new Shards(TablePath.of(parameterFiles), new Shard.Dialect(hints, mark, Placeholders.PARAMETER));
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

    /** All of it, whatever memory that takes. */
    public Dataset read(Selection selection, Workers workers) {
        return read(selection, new Room(Long.MAX_VALUE), workers).orElseThrow();
    }

    /** Empty if it needs more than the {@code room}. The files must then be opened again, for {@link #large}. */
    public Optional<Dataset> read(Selection selection, Room room, Workers workers) {
        return TableReading.read(select(selection), room, Room.readers(workers));
    }

    /** To be read in passes, which the {@code runner} makes. It stays of use when these files are closed. */
    public LargeTable large(Selection selection, Limits limits, Room room, Pass.Runner runner, Workers workers) {
        return new LargeFiles(select(selection), dialect, limits, room, runner, workers);
    }

    Selected select(Selection selection) {
        if (selection.statistics().columns().isEmpty()) {
            throw new InputException(
                    "there are no statistics to compare. Name them in the observation or with --stats.");
        }
        return new Selected(main, parameters, selection);
    }

    @Override
    public void close() {
        main.close();
        if (parameters != null) {
            parameters.close();
        }
    }
}

package org.approxbayes.tables.internal.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Origin;
import org.approxbayes.tables.internal.table.RawColumns;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.DecimalMark;
import org.jspecify.annotations.Nullable;

/** The files of a reference table, opened far enough to tell their columns. They can be read once. */
public final class TableFiles implements AutoCloseable {
    private static final Set<String> COUNTERS = Set.of("sim", "row", "index", "id", "x", "...1", "unnamed: 0");

    /**
     * What to read.
     *
     * @param modelColumn the column that names each row's model; "" to take each file as a model; null for one model
     */
    public record Selection(
            List<String> targets,
            List<String> statistics,
            @Nullable String weights,
            @Nullable String modelColumn) {}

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

    public Optional<StoredSchema> schema() {
        return main.first().schema();
    }

    public String statistic(String name) {
        return main.resolve(name);
    }

    public String target(String name) {
        return (parameters == null ? main : parameters).resolve(name);
    }

    /** The quantities of a table that we wrote, or the columns of a file of parameters; otherwise none. */
    public List<String> defaultTargets() {
        return parameters != null
                ? numeric(parameters.first())
                : schema().map(StoredSchema::quantityNames).orElse(List.of());
    }

    /** The statistics of a table that we wrote; otherwise every numeric column that is not a row counter. */
    public List<String> defaultStatistics() {
        return schema().map(StoredSchema::statistics).orElseGet(() -> numeric(main.first()));
    }

    private static List<String> numeric(Shard shard) {
        List<String> names = shard.names();
        boolean counterFirst = names.size() > 2
                && COUNTERS.contains(Names.fold(names.get(0)))
                && !names.get(0).equals("x");
        return names.stream()
                .skip(counterFirst ? 1 : 0)
                .filter(name -> !name.isEmpty() && !name.startsWith(StoredSchema.RESERVED) && shard.looksNumeric(name))
                .toList();
    }

    public Dataset read(Selection selection, Workers workers) {
        List<String> wanted = new ArrayList<>(parameters == null ? selection.targets() : List.of());
        wanted.addAll(selection.statistics());
        int core = wanted.size();
        if (selection.statistics().isEmpty()) {
            throw new InputException(
                    "there are no statistics to compare. Name them in the observation or with --stats.");
        }
        int weights = optional(
                wanted,
                selection.weights() != null
                        ? selection.weights()
                        : names().contains(StoredSchema.WEIGHT) ? StoredSchema.WEIGHT : null);
        int numbers = optional(wanted, schema().isPresent() ? StoredSchema.ROW : null);
        String modelColumn = selection.modelColumn();
        boolean byColumn = modelColumn != null && !modelColumn.isEmpty();
        boolean rowNames = parameters != null
                && !byColumn
                && Stream.of(main, parameters)
                        .allMatch(shards -> shards.first().names().indexOf("") == 0);
        int failures = optional(wanted, !byColumn && !rowNames && schema().isPresent() ? StoredSchema.FAILURE : null);
        int text = failures >= 0 ? failures : optional(wanted, byColumn ? modelColumn : rowNames ? "" : null);
        Map<String, Integer> codes = new ConcurrentHashMap<>();
        AtomicInteger next = new AtomicInteger();
        ToDoubleFunction<String> coder = byColumn
                ? label -> label.isEmpty() || label.equals("NA")
                        ? -1
                        : codes.computeIfAbsent(label, key -> next.getAndIncrement())
                : failures >= 0 ? String::length : String::hashCode;
        double[][] read = main.read(wanted, text, coder, modelColumn == null, workers);
        double[][] columns = Arrays.copyOf(read, core);
        Arrays.fill(read, 0, core, new double[0]);
        if (parameters != null) {
            columns = withParameters(parameters, selection.targets(), columns, rowNames ? read[text] : null, workers);
        }
        RawColumns raw = new RawColumns(selection.targets(), selection.statistics(), columns);
        List<Origin.InputFile> inputs = new ArrayList<>(main.inputs);
        raw.warnings(main.warnings);
        if (parameters != null) {
            raw.warnings(parameters.warnings);
            inputs.addAll(parameters.inputs);
        }
        if (failures >= 0) {
            double[] last = columns[columns.length - 1];
            raw.lost(row -> read[failures][row] > 0, row -> main.oneTable && Double.isNaN(last[row]));
        }
        if (weights >= 0) {
            raw.weights(read[weights]);
        }
        if (numbers >= 0 && main.oneTable) {
            raw.numbers(Arrays.stream(read[numbers]).mapToInt(x -> (int) x).toArray());
        }
        if (byColumn) {
            List<String> models = codes.keySet().stream().sorted().toList();
            int[] sorted = new int[models.size()];
            codes.forEach((name, code) -> sorted[code] = Collections.binarySearch(models, name));
            raw.labels(
                    models,
                    Arrays.stream(read[text])
                            .mapToInt(code -> code < 0 ? -1 : sorted[(int) code])
                            .toArray());
        } else if (modelColumn != null) {
            List<String> models = main.spans.stream()
                    .map(Map.Entry::getKey)
                    .distinct()
                    .sorted()
                    .toList();
            raw.labels(
                    models,
                    main.spans.stream()
                            .flatMapToInt(span -> IntStream.generate(() -> models.indexOf(span.getKey()))
                                    .limit(span.getValue()))
                            .toArray());
        }
        schema().ifPresent(raw::schema);
        return raw.toDataset(
                new Origin.Read(inputs, schema().map(StoredSchema::provenance).orElse(null)));
    }

    private static int optional(List<String> wanted, @Nullable String name) {
        if (name == null) {
            return -1;
        }
        wanted.add(name);
        return wanted.size() - 1;
    }

    private double[][] withParameters(
            Shards files, List<String> targets, double[][] statistics, double @Nullable [] rowNames, Workers workers) {
        List<String> wanted = new ArrayList<>(targets);
        int text = optional(wanted, rowNames == null ? null : "");
        double[][] read = files.read(wanted, text, String::hashCode, true, workers);
        String name = files.inputs.get(0).name();
        List<Integer> own = files.spans.stream().map(Map.Entry::getValue).toList();
        List<Integer> other = main.spans.stream().map(Map.Entry::getValue).toList();
        if (read[0].length != statistics[0].length || (own.size() == other.size() && !own.equals(other))) {
            throw new InputException(name + ": the parameters have " + own + " rows but the statistics have " + other
                    + ". They must match row for row.");
        }
        int mismatch = rowNames == null ? -1 : Arrays.mismatch(rowNames, read[text]);
        if (mismatch >= 0) {
            throw new InputException(
                    name + ": row " + (mismatch + 1)
                            + " has another row name than in the statistics. Put both files in the same order, or save them without row names.");
        }
        return Stream.concat(Arrays.stream(read).limit(targets.size()), Arrays.stream(statistics))
                .toArray(double[][]::new);
    }

    @Override
    public void close() {
        main.close();
        if (parameters != null) {
            parameters.close();
        }
    }
}

package org.approxbayes.tables.internal.file;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Origin;
import org.approxbayes.tables.internal.table.RawColumns;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.Labels;
import org.jspecify.annotations.Nullable;

/** Makes a table of the chosen rows and columns of its files. */
final class TableReading {
    /** Columns with such names tell which model a row is from. */
    private static final Pattern SCENARIO = Pattern.compile(".*(scenario|model|hypothesis|topology|demography).*");

    /** With more values, such a column is a parameter or a statistic. */
    private static final int MOST_SCENARIOS = 50;

    private final Columns main;
    private final Columns parameters;
    private final TableFiles.Selection selection;
    private final Refinement refinement;
    private final Optional<StoredSchema> schema;
    private final @Nullable String weights;
    private final String modelColumn;
    private final List<Warning> warnings = new ArrayList<>();

    TableReading(Shards files, @Nullable Shards parameterFiles, TableFiles.Selection selection) {
        this.main = new Columns(files);
        this.parameters = parameterFiles == null ? main : new Columns(parameterFiles);
        this.selection = selection;
        this.refinement = selection.refinement();
        this.schema = files.first().schema();
        this.weights = selection.weights() != null
                ? selection.weights()
                : files.first().names().contains(StoredSchema.WEIGHT) ? StoredSchema.WEIGHT : null;
        this.modelColumn = Objects.requireNonNullElse(selection.modelColumn(), "");
    }

    private boolean apart() {
        return !parameters.equals(main);
    }

    /** Where a column is taken from if both kinds of file may have it. */
    private Columns holder(String name) {
        return selection.targets().columns().contains(name) || (!main.has(name) && parameters.has(name))
                ? parameters
                : main;
    }

    private double[] numbers(String name) {
        return holder(name).numbers(name);
    }

    private boolean asNumbers(Where where) {
        return where.numeric()
                && holder(where.column()).files.first().numericShare(where.column()) == 1
                && !where.column().equals(modelColumn);
    }

    private void ask() {
        selection.statistics().columns().forEach(main::want);
        Stream.of(
                        selection.targets().columns().stream(),
                        Stream.ofNullable(weights),
                        Stream.concat(refinement.conditions().stream(), refinement.derived().stream())
                                .flatMap(formula -> formula.columns().stream()),
                        refinement.where().stream().filter(this::asNumbers).map(Where::column))
                .flatMap(names -> names)
                .forEach(name -> holder(name).want(name));
        Stream.concat(
                        Stream.of(modelColumn).filter(name -> !name.isEmpty()),
                        refinement.where().stream()
                                .filter(where -> !asNumbers(where))
                                .map(Where::column))
                .forEach(name -> holder(name).wantText(name, new Labels(false)));
        if (schema.isPresent()) {
            main.want(StoredSchema.ROW);
            main.wantText(StoredSchema.FAILURE, new Labels(false));
        }
    }

    /** Asks for the columns that nothing else uses, and whose names say that they tell models apart. */
    private List<String> askForScenarios() {
        List<String> names = selection.modelColumn() != null || schema.isPresent()
                ? List.of()
                : Stream.of(main, parameters)
                        .flatMap(columns -> columns.files.first().names().stream()
                                .filter(name -> Collections.frequency(
                                                columns.files.first().names(), name)
                                        == 1))
                        .distinct()
                        .filter(name -> SCENARIO.matcher(Names.fold(name)).matches()
                                && !holder(name).wants(name))
                        .toList();
        names.forEach(name -> holder(name).wantText(name, new Labels(true)));
        return names;
    }

    Dataset read(Workers workers) {
        ask();
        List<String> scenarios = askForScenarios();
        ParameterJoin join = apart()
                ? new ParameterJoin(
                        main,
                        parameters,
                        Stream.concat(
                                        selection.targets().columns().stream(),
                                        selection.statistics().columns().stream()
                                                .filter(name -> !Identifiers.byName(name)))
                                .toList())
                : null;
        main.read(selection.modelColumn() == null, workers);
        List<String> statistics = withoutIdentifiers();
        int[] sources = new int[0];
        if (join != null && parameters.wantsAny()) {
            parameters.read(true, workers);
            sources = join.align();
        }
        int[] rows = refinement.where().isEmpty() && refinement.conditions().isEmpty() ? null : narrow();
        scenarios.forEach(this::notePooling);

        RawColumns raw = raw(statistics);
        int[] joined = sources;
        IntUnaryOperator kept = i -> rows == null ? i : rows[i];
        IntUnaryOperator source = i -> joined.length == 0 ? kept.applyAsInt(i) : joined[kept.applyAsInt(i)];
        if (schema.isPresent() && main.files.oneTable) {
            raw.numbers(Arrays.stream(main.numbers(StoredSchema.ROW))
                    .mapToInt(x -> (int) x)
                    .toArray());
        } else if (rows != null) {
            raw.numbers(Arrays.stream(rows).map(row -> row + 1).toArray());
        }
        if (selection.modelColumn() != null) {
            label(raw, source);
        }
        if (schema.isPresent()) {
            double[] failures = main.codes(StoredSchema.FAILURE);
            double[] last = main.numbers(statistics.get(statistics.size() - 1));
            boolean ours = main.files.spans.stream().allMatch(span -> span.provenance() != null);
            raw.lost(row -> !Double.isNaN(failures[row]), row -> ours && Double.isNaN(last[row]));
        }
        schema.ifPresent(raw::schema);
        main.release();
        parameters.release();
        return raw.toDataset(new Origin.Read(
                Stream.of(main, parameters)
                        .distinct()
                        .flatMap(columns -> columns.files.inputs.stream())
                        .toList(),
                schema.map(StoredSchema::provenance).orElse(null)));
    }

    /** Of several scenarios' parameters, the chosen rows may have only some. Without a header, only its values give an index away. */
    private List<String> targets() {
        List<String> all = selection.targets().columns();
        List<String> present = all.stream()
                .filter(name -> Arrays.stream(numbers(name)).anyMatch(Double::isFinite))
                .filter(name -> !parameters.files.first().unnamed() || !Identifiers.counts(numbers(name)))
                .toList();
        return selection.targets().named() || present.isEmpty() ? all : present;
    }

    private RawColumns raw(List<String> statistics) {
        List<String> targets = targets();
        RawColumns raw = new RawColumns(
                Stream.concat(targets.stream(), refinement.derived().stream().map(Refinement.Formula::name))
                        .toList(),
                statistics,
                Stream.of(
                                targets.stream().map(this::numbers),
                                refinement.derived().stream().map(formula -> formula.of(this::numbers, main.rows())),
                                statistics.stream().map(main::numbers))
                        .flatMap(columns -> columns)
                        .toArray(double[][]::new),
                apart());
        raw.computed(refinement.derived().size());
        Stream.of(main, parameters).distinct().forEach(columns -> raw.warnings(columns.files.warnings));
        raw.warnings(warnings);
        if (weights != null) {
            raw.weights(numbers(weights));
        }
        return raw;
    }

    private List<String> withoutIdentifiers() {
        List<String> found = selection.statistics().columns().stream()
                .filter(name -> schema.isEmpty()
                        && Identifiers.is(selection.statistics().named() ? "-" : name, main.numbers(name)))
                .toList();
        if (found.isEmpty()) {
            return selection.statistics().columns();
        }
        String what = Names.list(found) + (found.size() == 1 ? " numbers" : " number")
                + " the rows, and says nothing of the data";
        if (!selection.statistics().named()
                && found.size() == selection.statistics().columns().size()) {
            throw new InputException(
                    "there are no statistics to compare, since " + what + ". Name the statistics with --stats.");
        }
        warnings.add(new Warning(
                "identifier-column",
                selection.statistics().named()
                        ? "It looks as if " + what
                                + ". The answer may then follow the order of the rows. Take it out of --stats."
                        : "Left out, since " + what + ". To use it all the same, list it with --stats."));
        return selection.statistics().columns().stream()
                .filter(name -> selection.statistics().named() || !found.contains(name))
                .toList();
    }

    private int[] narrow() {
        int[] rows = refinement.rows(main.rows(), this::meets, this::numbers);
        main.keep(rows);
        if (apart() && parameters.wantsAny()) {
            parameters.keep(rows);
        }
        return rows;
    }

    private IntPredicate meets(Where where) {
        if (asNumbers(where)) {
            double[] values = numbers(where.column());
            DoublePredicate test = where.onNumbers();
            requireEach(where, single -> Arrays.stream(values).anyMatch(single.onNumbers()), List.of());
            return row -> test.test(values[row]);
        }
        Columns columns = holder(where.column());
        double[] codes = columns.codes(where.column());
        List<String> texts = columns.texts(where.column());
        requireEach(where, single -> texts.stream().anyMatch(single::accepts), texts);
        List<Boolean> accepted = texts.stream().map(where::accepts).toList();
        return row -> !Double.isNaN(codes[row]) && accepted.get((int) codes[row]);
    }

    /** A misspelt value in a list would otherwise pass unseen. */
    private static void requireEach(Where where, Predicate<Where> occurs, List<String> known) {
        for (String value : where.operator().matches("!?=") ? where.values() : List.<String>of()) {
            if (!occurs.test(new Where(where.column(), "=", List.of(value)))) {
                throw new InputException("no row has " + where.column() + " = " + Names.brief(value) + ". Correct \""
                        + where + "\""
                        + (known.isEmpty()
                                ? "."
                                : "; the values are "
                                        + Names.list(known.stream().sorted().toList()) + "."));
            }
        }
    }

    private static List<String> present(Columns columns, String name) {
        List<String> texts = columns.texts(name);
        return Arrays.stream(columns.codes(name))
                .filter(code -> !Double.isNaN(code))
                .distinct()
                .mapToObj(code -> texts.get((int) code))
                .sorted()
                .toList();
    }

    private void notePooling(String name) {
        List<String> values =
                holder(name).texts(name).size() > MOST_SCENARIOS ? List.of() : present(holder(name), name);
        if (values.size() > 1) {
            warnings.add(new Warning(
                    "pooled-scenarios",
                    "The column " + name + " has the values " + Names.list(values)
                            + ", and their rows are pooled, so the answer is an average over them. For one alone, add --where "
                            + name + "=" + values.get(0) + "; to pool them on purpose, list them all there."));
        }
    }

    /** {@code source} gives the row of the files that a row was, or -1. */
    private void label(RawColumns raw, IntUnaryOperator source) {
        List<String> texts = modelColumn.isEmpty()
                ? ModelNames.of(main.files.spans)
                : holder(modelColumn).texts(modelColumn);
        int[] files = IntStream.range(0, modelColumn.isEmpty() ? texts.size() : 0)
                .flatMap(f -> IntStream.generate(() -> f)
                        .limit(main.files.spans.get(f).rows()))
                .toArray();
        int[] codes = modelColumn.isEmpty()
                ? IntStream.range(0, main.rows())
                        .map(source)
                        .map(row -> row < 0 ? -1 : files[row])
                        .toArray()
                : Arrays.stream(holder(modelColumn).codes(modelColumn))
                        .mapToInt(code -> Double.isNaN(code) ? -1 : (int) code)
                        .toArray();
        List<String> models = Arrays.stream(codes)
                .filter(code -> code >= 0)
                .distinct()
                .mapToObj(texts::get)
                .distinct()
                .sorted()
                .toList();
        int[] sorted = texts.stream()
                .mapToInt(text -> Collections.binarySearch(models, text))
                .toArray();
        raw.labels(
                models,
                Arrays.stream(codes).map(code -> code < 0 ? -1 : sorted[code]).toArray());
    }
}

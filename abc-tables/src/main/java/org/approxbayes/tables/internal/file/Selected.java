package org.approxbayes.tables.internal.file;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Names;
import org.approxbayes.tables.internal.table.Origin;
import org.approxbayes.tables.internal.table.RawColumns;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.Labels;
import org.jspecify.annotations.Nullable;

/** The columns that a selection needs, and what they mean. They hold a whole table's rows, or those of one piece. */
final class Selected {
    /** Columns with such names tell which model a row is from. */
    private static final Pattern SCENARIO = Pattern.compile(".*(scenario|model|hypothesis|topology|demography).*");

    /** With more values, such a column is a parameter or a statistic. */
    static final int MOST_SCENARIOS = 50;

    final Columns main;
    final Columns parameters;
    final TableFiles.Selection selection;
    final Optional<StoredSchema> schema;

    /** Empty if the files are the models, or there is only one. */
    final String modelColumn;

    private final Refinement refinement;
    private final @Nullable String weights;
    private final Set<Where> onNumbers;

    /** Each row's model, as a position in the sorted names, or -1. */
    record Models(List<String> names, int[] labels) {}

    /** Asks for the columns. */
    Selected(Shards files, @Nullable Shards parameterFiles, TableFiles.Selection selection) {
        this.main = new Columns(files);
        this.parameters = parameterFiles == null ? main : new Columns(parameterFiles);
        this.selection = selection;
        this.refinement = selection.refinement();
        this.schema = files.first().schema();
        this.weights = selection.weights() != null
                ? selection.weights()
                : files.first().names().contains(StoredSchema.WEIGHT) ? StoredSchema.WEIGHT : null;
        this.modelColumn = Objects.requireNonNullElse(selection.modelColumn(), "");
        this.onNumbers = new HashSet<>();
        ask();
    }

    private Selected(Selected asked, Columns main, Columns parameters) {
        this.main = main;
        this.parameters = parameters;
        this.selection = asked.selection;
        this.refinement = asked.refinement;
        this.schema = asked.schema;
        this.weights = asked.weights;
        this.modelColumn = asked.modelColumn;
        this.onNumbers = asked.onNumbers;
    }

    /** With the values of a piece, which has those of the parameters' file after the others. */
    Selected holding(double[][] piece) {
        Columns own = main.holding(Arrays.copyOf(piece, main.width()));
        return new Selected(
                this,
                own,
                !apart()
                        ? own
                        : joins()
                                ? parameters.holding(Arrays.copyOfRange(piece, main.width(), piece.length))
                                : parameters);
    }

    /** As {@link #holding} takes them. */
    double[][] all() {
        return both().flatMap(columns -> Arrays.stream(columns.all())).toArray(double[][]::new);
    }

    Stream<Columns> both() {
        return Stream.of(main, parameters).distinct();
    }

    int width() {
        return both().mapToInt(Columns::width).sum();
    }

    boolean apart() {
        return !parameters.equals(main);
    }

    /** Whether anything is read from a file of parameters. */
    boolean joins() {
        return apart() && parameters.wantsAny();
    }

    /** The columns that are no candidates for matching the rows of the two files. */
    List<String> used() {
        return Stream.concat(
                        selection.targets().columns().stream(),
                        selection.statistics().columns().stream().filter(name -> !Identifiers.byName(name)))
                .toList();
    }

    /** Where a column is taken from if both kinds of file may have it. */
    Columns holder(String name) {
        return selection.targets().columns().contains(name) || (!main.has(name) && parameters.has(name))
                ? parameters
                : main;
    }

    private double[] numbers(String name) {
        return holder(name).numbers(name);
    }

    private boolean comparesNumbers(Where where) {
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
                        refinement.where().stream()
                                .filter(this::comparesNumbers)
                                .map(Where::column))
                .flatMap(names -> names)
                .forEach(name -> holder(name).want(name));
        Stream.concat(
                        Stream.of(modelColumn).filter(name -> !name.isEmpty()),
                        refinement.where().stream()
                                .filter(where -> !comparesNumbers(where))
                                .map(Where::column))
                .forEach(name -> holder(name).wantText(name, new Labels(false)));
        refinement.where().stream().filter(this::comparesNumbers).forEach(onNumbers::add);
        if (schema.isPresent()) {
            main.want(StoredSchema.ROW);
            main.wantText(StoredSchema.FAILURE, Labels.hashed());
        }
    }

    /** The columns that nothing else uses, and whose names say that they tell models apart. */
    List<String> scenarios() {
        return selection.modelColumn() != null || schema.isPresent()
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
    }

    void askFor(List<String> scenarios) {
        scenarios.forEach(name -> holder(name).wantText(name, new Labels(true)));
    }

    /** Keeps the rows that meet the conditions, and gives their positions; null if there is no condition. */
    int @Nullable [] narrow(Conditions conditions) {
        if (!refinement.narrows()) {
            return null;
        }
        int[] rows = refinement.rows(main.rows(), where -> meets(where, conditions), this::numbers, conditions::count);
        both().filter(Columns::wantsAny).forEach(columns -> columns.keep(rows));
        return rows;
    }

    private IntPredicate meets(Where where, Conditions conditions) {
        if (onNumbers.contains(where)) {
            double[] values = numbers(where.column());
            DoublePredicate test = where.onNumbers();
            conditions.look(where, single -> Arrays.stream(values).anyMatch(single.onNumbers()), List.of());
            return row -> test.test(values[row]);
        }
        Columns columns = holder(where.column());
        double[] codes = columns.codes(where.column());
        List<String> texts = columns.texts(where.column());
        conditions.look(where, single -> texts.stream().anyMatch(single::accepts), texts);
        List<Boolean> accepted = texts.stream().map(where::accepts).toList();
        return row -> !Double.isNaN(codes[row]) && accepted.get((int) codes[row]);
    }

    /** The values of a column of scenarios in these rows; none if it has too many to be one. */
    List<String> present(String name) {
        List<String> texts = holder(name).texts(name);
        return texts.size() > MOST_SCENARIOS
                ? List.of()
                : models(texts, codes(name)).names();
    }

    static Optional<Warning> pooling(String name, List<String> values) {
        return values.size() < 2 || values.size() > MOST_SCENARIOS
                ? Optional.empty()
                : Optional.of(new Warning(
                        "pooled-scenarios",
                        "The column " + name + " has the values " + Names.list(values)
                                + ", and their rows are pooled, so the answer is an average over them. For one alone, add --where "
                                + name + "=" + values.get(0) + "; to pool them on purpose, list them all there."));
    }

    private int[] codes(String name) {
        return Arrays.stream(holder(name).codes(name))
                .mapToInt(code -> Double.isNaN(code) ? -1 : (int) code)
                .toArray();
    }

    /** By the {@link #modelColumn}. */
    Models models() {
        return models(holder(modelColumn).texts(modelColumn), codes(modelColumn));
    }

    /** {@code codes} are positions in {@code texts}, which may repeat, or -1. */
    static Models models(List<String> texts, int[] codes) {
        BitSet present = new BitSet();
        Arrays.stream(codes).filter(code -> code >= 0).forEach(present::set);
        List<String> names =
                present.stream().mapToObj(texts::get).distinct().sorted().toList();
        int[] sorted = texts.stream()
                .mapToInt(text -> Collections.binarySearch(names, text))
                .toArray();
        return new Models(
                names,
                Arrays.stream(codes).map(code -> code < 0 ? -1 : sorted[code]).toArray());
    }

    /** Of several scenarios' parameters, the chosen rows may have only some. Without a header, only its values give an index away. */
    List<String> targets() {
        List<String> all = selection.targets().columns();
        List<String> present = all.stream()
                .filter(name -> Arrays.stream(numbers(name)).anyMatch(Double::isFinite))
                .filter(name -> !parameters.files.first().unnamed() || !Identifiers.counts(numbers(name)))
                .toList();
        return selection.targets().named() || present.isEmpty() ? all : present;
    }

    /** Without identifiers, unless the user named them. */
    List<String> statistics(List<Warning> warnings) {
        TableFiles.Chosen chosen = selection.statistics();
        List<String> found = chosen.columns().stream()
                .filter(name -> schema.isEmpty() && Identifiers.is(chosen.named() ? "-" : name, main.numbers(name)))
                .toList();
        if (found.isEmpty()) {
            return chosen.columns();
        }
        String what = Names.list(found) + (found.size() == 1 ? " numbers" : " number")
                + " the rows, and says nothing of the data";
        if (!chosen.named() && found.size() == chosen.columns().size()) {
            throw new InputException(
                    "there are no statistics to compare, since " + what + ". Name the statistics with --stats.");
        }
        warnings.add(new Warning(
                "identifier-column",
                chosen.named()
                        ? "It looks as if " + what
                                + ". The answer may then follow the order of the rows. Take it out of --stats."
                        : "Left out, since " + what + ". To use it all the same, list it with --stats."));
        return chosen.columns().stream()
                .filter(name -> chosen.named() || !found.contains(name))
                .toList();
    }

    boolean weighted() {
        return weights != null;
    }

    double @Nullable [] weights() {
        return weights == null ? null : numbers(weights);
    }

    /** These columns, with the derived ones after the targets. */
    RawColumns raw(List<String> targets, List<String> statistics) {
        RawColumns raw = raw(
                targets,
                statistics,
                Stream.of(
                                targets.stream().map(this::numbers),
                                refinement.derived().stream().map(formula -> formula.of(this::numbers, main.rows())),
                                statistics.stream().map(main::numbers))
                        .flatMap(columns -> columns)
                        .toArray(double[][]::new));
        Optional.ofNullable(weights()).ifPresent(raw::weights);
        return raw;
    }

    /** The same with other values. */
    RawColumns raw(List<String> targets, List<String> statistics, double[][] values) {
        RawColumns raw = new RawColumns(
                Stream.concat(targets.stream(), refinement.derived().stream().map(Refinement.Formula::name))
                        .toList(),
                statistics,
                values,
                apart());
        raw.computed(refinement.derived().size());
        schema.ifPresent(raw::schema);
        return raw;
    }

    /** Tells which rows failed or, in files that are all {@code ours}, were discarded. */
    void explain(RawColumns raw, boolean ours) {
        if (schema.isPresent()) {
            double[] failures = main.codes(StoredSchema.FAILURE);
            double[] last = raw.columns()[raw.columns().length - 1];
            raw.lost(row -> !Double.isNaN(failures[row]), row -> ours && Double.isNaN(last[row]));
        }
    }

    Origin origin() {
        return new Origin.Read(
                both().flatMap(columns -> columns.files.inputs.stream()).toList(),
                schema.map(StoredSchema::provenance).orElse(null));
    }
}

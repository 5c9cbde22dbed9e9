package org.approxbayes.tables.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** Columns as read or simulated, on their way to a table: rows with a missing value are still among them. */
public final class RawColumns {
    private final List<String> targets;
    private final List<String> statistics;
    private final double[][] columns;
    private final List<Warning> warnings = new ArrayList<>();
    private double @Nullable [] weights;
    private int @Nullable [] numbers;
    private int @Nullable [] labels;
    private List<String> models = List.of();
    private @Nullable StoredSchema schema;
    private IntPredicate explained = row -> false;
    private IntPredicate deliberate = row -> false;
    private int computed;

    /** The targets' columns, then the statistics'. The outer array is taken over; no column is written to. */
    public RawColumns(List<String> targets, List<String> statistics, double[][] columns) {
        this(targets, statistics, columns, false);
    }

    /** A target may have a statistic's name only if the two stood {@code apart}, in different files. */
    public RawColumns(List<String> targets, List<String> statistics, double[][] columns, boolean apart) {
        this.targets = targets;
        this.statistics = statistics;
        this.columns = columns;
        requireDistinct(targets, List.of());
        requireDistinct(statistics, apart ? List.of() : targets);
        if (statistics.isEmpty()) {
            throw new InputException(
                    "there are no statistics to compare. Name them in the observation or with --stats.");
        }
    }

    private static void requireDistinct(List<String> names, List<String> taken) {
        Set<String> seen = new HashSet<>(taken);
        for (String name : names) {
            if (!seen.add(name)) {
                throw new InputException(
                        "\"" + name + "\" is named twice among the parameters and statistics. Name it once.");
            }
        }
    }

    public void weights(double[] importance) {
        if (Arrays.stream(importance).anyMatch(w -> w < 0)) {
            throw new InputException("an importance weight is negative. Give weights, not their logarithms.");
        }
        weights = importance;
    }

    public void numbers(int[] rowNumbers) {
        numbers = rowNumbers;
    }

    /** A label of -1 is missing. */
    public void labels(List<String> names, int[] codes) {
        models = names;
        labels = codes;
    }

    /** Says that the last {@code count} targets were worked out from other columns. */
    public void computed(int count) {
        computed = count;
    }

    public void schema(StoredSchema declared) {
        schema = declared;
    }

    public void warnings(Collection<Warning> earlier) {
        warnings.addAll(earlier);
    }

    /** Marks the rows that lack statistics because they failed or were discarded. Call it after {@link #labels}. */
    public void lost(IntPredicate failed, IntPredicate discarded) {
        explained = failed.or(discarded);
        deliberate = discarded.and(failed.negate());
        int rows = columns[0].length;
        long count = IntStream.range(0, rows).filter(failed).count();
        if (count > 0) {
            warnings.add(new Warning(
                    "simulations-failed",
                    Numbers.grouped(count) + " of " + Numbers.grouped(rows) + " simulations ("
                            + Numbers.percent(count / (double) rows)
                            + ") failed and were left out. "
                            + (labels == null
                                    ? "That changes the prior: parameters at which the simulator fails count as impossible."
                                    : byModel(labels, failed))
                            + " The failures file beside the table lists them."));
        }
    }

    private String byModel(int[] codes, IntPredicate lost) {
        return "They count as simulations that missed the observation, and so lower a model's probability: "
                + Names.list(IntStream.range(0, models.size())
                        .mapToObj(m -> Map.entry(m, Vectors.where(codes.length, i -> codes[i] == m)))
                        .filter(own -> Arrays.stream(own.getValue()).anyMatch(lost))
                        .map(own -> Numbers.grouped(Arrays.stream(own.getValue())
                                        .filter(lost)
                                        .count()) + " of " + Numbers.grouped(own.getValue().length) + " from "
                                + models.get(own.getKey()))
                        .toList())
                + ".";
    }

    /** See {@link Dataset#usable}. */
    private double[] usable(BitSet missing, int total) {
        double[] kept = new double[Math.max(1, models.size())];
        double[] tried = new double[kept.length];
        for (int i = 0; i < total; i++) {
            int model = labels == null ? 0 : labels[i];
            double weight = weights == null ? 1 : weights[i];
            if (model >= 0 && Double.isFinite(weight) && !(missing.get(i) && deliberate.test(i))) {
                tried[model] += weight;
                kept[model] += missing.get(i) ? 0 : weight;
            }
        }
        Arrays.setAll(kept, m -> tried[m] > 0 ? kept[m] / tried[m] : 0);
        return kept;
    }

    public Dataset toDataset(Origin origin) {
        int total = columns[0].length;
        BitSet missing = missing(total);
        double[] usable = usable(missing, total);
        int[] kept = missing.isEmpty() ? null : Vectors.where(total, i -> !missing.get(i));
        if (numbers != null) {
            int[] rows = kept == null ? Vectors.range(total) : kept;
            int[] present = Vectors.gather(numbers, rows);
            if (IntStream.range(1, rows.length).anyMatch(i -> present[i] < present[i - 1])) {
                kept = Vectors.gather(
                        rows,
                        Vectors.order(Arrays.stream(present).asDoubleStream().toArray()));
            }
        }
        if (kept != null) {
            keep(kept);
        }
        Table table = table();
        Table prior = table;
        if (weights != null) {
            int priorRows = schema == null ? 0 : schema.priorRows();
            Table all = table;
            int[] fromPrior = Vectors.where(all.rows(), i -> all.number(i) <= priorRows);
            int[] weighty = Vectors.where(all.rows(), i -> all.weight(i) > 0);
            if (weighty.length < 2) {
                throw new InputException(
                        "fewer than two rows have a weight above 0. Simulate more, or check the weights.");
            }
            table = all.subset(weighty);
            prior = fromPrior.length < 2 ? table : unweighted(all.subset(fromPrior));
        }
        if (warnings.stream().noneMatch(warning -> warning.code().equals(DuplicateRows.CODE))
                && !(origin instanceof Origin.Simulated)) {
            DuplicateRows.check(table).ifPresent(warnings::add);
        }
        return new Dataset(table, prior, total, usable, List.copyOf(warnings), origin);
    }

    private static Table unweighted(Table table) {
        return new Table(table.targets(), table.statistics(), table.columns());
    }

    private BitSet missing(int total) {
        BitSet missing = new BitSet();
        Map<String, Integer> causes = new LinkedHashMap<>();
        for (int j = 0; j < columns.length; j++) {
            mark(j < targets.size() ? targets.get(j) : statistics.get(j - targets.size()), columns[j], missing, causes);
        }
        if (weights != null) {
            mark("the weights", weights, missing, causes);
        }
        if (labels != null) {
            mark(
                    "the model",
                    Arrays.stream(labels)
                            .mapToDouble(code -> code < 0 ? Double.NaN : 0)
                            .toArray(),
                    missing,
                    causes);
        }
        String where = Names.list(causes.entrySet().stream()
                .map(cause -> Numbers.grouped(cause.getValue()) + " in " + cause.getKey())
                .toList());
        if (total - missing.cardinality() < 2) {
            throw new InputException("the table has " + (total - missing.cardinality()) + " usable rows of " + total
                    + (causes.isEmpty()
                            ? ". Give it more simulations."
                            : " (missing or infinite values: " + where + "). Leave out the columns at fault."));
        }
        long dropped = missing.stream().filter(explained.negate()).count();
        if (dropped > 0) {
            warnings.add(new Warning(
                    "rows-dropped",
                    Numbers.grouped(dropped) + " of " + Numbers.grouped(total)
                            + " rows were left out for missing or infinite values (" + where
                            + "). "
                            + (labels == null || causes.keySet().equals(Set.of("the model"))
                                    ? "If they depend on the parameters, that changes the prior."
                                    : byModel(labels, row -> missing.get(row) && !explained.test(row))
                                            + " If they are missing by accident, remove those rows or columns.")));
        }
        return missing;
    }

    private void mark(String name, double[] column, BitSet missing, Map<String, Integer> causes) {
        for (int i = 0; i < column.length; i++) {
            if (!Double.isFinite(column[i])) {
                missing.set(i);
                if (!explained.test(i)) {
                    causes.merge(name, 1, Integer::sum);
                }
            }
        }
    }

    private void keep(int[] rows) {
        for (int j = 0; j < columns.length; j++) {
            columns[j] = Vectors.gather(columns[j], rows);
        }
        weights = weights == null ? null : Vectors.gather(weights, rows);
        labels = labels == null ? null : Vectors.gather(labels, rows);
        numbers = numbers == null ? Arrays.stream(rows).map(i -> i + 1).toArray() : Vectors.gather(numbers, rows);
    }

    private Table table() {
        List<Target> described = new ArrayList<>();
        for (int j = 0; j < targets.size(); j++) {
            int declared = schema == null ? -1 : schema.quantityNames().indexOf(targets.get(j));
            described.add(
                    schema == null || declared < 0
                            ? Target.bare(
                                    targets.get(j),
                                    j < targets.size() - computed ? Target.Role.PARAMETER : Target.Role.DERIVED,
                                    columns[j])
                            : Target.declared(
                                    schema.quantities().get(declared),
                                    schema.roles().get(declared),
                                    columns[j]));
        }
        double[] relative = weights == null ? null : Vectors.shifted(weights, 0, 1 / Vectors.max(weights));
        return new Table(
                List.copyOf(described),
                statistics,
                Arrays.copyOfRange(columns, targets.size(), columns.length),
                relative,
                numbers,
                models,
                labels);
    }
}

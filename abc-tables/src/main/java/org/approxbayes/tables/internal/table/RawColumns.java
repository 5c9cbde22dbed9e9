package org.approxbayes.tables.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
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
    private Losses.Reasons reasons = Losses.Reasons.NONE;
    private int warningsBeforeFailures;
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

    /** Marks the rows that lack statistics because they failed or were discarded. */
    public void lost(IntPredicate failed, IntPredicate discarded) {
        reasons = new Losses.Reasons(failed, discarded);
        warningsBeforeFailures = warnings.size();
    }

    /** The positions of the rows that lack no value; null if none does. {@code losses} must be new. */
    public int @Nullable [] complete(Losses losses) {
        BitSet missing = new BitSet();
        for (int j = 0; j < columns.length; j++) {
            losses.mark(
                    j < targets.size() ? targets.get(j) : statistics.get(j - targets.size()),
                    columns[j],
                    reasons,
                    missing);
        }
        if (weights != null) {
            losses.mark("the weights", weights, reasons, missing);
        }
        losses.count(columns[0].length, weights, labels, models, reasons, missing);
        return missing.isEmpty() ? null : Vectors.where(columns[0].length, i -> !missing.get(i));
    }

    /** The targets', then the statistics'. */
    public double[][] columns() {
        return columns;
    }

    public Dataset toDataset(Origin origin) {
        int total = columns[0].length;
        Losses losses = new Losses();
        int[] kept = complete(losses);
        losses.requireRows();
        losses.failed().ifPresent(warning -> warnings.add(warningsBeforeFailures, warning));
        losses.dropped().ifPresent(warnings::add);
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
            Table all = table;
            table = all.subset(Vectors.where(all.rows(), i -> all.weight(i) > 0));
            prior = prior(all).orElse(table);
        }
        if (warnings.stream().noneMatch(warning -> warning.code().equals(DuplicateRows.CODE))
                && !(origin instanceof Origin.Simulated)) {
            DuplicateRows.check(table).ifPresent(warnings::add);
        }
        return new Dataset(table, prior, total, losses.usable(), List.copyOf(warnings), origin);
    }

    /** Those of a weighted table's rows that a sampler drew from the prior, if there are some. */
    private Optional<Table> prior(Table all) {
        int priorRows = schema == null ? 0 : schema.priorRows();
        Table drawn = all.subset(Vectors.where(all.rows(), i -> all.number(i) <= priorRows));
        return drawn.rows() < 2
                ? Optional.empty()
                : Optional.of(new Table(drawn.targets(), drawn.statistics(), drawn.columns()));
    }

    private void keep(int[] rows) {
        for (int j = 0; j < columns.length; j++) {
            columns[j] = Vectors.gather(columns[j], rows);
        }
        weights = weights == null ? null : Vectors.gather(weights, rows);
        labels = labels == null ? null : Vectors.gather(labels, rows);
        numbers = numbers == null ? Arrays.stream(rows).map(i -> i + 1).toArray() : Vectors.gather(numbers, rows);
    }

    /** Of all the rows as they are, of which none may lack a value. */
    public Table table() {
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

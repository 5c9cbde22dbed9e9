package org.approxbayes.tables.internal.table;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** Counts the rows that a table loses to failures and missing values. The counts of its parts can be added in any order. */
public final class Losses implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final String MODEL = "the model";

    /** One model's rows. Sums of weights are exact, so that their order changes no bit. */
    private static final class Share implements Serializable {
        private static final long serialVersionUID = 1L;
        long rows;
        long failed;
        long dropped;
        long kept;
        BigDecimal tried = BigDecimal.ZERO;
        BigDecimal usable = BigDecimal.ZERO;

        void add(Share other) {
            rows += other.rows;
            failed += other.failed;
            dropped += other.dropped;
            kept += other.kept;
            tried = tried.add(other.tried);
            usable = usable.add(other.usable);
        }
    }

    /** By name. Rows without a label, and so all of a table that has one model, are under "". */
    private final SortedMap<String, Share> shares = new TreeMap<>();

    private final Map<String, Long> causes = new LinkedHashMap<>();
    private long missing;
    private boolean labelled;

    /** Why rows lack their statistics, as far as that is known. */
    record Reasons(IntPredicate failed, IntPredicate discarded) {
        static final Reasons NONE = new Reasons(row -> false, row -> false);

        boolean explain(int row) {
            return failed.test(row) || discarded.test(row);
        }
    }

    /** Adds the rows that lack a value in this column to those that are {@code lost}. */
    void mark(String name, double[] column, Reasons reasons, BitSet lost) {
        long unexplained = 0;
        // A sum of squares is quick, and is finite only if every value is.
        int rows = Double.isFinite(Vectors.dot(column, column)) ? 0 : column.length;
        for (int i = 0; i < rows; i++) {
            if (!(Math.abs(column[i]) <= Double.MAX_VALUE)) {
                lost.set(i);
                unexplained += reasons.explain(i) ? 0 : 1;
            }
        }
        causes.merge(name, unexplained, Long::sum);
    }

    /** Once every column is marked. A label is a position in {@code models}, or -1. */
    void count(
            int rows,
            double @Nullable [] weights,
            int @Nullable [] labels,
            List<String> models,
            Reasons reasons,
            BitSet lost) {
        labelled = labels != null;
        if (labels != null) {
            mark(
                    MODEL,
                    Arrays.stream(labels)
                            .mapToDouble(code -> code < 0 ? Double.NaN : 0)
                            .toArray(),
                    reasons,
                    lost);
        }
        missing = lost.cardinality();
        List<Share> own = Stream.generate(Share::new).limit(models.size() + 1L).toList();
        double[] tried = new double[own.size()];
        double[] usable = new double[own.size()];
        if (weights == null && labels == null && lost.isEmpty()) {
            own.get(0).rows = rows;
            own.get(0).kept = rows;
            tried[0] = rows;
            usable[0] = rows;
        } else {
            for (int i = 0; i < rows; i++) {
                int m = labels == null ? 0 : labels[i] + 1;
                double weight = weights == null ? 1 : weights[i];
                Share share = own.get(m);
                share.rows++;
                if (!lost.get(i)) {
                    share.kept += weight > 0 ? 1 : 0;
                    usable[m] += weight;
                    tried[m] += weight;
                } else {
                    share.failed += reasons.failed().test(i) ? 1 : 0;
                    share.dropped += reasons.explain(i) ? 0 : 1;
                    boolean deliberate =
                            reasons.discarded().test(i) && !reasons.failed().test(i);
                    tried[m] += Double.isFinite(weight) && !deliberate ? weight : 0;
                }
            }
        }
        for (int m : Vectors.where(own.size(), each -> own.get(each).rows > 0)) {
            own.get(m).tried = new BigDecimal(Math.min(Double.MAX_VALUE, tried[m]));
            own.get(m).usable = new BigDecimal(Math.min(Double.MAX_VALUE, usable[m]));
            shares.put(m == 0 ? "" : models.get(m - 1), own.get(m));
        }
    }

    public void add(Losses other) {
        labelled |= other.labelled;
        missing += other.missing;
        other.causes.forEach((name, count) -> causes.merge(name, count, Long::sum));
        other.shares.forEach((model, share) ->
                shares.computeIfAbsent(model, unused -> new Share()).add(share));
    }

    private long sum(ToLongFunction<Share> count) {
        return shares.values().stream().mapToLong(count).sum();
    }

    /** With those that were lost. */
    public long rows() {
        return sum(share -> share.rows);
    }

    /** Sorted; none unless rows have labels. */
    public List<String> models() {
        return shares.keySet().stream().filter(name -> !name.isEmpty()).toList();
    }

    private Stream<Share> byModel() {
        return (labelled ? models() : List.of("")).stream().map(model -> shares.getOrDefault(model, new Share()));
    }

    /** For each model, or for the only one, the rows that remain and have any weight. */
    public long[] kept() {
        return byModel().mapToLong(share -> share.kept).toArray();
    }

    /** The weights of those together. */
    public double[] masses() {
        return byModel().mapToDouble(share -> share.usable.doubleValue()).toArray();
    }

    /** See {@link Dataset#usable}. */
    public double[] usable() {
        return byModel()
                .mapToDouble(
                        share -> share.tried.signum() > 0 ? share.usable.doubleValue() / share.tried.doubleValue() : 0)
                .toArray();
    }

    private List<String> causes() {
        return causes.entrySet().stream()
                .filter(cause -> cause.getValue() > 0)
                .map(cause -> Numbers.grouped(cause.getValue()) + " in " + cause.getKey())
                .toList();
    }

    public void requireRows() {
        if (rows() - missing < 2) {
            throw new InputException("the table has " + (rows() - missing) + " usable rows of " + rows()
                    + (causes().isEmpty()
                            ? ". Give it more simulations."
                            : " (missing or infinite values: " + Names.list(causes())
                                    + "). Leave out the columns at fault."));
        }
        if (sum(share -> share.kept) < 2) {
            throw new InputException("fewer than two rows have a weight above 0. Simulate more, or check the weights.");
        }
    }

    public Optional<Warning> failed() {
        long count = sum(share -> share.failed);
        return count == 0
                ? Optional.empty()
                : Optional.of(new Warning(
                        "simulations-failed",
                        Numbers.grouped(count) + " of " + Numbers.grouped(rows()) + " simulations ("
                                + Numbers.percent(count / (double) rows()) + ") failed and were left out. "
                                + (labelled
                                        ? lowering(share -> share.failed)
                                        : "That changes the prior: parameters at which the simulator fails count as impossible.")
                                + " The failures file beside the table lists them."));
    }

    public Optional<Warning> dropped() {
        long count = sum(share -> share.dropped);
        return count == 0
                ? Optional.empty()
                : Optional.of(new Warning(
                        "rows-dropped",
                        Numbers.grouped(count) + " of " + Numbers.grouped(rows())
                                + " rows were left out for missing or infinite values (" + Names.list(causes()) + "). "
                                + (!labelled || (causes().size() == 1 && causes.getOrDefault(MODEL, 0L) > 0)
                                        ? "If they depend on the parameters, that changes the prior."
                                        : lowering(share -> share.dropped)
                                                + " If they are missing by accident, remove those rows or columns.")));
    }

    private String lowering(ToLongFunction<Share> lost) {
        return "They count as simulations that missed the observation, and so lower a model's probability: "
                + Names.list(shares.entrySet().stream()
                        .filter(own -> !own.getKey().isEmpty() && lost.applyAsLong(own.getValue()) > 0)
                        .map(own -> Numbers.grouped(lost.applyAsLong(own.getValue())) + " of "
                                + Numbers.grouped(own.getValue().rows) + " from " + own.getKey())
                        .toList())
                + ".";
    }
}

package org.approxbayes.tables.internal.table;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The reference table: finite values, stored by column and never changed.
 *
 * @param weights importance weights, all positive, or null if the rows come from the prior
 * @param numbers each row's number in its source, or null if they run from 1
 * @param labels each row's model as a position in {@code models}, or null
 * @param excerpt null unless these are some of the rows of a table that is too large to hold
 */
public record Table(
        List<Target> targets,
        List<String> statistics,
        double[][] columns,
        double @Nullable [] weights,
        int @Nullable [] numbers,
        List<String> models,
        int @Nullable [] labels,
        @Nullable Excerpt excerpt) {
    public Table(
            List<Target> targets,
            List<String> statistics,
            double[][] columns,
            double @Nullable [] weights,
            int @Nullable [] numbers,
            List<String> models,
            int @Nullable [] labels) {
        this(targets, statistics, columns, weights, numbers, models, labels, null);
    }

    public Table(List<Target> targets, List<String> statistics, double[][] columns) {
        this(targets, statistics, columns, null, null, List.of(), null);
    }

    public int rows() {
        return columns[0].length;
    }

    /** Of an excerpt, those of the table that it stands for. */
    public int wholeRows() {
        return excerpt == null ? rows() : excerpt.rows();
    }

    /** The positions of the rows that are a fair sample: all, unless this is an excerpt. */
    public int[] fairRows() {
        return excerpt == null ? Vectors.range(rows()) : excerpt.sample();
    }

    /** Those rows alone. */
    public Table fair() {
        return excerpt == null ? this : subset(excerpt.sample());
    }

    /** Of those rows, the {@code count} with the least keys, in that order. */
    public int[] drawn(double[] keys, int count) {
        return excerpt == null
                ? Vectors.smallest(keys, count)
                : Vectors.gather(excerpt.sample(), Vectors.smallest(Vectors.gather(keys, excerpt.sample()), count));
    }

    /** See {@link Excerpt#known}; empty if this is no excerpt. */
    public OptionalDouble known(List<String> figure) {
        return excerpt == null ? OptionalDouble.empty() : excerpt.known(figure);
    }

    public Table with(@Nullable Excerpt other) {
        return new Table(targets, statistics, columns, weights, numbers, models, labels, other);
    }

    /** For each model, its rows in the whole table. */
    public long[] modelCounts() {
        if (excerpt != null) {
            return excerpt.counts();
        }
        long[] counts = new long[models.size()];
        Arrays.stream(requireNonNull(labels)).forEach(label -> counts[label]++);
        return counts;
    }

    /** The weights of those together. */
    public double[] modelMasses() {
        if (excerpt != null) {
            return excerpt.masses();
        }
        double[] masses = new double[models.size()];
        int[] own = requireNonNull(labels);
        IntStream.range(0, own.length).forEach(row -> masses[own[row]] += weight(row));
        return masses;
    }

    public int number(int row) {
        return numbers == null ? row + 1 : numbers[row];
    }

    public double weight(int row) {
        return weights == null ? 1 : weights[row];
    }

    public double[] weights(int[] rows) {
        return weights == null ? Vectors.filled(rows.length, 1) : Vectors.gather(weights, rows);
    }

    public List<String> targetNames() {
        return targets.stream().map(Target::name).toList();
    }

    public double[][] targetValues() {
        return targets.stream().map(Target::values).toArray(double[][]::new);
    }

    /** These rows, in this order, with the supports of the whole table. */
    public Table subset(int[] rows) {
        return new Table(
                targets.stream()
                        .map(t -> new Target(t.quantity(), t.role(), Vectors.gather(t.values(), rows), t.atoms()))
                        .toList(),
                statistics,
                Vectors.gather(columns, rows),
                weights == null ? null : weights(rows),
                Arrays.stream(rows).map(this::number).toArray(),
                models,
                labels == null ? null : Vectors.gather(labels, rows));
    }

    public Table withStatistics(List<String> names) {
        int[] chosen = names.stream()
                .mapToInt(name -> Names.require(statistics, name, "statistic"))
                .toArray();
        return new Table(
                targets,
                Arrays.stream(chosen).mapToObj(statistics::get).toList(),
                Vectors.pick(columns, chosen),
                weights,
                numbers,
                models,
                labels,
                excerpt);
    }

    public Table withTargets(List<Target> chosen) {
        return new Table(chosen, statistics, columns, weights, numbers, models, labels, excerpt);
    }

    /** A hash of a row's content, which orders and splits rows in a way that does not depend on where they stand. */
    public long fingerprint(int row) {
        long hash = labels == null ? 0 : models.get(labels[row]).hashCode();
        // Statistics count only if there is nothing else, so that changing their unit changes nothing.
        if (targets.isEmpty()) {
            return RandomStream.mix(hash + statisticsFingerprint(row));
        }
        for (Target target : targets) {
            hash += RandomStream.mix(Double.doubleToLongBits(target.values()[row]));
        }
        return RandomStream.mix(hash);
    }

    public long statisticsFingerprint(int row) {
        long hash = 0;
        for (double[] column : columns) {
            hash = RandomStream.mix(hash + Double.doubleToLongBits(column[row]) + 1);
        }
        return hash;
    }

    /** A number between 0 and 1 that depends on a row's content and the salt alone, and is otherwise as good as random. */
    public double uniform(int row, long salt) {
        // Rows of a few discrete values repeat, and only their position tells them apart.
        long hash = fingerprint(row)
                + (coarse(row)
                        ? statisticsFingerprint(row) + (repetitive(row) ? RandomStream.mix(number(row)) : 0)
                        : 0);
        return uniform(hash, RandomStream.mix(salt));
    }

    private static double uniform(long hash, long mixedSalt) {
        return ((RandomStream.mix(hash + mixedSalt) >>> 12) + 0.5) * 0x1p-52;
    }

    /** {@link #uniform} for every row. */
    public double[] uniforms(long salt) {
        double[] all = new double[rows()];
        if (!fine()) {
            Arrays.setAll(all, row -> uniform(row, salt));
            return all;
        }
        return uniforms(targetValues(), salt);
    }

    /** The same for a {@link #fine} table, given its targets' values. */
    public static double[] uniforms(double[][] values, long salt) {
        long[] hashes = new long[values[0].length];
        for (double[] column : values) {
            for (int i = 0; i < hashes.length; i++) {
                hashes[i] += RandomStream.mix(Double.doubleToRawLongBits(column[i]));
            }
        }
        long mixed = RandomStream.mix(salt);
        double[] all = new double[hashes.length];
        for (int i = 0; i < all.length; i++) {
            all[i] = uniform(RandomStream.mix(hashes[i]), mixed);
        }
        return all;
    }

    /** Whether the targets alone make each row's {@link #uniform}, since no row has a label and none is {@link #coarse}. */
    public boolean fine() {
        return labels == null
                && targets.stream()
                        .anyMatch(t ->
                                t.atoms().isEmpty() && !t.repeats(t.support().lower()));
    }

    private boolean repetitive(int row) {
        for (double[] column : columns) {
            if (column[row] * 1e3 != Math.rint(column[row] * 1e3)) {
                return false;
            }
        }
        return true;
    }

    /** All rows in the order of {@link #uniform}. */
    public int[] canonicalOrder() {
        return canonicalSample(rows());
    }

    /** The first rows of {@link #canonicalOrder}. */
    public int[] canonicalSample(int count) {
        return drawn(uniforms(0), count);
    }

    /** {@link #uniform} for every row. Rows that are alike in every column get different numbers, by their turn. */
    public double[] lots(long salt) {
        if (fine()) {
            return uniforms(salt);
        }
        Map<Double, Integer> turns = new HashMap<>();
        double[] lots = new double[rows()];
        for (int row = 0; row < lots.length; row++) {
            double first = uniform(row, salt);
            int turn = coarse(row) ? turns.merge(first, 1, Integer::sum) - 1 : 0;
            lots[row] = turn == 0 ? first : uniform(row, RandomStream.mix(salt) + RandomStream.mix(turn));
        }
        return lots;
    }

    /** Whether an independent row can have the same values of all targets, so that these cannot tell rows apart. */
    public boolean coarse(int row) {
        for (Target target : targets) {
            if (!target.repeats(target.values()[row])) {
                return false;
            }
        }
        return true;
    }

    /** The same rows, as an estimator that knows nothing of point masses and grids saw them. */
    public Table withoutAtoms() {
        return withTargets(targets.stream()
                .map(t -> new Target(t.quantity(), t.role(), t.values(), Atoms.NONE))
                .toList());
    }
}

package org.approxbayes.core.internal.table;

import java.util.Arrays;
import java.util.List;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.RandomStream;
import org.approxbayes.core.internal.support.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The reference table: finite values, stored by column and never changed.
 *
 * @param weights importance weights, all positive, or null if the rows come from the prior
 * @param numbers each row's number in its source, or null if they run from 1
 * @param labels each row's model as a position in {@code models}, or null
 */
public record Table(
        List<Target> targets,
        List<String> statistics,
        double[][] columns,
        double @Nullable [] weights,
        int @Nullable [] numbers,
        List<String> models,
        int @Nullable [] labels) {
    public Table(List<Target> targets, List<String> statistics, double[][] columns) {
        this(targets, statistics, columns, null, null, List.of(), null);
    }

    public int rows() {
        return columns[0].length;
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
                        .map(t -> new Target(t.quantity(), t.role(), Vectors.gather(t.values(), rows)))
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
                labels);
    }

    public Table withTargets(List<Target> chosen) {
        return new Table(chosen, statistics, columns, weights, numbers, models, labels);
    }

    /** A hash of a row's content, which orders and splits rows in a way that does not depend on where they stand. */
    public long fingerprint(int row) {
        long hash = labels == null ? 0 : models.get(labels[row]).hashCode();
        // Statistics count only if there is nothing else, so that changing their unit changes nothing.
        if (targets.isEmpty()) {
            return hash + statisticsFingerprint(row);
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

    /** All rows in an order that depends on their content alone, and is otherwise as good as random. */
    public int[] canonicalOrder() {
        double[] keys = new double[rows()];
        boolean coarse = coarse();
        Arrays.setAll(keys, i -> (double) RandomStream.mix(fingerprint(i) + (coarse ? statisticsFingerprint(i) : 0)));
        return Vectors.order(keys);
    }

    /** Whether rows often share all their targets' values, so that these cannot tell rows apart. */
    private boolean coarse() {
        return targets.stream().allMatch(target -> target.support().discrete());
    }
}

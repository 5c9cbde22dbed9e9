package org.approxbayes.support.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.arrays.Selection;
import org.apache.commons.rng.sampling.ArraySampler;

/** Loops over columns of doubles. */
public final class Vectors {
    private Vectors() {}

    /** Four running sums, because the JIT may not reorder one. */
    public static double dot(double[] a, double[] b) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i + 3 < a.length; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        for (; i < a.length; i++) {
            s0 += a[i] * b[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** y += factor x. */
    public static void addScaled(double[] y, double factor, double[] x) {
        for (int i = 0; i < y.length; i++) {
            y[i] += factor * x[i];
        }
    }

    public static double[] times(double[] a, double[] b) {
        double[] product = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            product[i] = a[i] * b[i];
        }
        return product;
    }

    public static double[] minus(double[] a, double[] b) {
        double[] difference = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            difference[i] = a[i] - b[i];
        }
        return difference;
    }

    /** (x - centre) factor. */
    public static double[] shifted(double[] x, double centre, double factor) {
        double[] result = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            result[i] = (x[i] - centre) * factor;
        }
        return result;
    }

    public static double[] map(double[] x, DoubleUnaryOperator function) {
        double[] mapped = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            mapped[i] = function.applyAsDouble(x[i]);
        }
        return mapped;
    }

    public static double[] filled(int length, double value) {
        double[] array = new double[length];
        Arrays.fill(array, value);
        return array;
    }

    public static double sum(double[] x) {
        double sum = 0;
        for (double value : x) {
            sum += value;
        }
        return sum;
    }

    public static double min(double[] x) {
        double min = Double.POSITIVE_INFINITY;
        for (double value : x) {
            if (value < min) {
                min = value;
            }
        }
        return min;
    }

    public static double max(double[] x) {
        double max = Double.NEGATIVE_INFINITY;
        for (double value : x) {
            if (value > max) {
                max = value;
            }
        }
        return max;
    }

    public static double mean(double[] x) {
        return sum(x) / x.length;
    }

    /** The weights divided by their sum. */
    public static double[] shares(double[] weights) {
        return shifted(weights, 0, 1 / sum(weights));
    }

    public static double mean(double[] x, double[] weights) {
        return dot(x, shares(weights));
    }

    /** The weighted standard deviation, safe from overflow. */
    public static double sd(double[] x, double[] weights) {
        double mean = mean(x, weights);
        double largest = Math.max(max(x) - mean, mean - min(x));
        if (!(largest > Double.MIN_NORMAL)) {
            return 0;
        }
        double[] scaled = shifted(x, mean, 1 / largest);
        return largest * Math.sqrt(mean(times(scaled, scaled), weights));
    }

    public static double sd(double[] x) {
        return sd(x, filled(x.length, 1));
    }

    /** Kish's effective sample size. */
    public static double effectiveSize(double[] weights) {
        if (!(sum(weights) > 0)) {
            return 0;
        }
        double[] shares = shares(weights);
        return 1 / dot(shares, shares);
    }

    public static double[] gather(double[] x, int[] rows) {
        double[] gathered = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            gathered[i] = x[rows[i]];
        }
        return gathered;
    }

    public static int[] gather(int[] x, int[] rows) {
        int[] gathered = new int[rows.length];
        for (int i = 0; i < rows.length; i++) {
            gathered[i] = x[rows[i]];
        }
        return gathered;
    }

    public static double[][] gather(double[][] columns, int[] rows) {
        double[][] gathered = new double[columns.length][];
        for (int j = 0; j < columns.length; j++) {
            gathered[j] = gather(columns[j], rows);
        }
        return gathered;
    }

    /** The chosen columns, shared. */
    public static double[][] pick(double[][] columns, int[] chosen) {
        return Arrays.stream(chosen).mapToObj(j -> columns[j]).toArray(double[][]::new);
    }

    public static double[] row(double[][] columns, int row) {
        double[] values = new double[columns.length];
        for (int j = 0; j < columns.length; j++) {
            values[j] = columns[j][row];
        }
        return values;
    }

    public static double[][] transpose(double[][] columns) {
        return IntStream.range(0, columns[0].length)
                .mapToObj(i -> row(columns, i))
                .toArray(double[][]::new);
    }

    public static int[] range(int count) {
        int[] range = new int[count];
        for (int i = 0; i < count; i++) {
            range[i] = i;
        }
        return range;
    }

    public static int[] where(int count, IntPredicate test) {
        int[] found = new int[count];
        int size = 0;
        for (int i = 0; i < count; i++) {
            if (test.test(i)) {
                found[size++] = i;
            }
        }
        return Arrays.copyOf(found, size);
    }

    /** At most {@code limit} evenly spaced positions out of {@code count}. */
    public static int[] spaced(int count, int limit) {
        return count <= limit
                ? range(count)
                : IntStream.range(0, limit)
                        .map(i -> (int) ((i + 0.5) * count / limit))
                        .toArray();
    }

    /** The positions that would sort x; ties stay in order. */
    public static int[] order(double[] x) {
        if (x.length >= Radix.FEWEST && !Double.isNaN(sum(x))) {
            return Radix.order(x);
        }
        int[] positions = range(x.length);
        cern.colt.Sorting.quickSort(
                positions, 0, x.length, (a, b) -> x[a] < x[b] ? -1 : x[a] > x[b] ? 1 : Integer.compare(a, b));
        return positions;
    }

    /** The positions of the {@code count} smallest values, smallest first. */
    public static int[] smallest(double[] x, int count) {
        double bound = count >= x.length ? Double.POSITIVE_INFINITY : select(x.clone(), count);
        int[] below = where(x.length, i -> x[i] <= bound);
        return Arrays.copyOf(gather(below, order(gather(x, below))), Math.min(count, x.length));
    }

    /** Puts each value at its position. */
    public static void scatter(double[] values, int[] positions, double[] into) {
        for (int i = 0; i < positions.length; i++) {
            into[positions[i]] = values[i];
        }
    }

    /** The log of the sum of the exponentials, safe from overflow. */
    public static double logSumExp(double... logs) {
        double largest = max(logs);
        if (Double.isInfinite(largest)) {
            return largest;
        }
        double sum = 0;
        for (double log : logs) {
            sum += log > largest - 40 ? Math.exp(log - largest) : 0;
        }
        return largest + Math.log(sum);
    }

    /** The first position of the largest value. */
    public static int argmax(double[] x) {
        int best = 0;
        for (int i = 1; i < x.length; i++) {
            best = x[i] > x[best] || Double.isNaN(x[best]) ? i : best;
        }
        return best;
    }

    /** From one point to each row of {@code [coordinate][row]}. */
    public static double[] squaredDistances(double[][] columns, double[] point) {
        double[] squares = new double[columns[0].length];
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            double centre = point[j];
            for (int i = 0; i < squares.length; i++) {
                squares[i] += (column[i] - centre) * (column[i] - centre);
            }
        }
        return squares;
    }

    /** The k-th smallest value, from 0. Rearranges x. */
    public static double select(double[] x, int k) {
        Selection.select(x, k);
        return x[k];
    }

    /** Rearranges x. */
    public static double median(double[] x) {
        int[] middle = {(x.length - 1) / 2, x.length / 2};
        Selection.select(x, middle.clone());
        return x[middle[0]] / 2 + x[middle[1]] / 2;
    }

    /** The first position whose value is at least {@code key}, in an ascending array. */
    public static int lowerBound(double[] sorted, double key) {
        int low = 0;
        int high = sorted.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] < key) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    public static double[] cumulative(double[] x) {
        double[] sums = x.clone();
        for (int i = 1; i < sums.length; i++) {
            sums[i] += sums[i - 1];
        }
        return sums;
    }

    /** {@code count} positions drawn in proportion to the weights by systematic resampling, in ascending order. */
    public static int[] resample(double[] weights, int count, RandomGenerator random) {
        double[] sums = cumulative(weights);
        double offset = 1 - random.nextDouble();
        double total = sums[sums.length - 1];
        return IntStream.range(0, count)
                .map(i -> lowerBound(sums, Math.min(total, (i + offset) / count * total)))
                .toArray();
    }

    public static int[] shuffled(int[] values, RandomGenerator random) {
        return ArraySampler.shuffle(random::nextLong, values.clone());
    }

    /** At most {@code count} different positions that stand for a weighted sample in a figure; always the same ones. */
    public static int[] representatives(double[] weights, int count) {
        return Arrays.stream(resample(weights, count, new RandomStream(0, 0)))
                .distinct()
                .toArray();
    }

    /** Resamples more than {@code limit} points down to that, and gives how often each was taken. Fewer keep their weights. */
    public static double[] thinned(double[] weights, int limit, RandomGenerator random) {
        if (weights.length <= limit) {
            return weights;
        }
        double[] counts = new double[weights.length];
        Arrays.stream(resample(weights, limit, random)).forEach(i -> counts[i]++);
        return counts;
    }
}

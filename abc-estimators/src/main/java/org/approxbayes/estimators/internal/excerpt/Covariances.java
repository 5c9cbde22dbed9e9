package org.approxbayes.estimators.internal.excerpt;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.scan.Chunk;
import org.approxbayes.tables.internal.scan.Feature;
import org.approxbayes.tables.internal.scan.Gatherer;

/**
 * Gathers the covariances of some features, over the rows where all are finite and within a limit of their centres. The chunks' sums
 * are added without rounding, so their order changes no bit.
 */
final class Covariances implements Gatherer {
    private static final long serialVersionUID = 1L;
    private static final MathContext DIGITS = MathContext.DECIMAL128;

    private final List<Feature> features;
    private final double[] centres;
    private final double limit;
    private final BigDecimal[] sums;

    /** The lower triangle. */
    private final BigDecimal[][] products;

    private long count;
    private boolean undefined;

    /** The {@code centres} are values in the midst of each feature's, so that little cancels. */
    Covariances(List<Feature> features, double[] centres, double limit) {
        this.features = List.copyOf(features);
        this.centres = centres;
        this.limit = limit;
        this.sums = zeros(centres.length);
        this.products = IntStream.rangeClosed(1, centres.length)
                .mapToObj(Covariances::zeros)
                .toArray(BigDecimal[][]::new);
    }

    private static BigDecimal[] zeros(int count) {
        return Collections.nCopies(count, BigDecimal.ZERO).toArray(BigDecimal[]::new);
    }

    @Override
    public void add(Chunk chunk) {
        double[][] x = new double[centres.length][];
        Arrays.setAll(x, j -> Vectors.shifted(chunk.values(features.get(j)), centres[j], 1));
        Covariances own = new Covariances(features, centres, limit);
        BitSet outside = new BitSet();
        for (double[] column : x) {
            for (int i = 0; i < column.length; i++) {
                if (!(Math.abs(column[i]) <= Math.min(limit, Double.MAX_VALUE))) {
                    outside.set(i);
                    own.undefined |= Double.isNaN(column[i]);
                }
            }
        }
        double[][] kept = outside.isEmpty() ? x : Vectors.gather(x, Vectors.where(chunk.rows(), i -> !outside.get(i)));
        own.count = kept[0].length;
        BigDecimal[] units = new BigDecimal[x.length];
        for (int j = 0; j < x.length && own.count > 0; j++) {
            // In units of a power of two near the largest value, no square overflows.
            double unit = Math.scalb(
                    1.0, Math.max(-1000, Math.getExponent(Math.max(Vectors.max(kept[j]), -Vectors.min(kept[j])))));
            units[j] = new BigDecimal(unit);
            kept[j] = Vectors.shifted(kept[j], 0, 1 / unit);
            own.sums[j] = new BigDecimal(Vectors.sum(kept[j])).multiply(units[j]);
            for (int i = 0; i <= j; i++) {
                own.products[j][i] = new BigDecimal(Vectors.dot(kept[i], kept[j]))
                        .multiply(units[i])
                        .multiply(units[j]);
            }
        }
        merge(own);
    }

    @Override
    public Gatherer blank() {
        return new Covariances(features, centres, limit);
    }

    @Override
    public synchronized void merge(Gatherer other) {
        Covariances theirs = (Covariances) other;
        count += theirs.count;
        undefined |= theirs.undefined;
        for (int j = 0; j < sums.length; j++) {
            sums[j] = sums[j].add(theirs.sums[j]);
            for (int i = 0; i <= j; i++) {
                products[j][i] = products[j][i].add(theirs.products[j][i]);
            }
        }
    }

    private BigDecimal exactly(int i, int j) {
        BigDecimal n = BigDecimal.valueOf(count);
        return count < 2
                ? BigDecimal.ZERO
                : products[Math.max(i, j)][Math.min(i, j)]
                        .multiply(n)
                        .subtract(sums[i].multiply(sums[j]))
                        .divide(n.multiply(n.subtract(BigDecimal.ONE)), DIGITS);
    }

    synchronized double covariance(int i, int j) {
        return exactly(i, j).doubleValue();
    }

    /** Of the first feature; NaN if its transformation does not apply to some row. */
    synchronized double sd() {
        return undefined
                ? Double.NaN
                : exactly(0, 0).max(BigDecimal.ZERO).sqrt(DIGITS).doubleValue();
    }
}

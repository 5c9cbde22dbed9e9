package org.approxbayes.core.internal.inference;

import java.util.Arrays;
import java.util.List;
import org.approxbayes.core.internal.density.WeightedSample;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.table.Table;

/** One sample of all quantities together: {@code values[quantity][row]}. */
public record Joint(int[] rows, double[] weights, double[][] values) {
    private static final int BISECTIONS = 30;

    /**
     * Takes the dependence from samples in a shared window, and each margin from its own: a value is replaced by the
     * margin's quantile at the value's rank. A margin that already has the shared rows and weights is kept as it is.
     */
    static Joint of(List<AdjustedSample> shared, List<Margin> margins, Table table) {
        int[] rows = shared.get(0).rows();
        double[] weights = shared.get(0).weights();
        int[] canonical = Vectors.order(Arrays.stream(rows)
                .mapToDouble(row -> (double) table.fingerprint(row))
                .toArray());
        double[][] values = new double[margins.size()][];
        for (int q = 0; q < values.length; q++) {
            AdjustedSample own = margins.get(q).adjusted();
            if (Arrays.equals(own.rows(), rows) && Arrays.equals(own.weights(), weights)) {
                values[q] = own.values().clone();
            } else {
                double[] ranks = new WeightedSample(
                                Vectors.gather(shared.get(q).values(), canonical),
                                Vectors.gather(weights, canonical),
                                false)
                        .ranks(rows.length);
                values[q] = new double[rows.length];
                for (int i = 0; i < rows.length; i++) {
                    values[q][canonical[i]] = margins.get(q).quantile(ranks[i]);
                }
            }
        }
        return new Joint(rows, weights, values);
    }

    /**
     * Adjusting parameters one by one can break a constraint between them. Such a row is drawn back towards its
     * simulated values until the prior allows it.
     */
    void enforce(Constraint constraint, Table table) {
        double[][] simulated = table.targetValues();
        for (int i = 0; i < rows.length; i++) {
            double[] bad = Vectors.row(values, i);
            if (constraint.allows(bad)) {
                continue;
            }
            double[] good = Vectors.row(simulated, rows[i]);
            for (int step = 0; step < BISECTIONS; step++) {
                double[] middle = new double[bad.length];
                for (int q = 0; q < bad.length; q++) {
                    double half = good[q] + (bad[q] - good[q]) / 2;
                    middle[q] = table.targets().get(q).support().discrete() ? Math.rint(half) : half;
                }
                if (constraint.allows(middle)) {
                    good = middle;
                } else {
                    bad = middle;
                }
            }
            for (int q : constraint.positions()) {
                values[q][i] = good[q];
            }
        }
    }
}

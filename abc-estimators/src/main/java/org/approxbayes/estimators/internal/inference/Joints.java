package org.approxbayes.estimators.internal.inference;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.approxbayes.api.JointSample;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/** Builds one sample of all quantities from a sample of each. */
public final class Joints {
    /** Halving this often finds a constraint's edge to a billionth of the way. */
    private static final int BISECTIONS = 30;

    private Joints() {}

    public static JointSample warned(JointSample sample, Collection<Warning> warnings) {
        JointSample warned = sample;
        for (Warning warning : warnings) {
            warned = warned.withWarning(warning.code(), warning.message());
        }
        return warned;
    }

    /**
     * Takes the dependence from samples in a shared window, and each margin from its own: a value is replaced by the
     * margin's quantile at the value's rank. A margin that already has the shared rows and weights is kept as it is.
     */
    public static JointSample matched(
            List<AdjustedSample> shared, List<Margin> margins, Table table, Constraint constraint) {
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
        enforce(constraint, table, rows, values);
        return JointSample.ofRows(rows, values, weights);
    }

    /**
     * Adjusting parameters one by one can break a constraint between them. Such a row is drawn back towards its
     * simulated values until the prior allows it.
     */
    private static void enforce(Constraint constraint, Table table, int[] rows, double[][] values) {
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
                    Target target = table.targets().get(q);
                    middle[q] = !target.atoms().isEmpty()
                            ? good[q]
                            : target.support().discrete() ? Math.rint(half) : half;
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

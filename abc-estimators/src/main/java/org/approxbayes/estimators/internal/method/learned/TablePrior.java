package org.approxbayes.estimators.internal.method.learned;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.approxbayes.api.Prior;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.numerics.neural.ConditionalDensity;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The prior of the modelled quantities, between the rows as well as at them.
 *
 * <p>It is the model's own where the rows are known to follow that. Discards, failures and latent quantities change it in ways
 * that only the rows show, and a bare table has nothing else. It is then the density of the rows, times their mean weight. That
 * density is the product of the margins, unless the quantities depend on each other and a network has to learn it.
 */
public final class TablePrior {
    /** A quantity that those before it give to within 8% of its SD is taken for a function of them. */
    private static final double DETERMINED = 2.5;

    private final TrainingData data;
    private final Quantities quantities;
    private final boolean exact;
    private final @Nullable ConditionalDensity dependence;
    private final @Nullable WeightCurve weights;
    private final int[] free;

    TablePrior(
            TrainingData data,
            Quantities quantities,
            @Nullable ConditionalDensity dependence,
            @Nullable WeightCurve weights,
            double[][] values) {
        this.data = data;
        this.quantities = quantities;
        this.exact = exact(data, quantities);
        this.dependence = dependence;
        this.weights = weights;
        double[][] some = Vectors.gather(values, Vectors.range(Math.min(values[0].length, 1000)));
        free = Vectors.where(
                values.length,
                j -> j == 0
                        || dependence == null
                        || Vectors.median(
                                        quantities.logRatios(List.of(dependence), new double[0][], some, new int[] {j}))
                                < DETERMINED);
    }

    /** Whether the weighted rows follow the model's prior. */
    static boolean exact(TrainingData data, Quantities quantities) {
        Constraint constraint = data.constraint();
        return constraint.prior() != null
                && data.complete()
                && quantities.asDeclared()
                && Arrays.stream(quantities.positions())
                        .allMatch(q -> Arrays.stream(constraint.positions()).anyMatch(p -> p == q));
    }

    boolean exact() {
        return exact;
    }

    /** Whether a network has any part in it. */
    boolean learned() {
        return !exact && (dependence != null || weights != null);
    }

    /** Those of the modelled quantities that are no functions of the ones before them. */
    public int[] free() {
        return free;
    }

    /** As log ratios to the margins, up to a constant. */
    double[] logRatios(double[][] values) {
        return logRatios(values, Vectors.range(values.length));
    }

    /** The same for the {@code counted} quantities, on which the others depend. */
    double[] logRatios(double[][] values, int[] counted) {
        double[] logs = exact ? declared(values) : allowed(values);
        if (exact) {
            for (int j = 0; j < values.length; j++) {
                Vectors.addScaled(logs, -1, quantities.logMargin(j, values[j]));
            }
            return logs;
        }
        if (dependence != null) {
            Vectors.addScaled(logs, 1, quantities.logRatios(List.of(dependence), new double[0][], values, counted));
        }
        Vectors.addScaled(logs, 1, logWeights(values));
        return logs;
    }

    private double[] declared(double[][] values) {
        Prior prior = data.constraint().prior();
        double[] logs = new double[values[0].length];
        if (prior != null) {
            double[][] parameters =
                    Vectors.pick(quantities.padded(values), data.constraint().positions());
            Arrays.setAll(logs, i -> prior.logDensity(Vectors.row(parameters, i)));
        }
        // A density can be infinite at a bound, which has no probability.
        return Vectors.map(logs, log -> log < Double.POSITIVE_INFINITY ? log : Double.NEGATIVE_INFINITY);
    }

    /** 0 where the model's prior and the constraints allow the values, and otherwise negative infinity. */
    public double[] allowed(double[][] values) {
        Constraint constraint = data.constraint();
        if (constraint.prior() != null || constraint.test() == null) {
            return Vectors.map(declared(values), log -> log > Double.NEGATIVE_INFINITY ? 0 : log);
        }
        double[][] all = quantities.padded(values);
        return IntStream.range(0, values[0].length)
                .mapToDouble(i -> constraint.allows(Vectors.row(all, i)) ? 0 : Double.NEGATIVE_INFINITY)
                .toArray();
    }

    /** Whether the learned posterior needs weights. */
    public boolean weighted() {
        return weights != null;
    }

    /** The log of the mean importance weight at these values, up to a constant. */
    public double[] logWeights(double[][] values) {
        return weights == null
                ? new double[values[0].length]
                : weights.logs(quantities.cells(values).centres());
    }
}

package org.approxbayes.estimators.internal.inference;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.estimators.internal.numerics.density.SmoothedSample;
import org.approxbayes.results.internal.Density;
import org.approxbayes.results.internal.QuantityResult;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/** The posterior of one quantity, with the record of how it was made. */
public final class Margin implements Marginal {
    /** A prior's curve is drawn from this many rows, which is plenty for a smooth line. */
    private static final int PRIOR_ROWS = 4000;

    private final TrainingData data;
    private final int quantity;
    private final Target target;
    private final AdjustedSample adjusted;
    private final SmoothedSample smoothed;
    private final Derivation derivation;

    public Margin(TrainingData data, int quantity, AdjustedSample adjusted, Derivation derivation) {
        this.data = data;
        this.quantity = quantity;
        this.target = data.table().targets().get(quantity);
        this.adjusted = adjusted;
        this.smoothed = adjusted.smoothed(target);
        this.derivation = derivation;
    }

    public Target target() {
        return target;
    }

    public AdjustedSample adjusted() {
        return adjusted;
    }

    public SmoothedSample smoothed() {
        return smoothed;
    }

    public Derivation derivation() {
        return derivation;
    }

    QuantityResult result() {
        return new QuantityResult(target, this, smoothed, this::prior, derivation);
    }

    /** The density of the table's rows from the prior. */
    private Density prior() {
        Table prior = data.dataset().prior();
        int[] rows = Vectors.spaced(prior.rows(), PRIOR_ROWS);
        return AdjustedSample.plain(
                        rows, Vectors.gather(prior.targets().get(quantity).values(), rows), prior.weights(rows))
                .smoothed(target);
    }

    @Override
    public String name() {
        return target.name();
    }

    @Override
    public double mean() {
        return smoothed.sample().mean();
    }

    @Override
    public double sd() {
        return smoothed.sample().sd();
    }

    @Override
    public double mode() {
        return smoothed.mode();
    }

    @Override
    public double quantile(double p) {
        return smoothed.sample().quantile(p);
    }

    @Override
    public double quantileError(double p) {
        return smoothed.quantileError(p);
    }

    @Override
    public double cdf(double x) {
        return smoothed.sample().cdf(x);
    }

    @Override
    public double density(double x) {
        return smoothed.density(x);
    }

    @Override
    public double densityError(double x) {
        return smoothed.densityError(x);
    }

    @Override
    public SortedMap<Double, Double> pointMasses() {
        return smoothed.pointMasses();
    }

    @Override
    public List<double[]> highestDensity(double level) {
        return smoothed.highestDensity(level);
    }

    @Override
    public double priorQuantile(double p) {
        return data.priorQuantiles(quantity).applyAsDouble(p);
    }

    @Override
    public int accepted() {
        return adjusted.values().length;
    }

    @Override
    public double effectiveSampleSize() {
        return smoothed.sample().effectiveSize();
    }

    @Override
    public String adjustment() {
        return derivation.adjustment();
    }

    @Override
    public Map<String, String> transformations() {
        return derivation.transformations();
    }

    @Override
    public double[] values() {
        return adjusted.values().clone();
    }

    @Override
    public double[] weights() {
        return adjusted.weights().clone();
    }
}

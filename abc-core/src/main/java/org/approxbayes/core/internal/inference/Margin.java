package org.approxbayes.core.internal.inference;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.approxbayes.api.Weighting;
import org.approxbayes.core.internal.density.SmoothedSample;
import org.approxbayes.core.internal.selection.Decision;
import org.approxbayes.core.internal.table.Target;
import org.approxbayes.core.posterior.Marginal;

/** The posterior of one quantity, with the record of how it was made. */
public final class Margin implements Marginal {
    private final Target target;
    private final AdjustedSample adjusted;
    private final SmoothedSample smoothed;
    private final DoubleUnaryOperator prior;
    private final Origin origin;

    /** How a margin was made. */
    public sealed interface Origin {}

    /** By adjusting the rows of a window. */
    public record Windowed(Decision decision) implements Origin {}

    /** By weighing the whole table; {@code importance} is by statistic, highest first. */
    public record Weighed(Weighting weighting, double error, Map<String, Double> importance, List<String> statistics)
            implements Origin {}

    public Margin(Target target, AdjustedSample adjusted, DoubleUnaryOperator prior, Origin origin) {
        this.target = target;
        this.adjusted = adjusted;
        this.smoothed = new SmoothedSample(
                adjusted.values(), adjusted.weights(), target.support(), adjusted.shifts(), adjusted.link());
        this.prior = prior;
        this.origin = origin;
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

    public Origin origin() {
        return origin;
    }

    public Optional<Decision> decision() {
        return origin instanceof Windowed windowed ? Optional.of(windowed.decision()) : Optional.empty();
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
    public double priorQuantile(double p) {
        return prior.applyAsDouble(p);
    }

    @Override
    public int accepted() {
        return adjusted.rows().length;
    }

    @Override
    public double effectiveSampleSize() {
        return smoothed.sample().effectiveSize();
    }

    @Override
    public String adjustment() {
        return origin instanceof Weighed weighed
                ? weighed.weighting().name()
                : decision().orElseThrow().specification().adjustment().name();
    }

    @Override
    public Map<String, String> transformations() {
        return origin instanceof Weighed weighed
                ? new TreeMap<>(
                        weighed.statistics().stream().collect(Collectors.toMap(name -> name, name -> "identity")))
                : decision().orElseThrow().specification().space().transformations();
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

package org.approxbayes.core.internal.inference;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.approxbayes.api.Adjustment;
import org.approxbayes.core.internal.density.SmoothedSample;
import org.approxbayes.core.internal.selection.Decision;
import org.approxbayes.core.internal.selection.Partition;
import org.approxbayes.core.internal.selection.Problem;
import org.approxbayes.core.internal.selection.Specification;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.core.internal.window.Window;
import org.approxbayes.core.posterior.Warning;

/**
 * A posterior, with all that a report needs to explain it.
 *
 * @param recipe how the choices were made: "paper", "score", or a weighting's name
 */
public record Estimate(
        Problem problem,
        Observation observation,
        List<Margin> margins,
        Joint joint,
        Constraint constraint,
        String recipe,
        List<Warning> warnings) {
    public Table table() {
        return problem.table();
    }

    public Margin margin(String name) {
        return margins.get(Names.require(table().targetNames(), name, "quantity"));
    }

    /** A quantity's sample under each automatic adjustment that its window can bear, for comparison. */
    public Map<String, SmoothedSample> alternatives(int target) {
        Map<String, SmoothedSample> samples = new LinkedHashMap<>();
        Margin margin = margins.get(target);
        margin.decision().map(Decision::specification).ifPresent(chosen -> {
            int d = chosen.space().dimension();
            Window window =
                    chosen.window().subset(Vectors.spaced(chosen.window().size(), 5000));
            for (Adjustment adjustment : problem.method().automaticAdjustments(d)) {
                long coefficients = adjustment.coefficients(d);
                if (!adjustment.name().equals(margin.adjustment())
                        && window.weighty() >= 5 * coefficients
                        && coefficients * coefficients * window.size() * margins.size() < 2e8) {
                    AdjustedSample other = AdjustedSample.of(
                                    problem,
                                    new Specification(
                                            chosen.space(), window, adjustment, false, chosen.links(), Partition.WHOLE),
                                    new int[] {target})
                            .get(0);
                    samples.put(
                            adjustment.name(),
                            new SmoothedSample(
                                    other.values(),
                                    other.weights(),
                                    margin.target().support(),
                                    other.shifts(),
                                    other.link()));
                }
            }
        });
        return samples;
    }

    /** The paper's n |B| p(observed), estimated as the sum of the kernel, normalised in d dimensions, over the window. */
    public double effectiveLocalSize(Specification chosen) {
        int d = chosen.space().dimension();
        int steps = 2000;
        double meanOverBall = IntStream.range(0, steps)
                .mapToDouble(i -> problem.method().kernel().weight((i + 0.5) / steps)
                        * (Math.pow((i + 1.0) / steps, d) - Math.pow(i / (double) steps, d)))
                .sum();
        double logVolume = d / 2.0 * Math.log(Math.PI) - LogGamma.value(d / 2.0 + 1);
        Window window = chosen.window();
        double kernelSum = IntStream.range(0, window.size())
                .mapToDouble(i -> window.weights()[i] / table().weight(window.rows()[i]))
                .sum();
        return kernelSum / meanOverBall / Math.exp(logVolume);
    }
}

package org.approxbayes.estimators.internal.method.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.approxbayes.api.Adjustment;
import org.approxbayes.estimators.internal.inference.AdjustedSample;
import org.approxbayes.estimators.internal.inference.Derivation;
import org.approxbayes.estimators.internal.likelihood.Evidence;
import org.approxbayes.estimators.internal.numerics.regression.Polynomial;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.results.internal.Density;
import org.approxbayes.results.internal.WindowDetails;
import org.approxbayes.support.internal.Vectors;

/** Explains one quantity's local regression. */
public record LocalDerivation(Problem problem, int target, Decision decision, AdjustedSample sample)
        implements Derivation {
    /** A curve for comparison needs no more rows than this. */
    private static final int ALTERNATIVE_ROWS = 5000;

    /** Multiplications for each alternative, over all quantities: a fraction of a second. */
    private static final double ALTERNATIVE_COST = 2e8;

    /** Of the midpoint rule for the kernel's integral, whose error is then far below the Monte Carlo error. */
    private static final int STEPS = 2000;

    private Specification chosen() {
        return decision.specification();
    }

    @Override
    public String adjustment() {
        return chosen().adjustment().name();
    }

    @Override
    public Map<String, String> transformations() {
        return chosen().space().transformations();
    }

    @Override
    public boolean adjustedAsOne() {
        return chosen().adjusts() && chosen().modes().parts() == 1;
    }

    @Override
    public String method() {
        return chosen().describeAdjustment();
    }

    @Override
    public String statistics() {
        return chosen().describeSpace();
    }

    @Override
    public Evidence evidence() {
        List<String> ranking = chosen().space().ranking();
        double localSize = effectiveLocalSize();
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put(
                "parameter_transformation",
                problem.scale().ranks(target) ? "ranks" : sample.link().name());
        fields.put("heteroscedastic", chosen().heteroscedastic());
        fields.put("summaries", chosen().space().summaries());
        if (!ranking.isEmpty()) {
            fields.put("ranking", ranking);
        }
        fields.put("modes", chosen().modes().parts());
        fields.put("radius", chosen().window().radius());
        fields.put("effective_local_size", localSize);
        fields.put("reason", decision.reason());
        List<Ranking> rankings = new ArrayList<>();
        decision.tables().forEach((criterion, scores) -> {
            fields.put(
                    criterion.key(),
                    scores.stream().map(LocalDerivation::fields).toList());
            rankings.add(ranking(criterion, scores));
        });
        if (!ranking.isEmpty()) {
            rankings.add(new Ranking(
                    "statistic",
                    "rank",
                    IntStream.range(0, Math.min(Ranking.MOST_ROWS, ranking.size()))
                            .mapToObj(i -> new Ranked(ranking.get(i), i + 1, false))
                            .toList()));
        }
        return new Evidence(fields, rankings.isEmpty() ? "" : decision.reason(), rankings, localSize);
    }

    private static Map<String, Object> fields(Decision.Score score) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("candidate", score.candidate());
        if (!score.settings().isEmpty()) {
            fields.put("settings", score.settings());
        }
        fields.put("value", score.value());
        fields.put("chosen", score.chosen());
        return fields;
    }

    private static Ranking ranking(Decision.Criterion criterion, List<Decision.Score> scores) {
        Stream<Decision.Score> shown = scores.size() <= Ranking.MOST_ROWS
                ? scores.stream()
                : scores.stream()
                        .sorted(Comparator.comparing((Decision.Score score) -> !score.chosen())
                                .thenComparingDouble(Decision.Score::value))
                        .limit(Ranking.MOST_ROWS);
        return new Ranking(
                criterion.candidates,
                criterion.figure,
                shown.map(score -> new Ranked(score.candidate(), score.value(), score.chosen()))
                        .toList());
    }

    /** The paper's n |B| p(observed), estimated as the sum of the kernel, normalised in d dimensions, over the window. */
    private double effectiveLocalSize() {
        int d = chosen().space().dimension();
        double meanOverBall = IntStream.range(0, STEPS)
                .mapToDouble(i -> problem.method().kernel().weight((i + 0.5) / STEPS)
                        * (Math.pow((i + 1.0) / STEPS, d) - Math.pow(i / (double) STEPS, d)))
                .sum();
        double logVolume = d / 2.0 * Math.log(Math.PI) - LogGamma.value(d / 2.0 + 1);
        Window window = chosen().window();
        double kernelSum = IntStream.range(0, window.size())
                .mapToDouble(i -> window.weights()[i] / problem.table().weight(window.rows()[i]))
                .sum();
        return kernelSum / meanOverBall / Math.exp(logVolume);
    }

    /** The sample under each other automatic adjustment that the window can bear. */
    @Override
    public Alternatives alternatives() {
        Specification chosen = chosen();
        int d = chosen.space().dimension();
        Window window = chosen.window().subset(Vectors.spaced(chosen.window().size(), ALTERNATIVE_ROWS));
        Map<String, Density> samples = new LinkedHashMap<>();
        for (Adjustment other : problem.method().automaticAdjustments(d)) {
            long coefficients = other.coefficients(d);
            if (!other.name().equals(adjustment())
                    && window.weighty() >= Problem.COMFORTABLE * coefficients
                    && coefficients
                                    * coefficients
                                    * window.size()
                                    * problem.links().size()
                            < ALTERNATIVE_COST) {
                samples.put(
                        other.name(),
                        new Specification(chosen.space(), window, other, false, chosen.links(), Partition.WHOLE)
                                .apply(problem, new int[] {target})
                                .get(0)
                                .smoothed(problem.scale().original(target)));
            }
        }
        return new Alternatives(
                samples,
                problem.method().automaticAdjustments(2).stream()
                        .map(Adjustment::name)
                        .toList());
    }

    @Override
    public Optional<WindowDetails> window() {
        return Optional.of(new WindowDetails(
                problem.table(),
                chosen().space()::squaredDistances,
                sample.rows(),
                sample.weights(),
                chosen().adjusts() ? sample.residuals() : new double[0]));
    }

    /** Without an adjustment the fitted value is one number, so the residuals stand against the distance instead. */
    @Override
    public Optional<Residuals> residuals(int count) {
        int[] shown = Vectors.representatives(sample.weights(), count);
        boolean flat = chosen().adjustment() instanceof Polynomial.None;
        double[] xs = flat
                ? Arrays.stream(Vectors.transpose(chosen().space().coordinates(Vectors.gather(sample.rows(), shown))))
                        .mapToDouble(z -> Math.sqrt(Vectors.dot(z, z)))
                        .toArray()
                : Vectors.gather(sample.fitted(), shown);
        String name = (problem.scale().ranks(target) ? "rank of " : "")
                + problem.table().targetNames().get(target);
        String scale = sample.link().isFlat() ? "" : sample.link().name().startsWith("logit") ? "logit " : "log ";
        return Optional.of(new Residuals(
                flat ? "distance, for " + name : "fitted " + scale + name,
                xs,
                scale.isEmpty() ? "residual" : "residual of the " + scale.strip(),
                Vectors.gather(sample.residuals(), shown)));
    }
}

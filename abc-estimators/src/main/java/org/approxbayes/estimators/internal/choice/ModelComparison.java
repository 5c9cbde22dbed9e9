package org.approxbayes.estimators.internal.choice;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.estimators.internal.check.GoodnessOfFit;
import org.approxbayes.estimators.internal.numerics.algebra.Canonical;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.results.internal.ChoiceResult;
import org.approxbayes.results.internal.Confusion;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;

/** Model choice with all that a result shows beside the probabilities: the confusion matrix, and each model's fit. */
public final class ModelComparison {
    /** As many dots as a panel can show apart. */
    private static final int DRAWN = 2000;

    private final Chooser chooser;
    private final Table table;
    private final Confusion confusion;
    private final List<Optional<GoodnessOfFit>> fits;

    public ModelComparison(Chooser chooser, int cases, Workers workers) {
        this.chooser = chooser;
        this.table = chooser.table();
        this.confusion = chooser.confusion(cases);
        int[] labels = requireNonNull(table.labels());
        this.fits = IntStream.range(0, table.models().size())
                .mapToObj(m ->
                        GoodnessOfFit.of(table.subset(Vectors.where(labels.length, i -> labels[i] == m)), workers))
                .toList();
    }

    public ChoiceResult choose(Observation observation) {
        Chooser.Answer answer = chooser.choose(observation);
        List<ChoiceResult.Candidate> models = IntStream.range(0, fits.size())
                .mapToObj(m -> new ChoiceResult.Candidate(
                        table.models().get(m),
                        answer.probabilities()[m],
                        chooser.priors()[m],
                        chooser.counts()[m],
                        answer.accepted().length == 0 ? null : answer.accepted()[m],
                        answer.votes().length == 0 ? null : answer.votes()[m],
                        fits.get(m).map(fit -> fit.pValue(observation)).orElse(Double.NaN)))
                .toList();
        ChoiceResult.Candidate best = models.get(Vectors.argmax(answer.probabilities()));
        return new ChoiceResult(
                observation,
                chooser.classifier(),
                models,
                confusion,
                chooser.importance(),
                () -> scatter(observation),
                Stream.concat(
                                answer.warnings().stream(),
                                GoodnessOfFit.warning(best.fit(), "the best model, " + best.name()).stream())
                        .toList());
    }

    /** With more than two statistics, the plane is that of the linear discriminants. */
    private ChoiceResult.Scatter scatter(Observation observation) {
        Table sample = table.subset(table.canonicalSample(DRAWN));
        double[][] x = sample.columns();
        double[] observed = observation.in(sample.statistics());
        if (x.length <= 2) {
            return new ChoiceResult.Scatter(sample, sample.statistics(), x, observed);
        }
        double[][] indicators = Chooser.indicators(sample, Vectors.range(sample.rows()));
        double[][] axes = Arrays.stream(Canonical.of(x, indicators, Vectors.filled(sample.rows(), 1))
                        .axes())
                .limit(Math.min(2, fits.size() - 1))
                .toArray(double[][]::new);
        return new ChoiceResult.Scatter(
                sample,
                List.of("first discriminant", "second discriminant"),
                Matrices.times(axes, x),
                Matrices.times(axes, observed));
    }
}

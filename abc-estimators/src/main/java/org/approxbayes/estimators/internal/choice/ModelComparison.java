package org.approxbayes.estimators.internal.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.approxbayes.api.Classifier;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.check.GoodnessOfFit;
import org.approxbayes.estimators.internal.check.Neighbours;
import org.approxbayes.estimators.internal.method.forest.ForestClassifier;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.numerics.algebra.Canonical;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.results.internal.ChoiceResult;
import org.approxbayes.results.internal.Confusion;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** Model choice with all that a result shows beside the probabilities: the confusion matrix, and each model's fit. */
public final class ModelComparison {
    /** As many dots as a panel can show apart. */
    private static final int DRAWN = 2000;

    private final ModelTable models;
    private final Table table;
    private final MethodSelection selection;
    private final Function<Predictor, Assessment> assess;
    private final Memo<Predictor, Assessment> assessments = new Memo<>();
    private final List<Optional<GoodnessOfFit>> fits;

    /** Without a {@code classifier}, it is chosen from the data. {@code asked} tells whether the user gave the number of cases. */
    public ModelComparison(ModelTable models, @Nullable Classifier classifier, int cases, boolean asked) {
        this.models = models;
        this.table = models.table;
        this.selection = new MethodSelection(models, classifier);
        // A row's distance to the observation says nothing of how it would fare as one.
        boolean distances = models.data.dataset().distances();
        this.assess = predictor -> distances
                ? new Assessment(
                        new Confusion(new int[models.models()][models.models()], models.priors, false), List.of())
                : assessments.get(predictor, () -> Assessment.of(models, predictor, cases, asked));
        Workers workers = models.data.workers();
        int[] labels = models.labels;
        this.fits = IntStream.range(0, table.models().size())
                .mapToObj(m -> distances
                        ? Optional.<GoodnessOfFit>empty()
                        : GoodnessOfFit.of(
                                table.subset(Arrays.stream(table.fairRows())
                                        .filter(row -> labels[row] == m)
                                        .toArray()),
                                workers))
                .toList();
    }

    /** Whether the only method is one that has no window. */
    public static boolean needsWholeTable(Options options, @Nullable Classifier named) {
        return MethodSelection.first(options, named).reach() == Classifier.Reach.TABLE;
    }

    /** Whether a forest is the method, or is among those that are compared. */
    public static boolean mayGrowForest(Options options, @Nullable Classifier named, int statistics) {
        return MethodSelection.first(options, named) instanceof ForestClassifier
                || MethodSelection.triesForest(options, named, statistics);
    }

    /** The chance of choosing wrongly, on about so many held-out rows; a classifier with a window gets the user's or the paper's. */
    public static double errorRate(ModelTable models, Classifier classifier, int cases) {
        return Assessment.of(
                        models,
                        classifier.reach() == Classifier.Reach.TABLE
                                ? new TablePredictor(models, classifier)
                                : new WindowPredictor(models, classifier, 0),
                        cases,
                        false)
                .confusion()
                .errorRate();
    }

    public ChoiceResult choose(Observation observation) {
        double[] observed = observation.in(models.cloud.names());
        MethodSelection.Chosen chosen = selection.choose(observed);
        Predictor predictor = chosen.predictor();
        List<Warning> warnings = new ArrayList<>(
                models.data.dataset().distances() ? List.of() : Neighbours.warnings(models.data.cloud(), observation));
        // Trees and networks do not mind collinear statistics, and a regression that was chosen has shown that it does
        // not.
        warnings.removeIf(warning -> (predictor instanceof TablePredictor || chosen.why() != null)
                && warning.code().equals("collinear-statistics"));
        warnings.addAll(models.cloud.warnings());
        Predictor.Answer answer = predictor.answer(observed);
        warnings.addAll(answer.warnings());
        int[] accepted =
                chosen.window().map(window -> window.accepted(observed)).orElse(new int[0]);
        double[] votes =
                selection.ensemble().map(ensemble -> ensemble.votes(observed)).orElse(new double[0]);
        List<ChoiceResult.Candidate> candidates = IntStream.range(0, fits.size())
                .mapToObj(m -> new ChoiceResult.Candidate(
                        table.models().get(m),
                        answer.probabilities()[m],
                        answer.errors()[m],
                        models.priors[m],
                        models.counts[m],
                        models.data.dataset().usable()[m],
                        accepted.length == 0 ? null : accepted[m],
                        votes.length == 0 ? null : votes[m],
                        fits.get(m).map(fit -> fit.pValue(observation)).orElse(Double.NaN)))
                .toList();
        ChoiceResult.Candidate best = candidates.get(Vectors.argmax(answer.probabilities()));
        Assessment assessment = assess.apply(predictor);
        assessment.warning(best.name(), best.probability()).ifPresent(warnings::add);
        GoodnessOfFit.warning(best.fit(), "the best model, " + best.name()).ifPresent(warnings::add);
        return new ChoiceResult(
                observation,
                predictor.classifier(),
                predictor.describe(),
                chosen.why(),
                candidates,
                assessment.confusion(),
                (assessment.confusion().outOfBag()
                                ? Optional.of(predictor)
                                : selection.ensemble().filter(ensemble -> ensemble.outOfBag().length > 0))
                        .map(own -> assess.apply(own).confusion().errorRate())
                        .orElse(null),
                assessment.calibration(),
                selection.ensemble().map(TablePredictor::importance).orElse(Map.of()),
                () -> scatter(observation),
                () -> predictor instanceof WindowPredictor window
                        ? Optional.of(window.details(observed))
                        : Optional.empty(),
                List.copyOf(warnings));
    }

    /** With more than two statistics, the plane is that of the linear discriminants. */
    private ChoiceResult.Scatter scatter(Observation observation) {
        Table sample = table.subset(table.canonicalSample(DRAWN));
        double[][] x = sample.columns();
        double[] observed = observation.in(sample.statistics());
        if (x.length <= 2) {
            return new ChoiceResult.Scatter(sample, sample.statistics(), x, observed);
        }
        double[][] indicators = ModelTable.indicators(sample, Vectors.range(sample.rows()));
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

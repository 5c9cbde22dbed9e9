package org.approxbayes.estimators.internal.choice;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.approxbayes.api.Classifier;
import org.approxbayes.estimators.internal.numerics.window.Transformations;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;

/** A classifier that learns from the whole table, once for all observations. */
final class TablePredictor implements Predictor {
    /** They give a standard error to a quarter. */
    private static final int HALVES = 8;

    /** Each half gets an ensemble this many times smaller, so that together they cost less than the fit itself. */
    private static final int SMALLER = 10;

    private final ModelTable models;
    private final Classifier classifier;
    private final double[] origin;
    private final Classifier.Fit fit;
    private final Memo<String, List<Classifier.Fit>> halves = new Memo<>();

    TablePredictor(ModelTable models, Classifier classifier) {
        this.models = models;
        this.classifier = classifier;
        this.origin = models.statistics(models.order[0]);
        this.fit = fit(models.order, models.method.options().trees);
    }

    private Classifier.Fit fit(int[] rows, int size) {
        return classifier.fit(
                models.rows(models.cloud.plain(origin), rows, Vectors.gather(models.rowWeights, rows)),
                size,
                models.data.workers().threads());
    }

    private double[] scaled(double[] observed) {
        return IntStream.range(0, origin.length)
                .mapToDouble(j -> (observed[j] - origin[j])
                        * (1 / models.cloud.axis(j, Transformations.IDENTITY).scale()))
                .toArray();
    }

    @Override
    public Classifier classifier() {
        return classifier;
    }

    @Override
    public String describe() {
        return classifier.name();
    }

    Map<String, Double> importance() {
        return Names.ranked(models.cloud.names(), fit.importance());
    }

    double[] votes(double[] observed) {
        return fit.votes(scaled(observed));
    }

    /** The model chosen for each row without it, in the order of {@link ModelTable#order}; empty if that needs a refit. */
    int[] outOfBag() {
        return fit.heldOutChoices();
    }

    /** Whether {@link #heldOut} needs no refit. */
    boolean knowsHeldOut() {
        return fit.heldOutProbabilities().length > 0;
    }

    @Override
    public Answer answer(double[] observed) {
        double[] point = scaled(observed);
        double[] probabilities = Predictor.checked(classifier, fit.probabilities(point), models.models());
        double[] errors = fit.errors(point);
        return new Answer(
                probabilities,
                errors.length > 0
                        ? errors
                        : Predictor.spread(halves.get("", this::halves).stream()
                                .map(half -> half.probabilities(point))
                                .toList()),
                List.of());
    }

    private List<Classifier.Fit> halves() {
        return IntStream.range(0, HALVES)
                .mapToObj(k -> Vectors.gather(models.order, models.half(models.order, k)))
                .<Classifier.Fit>map(rows -> rows.length < 2
                        ? point -> models.priors
                        : fit(rows, Math.max(1, models.method.options().trees / SMALLER)))
                .toList();
    }

    @Override
    public double[][] heldOut(int[] rows) {
        if (knowsHeldOut()) {
            return Vectors.pick(fit.heldOutProbabilities(), Vectors.gather(models.places, rows));
        }
        BitSet held = new BitSet();
        Arrays.stream(rows).forEach(held::set);
        Classifier.Fit without =
                fit(Arrays.stream(models.order).filter(row -> !held.get(row)).toArray(), models.method.options().trees);
        return models.data
                .workers()
                .map(rows.length, i -> without.probabilities(scaled(models.statistics(rows[i]))))
                .toArray(double[][]::new);
    }
}

package org.approxbayes.estimators.internal.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.approxbayes.api.Classifier;
import org.approxbayes.estimators.internal.method.forest.ForestClassifier;
import org.approxbayes.estimators.internal.method.learned.NetworkClassifier;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.numerics.window.DistanceWindow;
import org.approxbayes.results.internal.RecipeChoice;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** Chooses the window and the method of model choice, as far as the user left them open, by the log score of held-out rows near the observation. */
final class MethodSelection {
    /** Beyond about a dozen statistics a window holds no row that is near in all of them, and a forest is worth its cost. */
    private static final int MANY_STATISTICS = 12;

    /** Each step to a smaller window raises the Monte Carlo error by 70%, so finer steps would gain little. */
    private static final int STEP = 3;

    /** A probability from fewer rows has an error of over 0.05. */
    private static final int LEAST_WINDOW = 100;

    /** From this many it is under 0.01, and more would only cost time. */
    private static final int MOST_WINDOW = 20_000;

    /** One row in this many is held out, which leaves the windows nearly as they were. */
    private static final int THINNING = 5;

    /** On this many, an error of 0.07 in a probability costs two standard errors of the score. */
    private static final int CASES = 1000;

    /** With fewer rows than this, a network learns less than a regression. */
    private static final int FEWEST_TO_LEARN = 500;

    /** No row counts for less than this probability, so that one row cannot decide. */
    private static final double LEAST = 1e-3;

    /** A candidate counts as equally good if it trails by at most this many standard errors. */
    private static final double ERRORS = 1;

    private final ModelTable models;

    /** The steadiest first: windows from the largest down, and then the learners. */
    private final List<Predictor> candidates = new ArrayList<>();

    /** {@code why} is null if there was only one candidate; {@code window} is the best of those, if any was tried. */
    record Chosen(Predictor predictor, @Nullable RecipeChoice why, Optional<WindowPredictor> window) {}

    MethodSelection(ModelTable models, @Nullable Classifier named) {
        this.models = models;
        Options options = models.method.options();
        boolean windowAsked = windowAsked(options);
        Classifier first = first(options, named);
        if (first.reach() == Classifier.Reach.TABLE) {
            candidates.add(new TablePredictor(models, first));
            return;
        }
        if (options.windowFixed()) {
            candidates.add(new WindowPredictor(models, first, 0));
            return;
        }
        if (models.data.dataset().distances()) {
            candidates.add(new WindowPredictor(models, first, DistanceWindow.size(models.table.wholeRows())));
            return;
        }
        int statistics = models.cloud.names().size();
        int rows = models.table.rows();
        long fewest = Math.max(LEAST_WINDOW, WindowPredictor.fewestRows(models, first, statistics));
        boolean open = named == null && !windowAsked;
        for (int size = Math.min(rows, MOST_WINDOW); size >= fewest; size /= STEP) {
            candidates.add(new WindowPredictor(models, first, size));
        }
        if (candidates.isEmpty() && !triesForest(options, named, statistics)) {
            // A share of all rows would only give back the prior.
            candidates.add(new WindowPredictor(
                    models,
                    first,
                    first.reach() == Classifier.Reach.WINDOW ? (rows + 1) / 2 : Math.min(rows, MOST_WINDOW)));
        }
        if (open && rows >= FEWEST_TO_LEARN) {
            candidates.add(new TablePredictor(models, new NetworkClassifier()));
        }
        if (triesForest(options, named, statistics)) {
            candidates.add(new TablePredictor(models, new ForestClassifier()));
        }
    }

    private static boolean windowAsked(Options options) {
        return Options.OF_WINDOW.stream().anyMatch(options.settings::has);
    }

    static boolean triesForest(Options options, @Nullable Classifier named, int statistics) {
        return named == null && !windowAsked(options) && statistics > MANY_STATISTICS;
    }

    /** The classifier that is named, or that the options imply. */
    static Classifier first(Options options, @Nullable Classifier named) {
        return named != null
                ? named
                : options.settings.has(Options.TREES) && !windowAsked(options)
                        ? new ForestClassifier()
                        : new Logistic();
    }

    /** The last of the candidates that learn from the whole table, which is the forest if there is one. */
    Optional<TablePredictor> ensemble() {
        return candidates.get(candidates.size() - 1) instanceof TablePredictor last
                ? Optional.of(last)
                : Optional.empty();
    }

    Chosen choose(double[] observed) {
        if (candidates.size() == 1) {
            Predictor only = candidates.get(0);
            return new Chosen(
                    only, null, only instanceof WindowPredictor window ? Optional.of(window) : Optional.empty());
        }

        int[] pool = Arrays.stream(models.order)
                .limit(models.order.length / THINNING)
                .toArray();
        int[] near = Vectors.gather(
                pool,
                Vectors.smallest(
                        Vectors.gather(models.data.cloud().plain(observed).squaredDistances(), pool), CASES));
        // In random order, so that evenly spaced ones are a fair sample.
        int[] drawn = Vectors.gather(
                models.order,
                Arrays.stream(near).map(row -> models.places[row]).sorted().toArray());
        List<double[][]> probabilities =
                candidates.stream().map(candidate -> candidate.heldOut(drawn)).toList();
        int[] answered = Vectors.where(drawn.length, i -> probabilities.stream().allMatch(own -> own[i].length > 0));
        double[] weights = Vectors.shares(Vectors.gather(models.rowWeights, Vectors.gather(drawn, answered)));
        List<double[]> scores = probabilities.stream()
                .map(own -> Arrays.stream(answered)
                        .mapToDouble(i -> Math.log(Math.max(LEAST, own[i][models.labels[drawn[i]]])))
                        .toArray())
                .toList();
        double[] means =
                scores.stream().mapToDouble(own -> Vectors.dot(own, weights)).toArray();
        int best = Vectors.argmax(means);
        List<RecipeChoice.Candidate> losses = IntStream.range(0, scores.size())
                .mapToObj(c -> {
                    double loss = means[best] - means[c];
                    double[] pulls = Vectors.times(
                            weights, Vectors.shifted(Vectors.minus(scores.get(best), scores.get(c)), loss, 1));
                    return new RecipeChoice.Candidate(
                            candidates.get(c).describe(), loss, Math.sqrt(Vectors.dot(pulls, pulls)));
                })
                .toList();
        int chosen = IntStream.range(0, losses.size())
                .filter(c -> losses.get(c).loss() <= ERRORS * losses.get(c).error())
                // A noisy candidate has a wide error, and must not win by that over a steadier one that did better.
                .filter(c -> IntStream.range(0, c).allMatch(steadier -> means[c] >= means[steadier]))
                .findFirst()
                .orElse(best);
        String rows = " the " + Numbers.grouped(answered.length) + " held-out rows nearest to the observation";
        return new Chosen(
                candidates.get(chosen),
                new RecipeChoice(
                        candidates.get(chosen).describe() + " predicts" + rows
                                + (chosen == best
                                        ? " best."
                                        : " about as well as "
                                                + candidates.get(best).describe() + ", and is steadier."),
                        answered.length,
                        losses.stream()
                                .sorted(Comparator.comparingDouble(RecipeChoice.Candidate::loss))
                                .toList()),
                IntStream.range(0, means.length)
                        .boxed()
                        .filter(c -> candidates.get(c) instanceof WindowPredictor)
                        .max(Comparator.comparingDouble(c -> c == chosen ? Double.POSITIVE_INFINITY : means[c]))
                        .map(c -> (WindowPredictor) candidates.get(c)));
    }
}

package org.approxbayes.estimators.internal.choice;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.results.internal.ChoiceResult;
import org.approxbayes.results.internal.Confusion;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;

/** How a predictor does on held-out rows from the whole table: which models it confuses, and whether its probabilities hold. */
record Assessment(Confusion confusion, List<ChoiceResult.Bin> calibration) {
    private static final int BINS = 10;

    /** The chance of a false alarm is one in a thousand beyond so many standard errors. */
    private static final double CLEAR = 3.3;

    /** A probability that is off by less would not change what a reader concludes. */
    private static final double MATERIAL = 0.1;

    /**
     * On about {@code cases} rows, as many from each model. A classifier that has held out every row by itself is judged on all,
     * unless the user {@code asked} for that number.
     */
    static Assessment of(ModelTable models, Predictor given, int cases, boolean asked) {
        Predictor predictor = given instanceof WindowPredictor window ? window.anywhere() : given;
        int[] held = new int[models.models()];
        Arrays.stream(models.fair).forEach(row -> held[models.labels[row]]++);
        int[] outOfBag = predictor instanceof TablePredictor whole ? whole.outOfBag() : new int[0];
        boolean known = predictor instanceof TablePredictor whole && whole.knowsHeldOut();
        int[] sample = IntStream.range(0, models.models())
                .flatMap(m -> Arrays.stream(models.fair)
                        .filter(row -> models.labels[row] == m)
                        .limit(Math.max(
                                1,
                                Math.min(
                                        cases / models.models(),
                                        predictor instanceof WindowPredictor || known ? held[m] : held[m] / 5))))
                .toArray();
        int[] rows = known && !asked ? models.fair : sample;
        double[][] probabilities = predictor.heldOut(rows);
        int[][] counts = new int[models.models()][models.models()];
        int[] judged = outOfBag.length > 0 && !asked ? models.fair : rows;
        for (int i = 0; i < judged.length; i++) {
            int chosen = outOfBag.length > 0
                    ? outOfBag[models.places[judged[i]]]
                    : probabilities[i].length == 0 ? -1 : Vectors.argmax(probabilities[i]);
            if (chosen >= 0) {
                counts[models.labels[judged[i]]][chosen]++;
            }
        }
        return new Assessment(
                new Confusion(counts, models.priors, outOfBag.length > 0), bins(models, rows, probabilities));
    }

    /** Every model's probability for every row goes into its bin. Each model's rows are weighted to stand for all of its own. */
    private static List<ChoiceResult.Bin> bins(ModelTable models, int[] rows, double[][] probabilities) {
        int[] answered = Vectors.where(rows.length, i -> probabilities[i].length > 0);
        double[] taken = new double[models.models()];
        Arrays.stream(answered).forEach(i -> taken[models.labels[rows[i]]]++);
        double[][] sums = new double[BINS][4];
        for (int i : answered) {
            int truth = models.labels[rows[i]];
            double weight = models.rowWeights[rows[i]] * models.counts[truth] / taken[truth];
            for (int m = 0; m < models.models(); m++) {
                Vectors.addScaled(sums[bin(probabilities[i][m])], weight, new double[] {
                    1, weight, probabilities[i][m], m == truth ? 1 : 0
                });
            }
        }
        return Arrays.stream(sums)
                .filter(sum -> sum[0] > 0)
                .map(sum -> new ChoiceResult.Bin(sum[2] / sum[0], sum[3] / sum[0], sum[0] * sum[0] / sum[1]))
                .toList();
    }

    private static int bin(double probability) {
        return Math.min(BINS - 1, (int) (probability * BINS));
    }

    /** If probabilities like this one have not held. */
    Optional<Warning> warning(String model, double probability) {
        return calibration.stream()
                .filter(bin -> bin(bin.stated()) == bin(probability)
                        && Math.abs(bin.found() - bin.stated()) > Math.max(MATERIAL, CLEAR * bin.error()))
                .findFirst()
                .map(bin -> new Warning(
                        "miscalibrated",
                        "Among held-out rows, a model that got about " + Numbers.percent(bin.stated()) + ", as " + model
                                + " does here, was the true one in " + Numbers.percent(bin.found())
                                + " of the cases. Leave the method and the window on auto, or simulate more."));
    }
}

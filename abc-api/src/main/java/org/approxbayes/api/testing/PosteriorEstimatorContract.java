package org.approxbayes.api.testing;

import static org.approxbayes.api.testing.Breaches.check;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;

/**
 * What abc relies on in an estimator. The built-in ones pass the same checks.
 *
 * @since API level 2
 */
public final class PosteriorEstimatorContract {
    private static final int THREADS = 4;

    /** All lie within 1.1 SDs of the statistics' means, where any method has rows to learn from. */
    private static final List<double[]> OBSERVATIONS = DoubleStream.of(-1.5, 0, 1.5)
            .boxed()
            .flatMap(sum -> DoubleStream.of(0.5, 2).mapToObj(difference -> new double[] {sum, difference, 0}))
            .toList();

    /** Two answers show whether one disturbs the next. */
    private static final int REPEATED = 2;

    /**
     * The root mean square error allowed in the posterior means, in exact SDs. It is there to catch faults, not to rank
     * methods, so it lies between the noise of an answer with a dozen effective rows (up to 0.5) and the cost of ignoring
     * the weights (1.0) or the observation (1.5).
     */
    private static final double MEAN_ERROR = 0.75;

    /** By what factor the posterior SDs may be off, in the geometric mean. The prior's are 1.9 times the posterior's. */
    private static final double SD_RATIO = 1.5;

    private PosteriorEstimatorContract() {}

    /**
     * Fits the estimator, as configured, to tables of a linear normal model whose posterior is known. It checks that
     * names are distinct; that answers are near the exact posterior and inside the support, with and without weights and
     * a prior; that they repeat to the bit on any number of threads; and that the table is left as it was.
     *
     * @throws AssertionError at the first breach, saying how to mend it
     */
    public static void verify(PosteriorEstimator estimator) {
        check(!estimator.name().isBlank(), "the estimator's name is blank");
        List<String> settings = estimator.settings().stream().map(Setting::name).toList();
        check(Set.copyOf(settings).size() == settings.size(), "settings need distinct names: " + settings);
        check(
                settings.stream().allMatch(name -> name.matches("\\p{Alpha}[\\w-]*")),
                "a setting's name must serve as a flag, so use letters, digits, - and _: " + settings);
        check(estimator.configure(Settings.DEFAULTS).name().equals(estimator.name()), "configure changed the name");

        List<JointSample> first = answers(estimator, new NormalTable(false, 1), "a table from the prior");
        answers(estimator, new NormalTable(true, 1), "a weighted table without a prior. Use TrainingSet.weights");

        PosteriorEstimator.Fit again = estimator.fit(new NormalTable(false, THREADS));
        for (int i = REPEATED - 1; i >= 0; i--) {
            check(
                    same(first.get(i), again.answer(OBSERVATIONS.get(i).clone())),
                    "a second fit gave another answer. Draw only from TrainingSet.random, keep no state between answers, and let the number of threads change nothing");
        }
        for (List<JointSample> answers : Breaches.onThreads(
                THREADS,
                () -> OBSERVATIONS.stream()
                        .limit(REPEATED)
                        .map(observed -> again.answer(observed.clone()))
                        .toList())) {
            check(
                    IntStream.range(0, REPEATED).allMatch(i -> same(first.get(i), answers.get(i))),
                    "answers on several threads differ. Keep working arrays in local variables, not in fields");
        }
    }

    private static List<JointSample> answers(PosteriorEstimator estimator, NormalTable table, String kind) {
        int before = table.contentHash();
        PosteriorEstimator.Fit fit = estimator.fit(table);
        List<JointSample> answers = OBSERVATIONS.stream()
                .map(observed -> fit.answer(observed.clone()))
                .toList();
        check(table.contentHash() == before, "the table's arrays were changed. Copy what you need to change");
        answers.forEach(answer -> checkShape(answer, table));
        checkMoments(answers, kind);
        return answers;
    }

    private static void checkShape(JointSample sample, NormalTable table) {
        List<Quantity> quantities = table.quantities();
        check(
                sample.values().length == quantities.size(),
                "the answer has " + sample.values().length + " quantities, but the table has " + quantities.size());
        check(
                Arrays.stream(sample.rows()).allMatch(row -> row >= 0 && row < table.weights().length),
                "the answer names a row that the table lacks. Rows count from 0");
        for (int q = 0; q < quantities.size(); q++) {
            Quantity quantity = quantities.get(q);
            double[] values = sample.values()[q];
            check(
                    IntStream.range(0, values.length)
                            .allMatch(i -> sample.weights()[i] == 0
                                    || quantity.support().contains(values[i])),
                    "values of " + quantity.name() + " lie outside its support, " + quantity.support());
        }
    }

    private static void checkMoments(List<JointSample> answers, String kind) {
        double squaredError = 0;
        double logRatio = 0;
        double correlation = 0;
        for (int k = 0; k < answers.size(); k++) {
            JointSample sample = answers.get(k);
            double[] exact = NormalTable.posteriorMeans(OBSERVATIONS.get(k));
            double[][] z = new double[exact.length][];
            for (int q = 0; q < exact.length; q++) {
                double[] values = sample.values()[q];
                double mean = mean(sample, i -> values[i]);
                double sd = Math.sqrt(mean(sample, i -> Math.pow(values[i] - mean, 2)));
                z[q] = Arrays.stream(values).map(x -> (x - mean) / sd).toArray();
                squaredError +=
                        Math.pow((mean - exact[q]) / NormalTable.POSTERIOR_SD, 2) / exact.length / answers.size();
                logRatio += Math.log(sd / NormalTable.POSTERIOR_SD) / exact.length / answers.size();
            }
            correlation += mean(sample, i -> z[0][i] * z[1][i]) / answers.size();
        }
        check(
                Math.sqrt(squaredError) < MEAN_ERROR && Math.abs(logRatio) < Math.log(SD_RATIO),
                String.format(
                        Locale.ROOT,
                        "the posterior means are %.2f SDs off, and the SDs %.2f times the exact ones, on %s",
                        Math.sqrt(squaredError),
                        Math.exp(logRatio),
                        kind));
        check(
                correlation < NormalTable.POSTERIOR_CORRELATION / 3,
                "the sample has lost the dependence between the parameters. Answer with a joint sample");
    }

    private static double mean(JointSample sample, IntToDoubleFunction figure) {
        double[] weights = sample.weights();
        return IntStream.range(0, weights.length)
                        .mapToDouble(i -> weights[i] * figure.applyAsDouble(i))
                        .sum()
                / Arrays.stream(weights).sum();
    }

    private static boolean same(JointSample a, JointSample b) {
        return Arrays.deepEquals(a.values(), b.values()) && Arrays.equals(a.weights(), b.weights());
    }
}

package org.approxbayes.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.api.Model;
import org.approxbayes.api.testing.ModelContract;
import org.approxbayes.bench.internal.models.GaussianModel;
import org.approxbayes.core.Abc;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The paper's examples against an independent implementation. Each of our figures is the median of a few seeds, and
 * must lie in the range that single runs of that implementation gave, or near an exact value.
 */
@Tag("slow")
class PaperExamplesTest {
    private static final double[] LEVELS = {0.025, 0.25, 0.5, 0.75, 0.975};

    private static List<Posterior> runs(String example, int count, UnaryOperator<Analysis> change) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(seed -> change.apply(Abc.create()
                                .runFile(Path.of("../examples", example + ".toml"))
                                .seed(seed))
                        .run())
                .toList();
    }

    private static double median(List<Posterior> runs, String quantity, ToDoubleFunction<Marginal> figure) {
        return Vectors.median(runs.stream()
                .mapToDouble(run -> figure.applyAsDouble(run.marginal(quantity)))
                .toArray());
    }

    private static double[] quantiles(List<Posterior> runs, String quantity) {
        return Arrays.stream(LEVELS)
                .map(p -> median(runs, quantity, m -> m.quantile(p)))
                .toArray();
    }

    private static void assertNear(double[] ours, double percent, double... theirs) {
        IntStream.range(0, ours.length)
                .forEach(i -> assertThat(ours[i]).isCloseTo(theirs[i], withinPercentage(percent)));
    }

    private static boolean outside(Posterior posterior) {
        return posterior.warnings().stream().anyMatch(w -> w.code().equals("observed-outside-simulations"));
    }

    @Test
    void tuberculosis() {
        List<Posterior> runs = runs("tuberculosis", 3, analysis -> analysis);
        assertThat(runs).allMatch(run -> run.warnings().isEmpty());
        assertThat(median(runs, "transmission_rate", m -> m.quantile(0.025))).isBetween(0.14, 0.21);
        assertThat(median(runs, "transmission_rate", m -> m.quantile(0.975))).isBetween(0.93, 1.02);
        assertThat(median(runs, "R0", m -> m.quantile(0.975))).isBetween(108.0, 781.0);
        // Four standard errors of the difference between two estimates.
        assertThat(median(runs, "transmission_rate", m -> m.quantile(0.5))).isCloseTo(0.556, within(0.06));
        assertThat(median(runs, "R0", m -> m.quantile(0.5))).isCloseTo(6.9, within(1.8));
        assertNear(
                new double[] {
                    median(runs, "transmission_rate", m -> m.priorQuantile(0.975)),
                    median(runs, "R0", m -> m.priorQuantile(0.975))
                },
                20,
                9.85,
                129);
        assertThat(median(runs, "R0", m -> m.priorQuantile(0.025))).isCloseTo(1.29, within(0.05));
    }

    @Test
    void tmrca() {
        List<Posterior> runs = runs("tmrca", 40, analysis -> analysis);
        assertThat(runs).allMatch(run -> run.warnings().isEmpty());
        double[] quantiles = quantiles(runs, "tmrca");
        assertThat(quantiles[0]).isBetween(414.0, 533.0);
        assertThat(quantiles[4]).isBetween(2117.0, 2498.0);
        // Against the exact quartiles: one run's vary by 3.5%, so the median of forty by 0.7%, and the window biases
        // them by up to 2%.
        assertNear(Arrays.copyOfRange(quantiles, 1, 4), 5, 833, 1117, 1467);
        assertNear(
                new double[] {
                    median(runs, "tmrca", m -> m.priorQuantile(0.025)),
                    median(runs, "tmrca", m -> m.priorQuantile(0.975))
                },
                10,
                327,
                30_345);
        // This choice wins about two runs in three: 27 of 40, with a standard deviation of 3.
        assertThat(runs)
                .filteredOn(
                        run -> run.marginal("tmrca").transformations().equals(Map.of("rho", "log", "S", "identity")))
                .hasSizeGreaterThan(15);
    }

    @Test
    void irisIsAnExtrapolationAndWarns() {
        List<Posterior> runs =
                runs("iris", 9, analysis -> analysis.estimator(Estimator.auto().adjust("linear")));
        assertThat(runs).allMatch(PaperExamplesTest::outside);
        assertThat(runs(
                        "iris",
                        5,
                        analysis -> analysis.estimator(Estimator.auto().scale("mad"))))
                .allMatch(PaperExamplesTest::outside);
        // Extrapolated quantiles vary by 12% between runs, so the median of nine by 5%.
        assertNear(quantiles(runs, "sigma2"), 20, 0.248, 0.315, 0.360, 0.409, 0.545);
    }

    @Test
    void aPlausibleMeanGivesTheExactPosteriorAndNoWarning() {
        Map<String, Double> observed = Map.of("mean", 0.5, "variance", 0.304);
        DoubleUnaryOperator exact =
                new GaussianModel().exactQuantiles("sigma2", observed).orElseThrow();
        assertNear(Arrays.stream(LEVELS).map(exact).toArray(), 0.3, 0.222, 0.281, 0.321, 0.368, 0.487);
        List<Posterior> runs = runs("iris", 9, analysis -> analysis.observed(observed));
        assertThat(runs).allMatch(run -> run.warnings().isEmpty());
        // One run's tail quantiles vary by 3%, so the median of nine by 1.25%.
        assertNear(
                quantiles(runs, "sigma2"), 5, Arrays.stream(LEVELS).map(exact).toArray());
        assertThat(quantiles(runs, "mu"))
                .containsExactly(
                        Arrays.stream(LEVELS)
                                .map(new GaussianModel()
                                        .exactQuantiles("mu", observed)
                                        .orElseThrow())
                                .toArray(),
                        within(0.02));
    }

    @Test
    void everyBuiltInModelKeepsTheContract() {
        assertThat(Abc.create().extensions(Model.class))
                .filteredOn(model -> !List.of("compartments", "demes").contains(model.name()))
                .hasSizeGreaterThan(4)
                .allSatisfy(model -> ModelContract.verify((Model<?>) model, 40));
    }
}

package org.approxbayes.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.approxbayes.bench.internal.sbibm.TwoSampleScore;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Disk;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each study at its quick size. */
class BenchTest {
    private static List<JsonObject> rows(Findings findings, String table) {
        return JsonParser.parseString(findings.toJson()).getAsJsonObject().getAsJsonArray(table).asList().stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
    }

    @Test
    @Tag("slow")
    void paperShowsEveryFigureAndSaysWhatDoesNotReproduce(@TempDir Path folder) {
        Findings paper = new Bench().quick().out(folder).paper();
        assertThat(paper.toText().replace('\n', ' '))
                .contains("does NOT reproduce: the regression extrapolates", "so the estimate is good");
        assertThat(rows(paper, "table2_tmrca"))
                .allMatch(row -> row.get("reproduces").getAsString().equals("NO"));
        assertThat(rows(paper, "table1_tuberculosis")).hasSize(18);
        assertThat(Disk.list(folder.resolve("figures"))).hasSize(9);
    }

    @Test
    @Tag("slow")
    void theoremFindsThePredictedBiasesAndHonestErrors() {
        Findings theorem = new Bench().quick().theorem();
        assertThat(rows(theorem, "bias_and_variance")).hasSize(12).allSatisfy(row -> {
            assertThat(row.get("measured bias").getAsDouble())
                    .isCloseTo(
                            row.get("predicted bias").getAsDouble(),
                            within(4 * row.get("s.e.").getAsDouble()
                                    + 0.15 * Math.abs(row.get("C2 b^2").getAsDouble())));
            // The log of a variance from 60 replicates has an SD of 0.18.
            assertThat(Math.log(row.get("measured variance").getAsDouble()
                            / row.get("with next term").getAsDouble()))
                    .isCloseTo(0, within(0.8));
        });
        assertThat(rows(theorem, "standard_errors"))
                .allSatisfy(row ->
                        assertThat(Math.log(row.get("ratio").getAsDouble())).isCloseTo(0, within(0.4)));
    }

    @Test
    void comparePairsEstimatorsAndTakesModules(@TempDir Path folder) {
        Estimator log = Estimator.paper().accept(200).transform("variance=log").adjust("linear");
        Findings findings = new Bench()
                .quick()
                .cases(20)
                .out(folder)
                .estimator("log", log)
                .estimator(
                        "same",
                        Estimator.auto(),
                        binder -> binder.bind(Estimator.class).toInstance(log))
                .estimator("rejection", log.transform("none").adjust("none"))
                .compare("gaussian");
        List<JsonObject> sigma2 = rows(findings, "comparison").subList(3, 6);
        assertThat(sigma2.get(1).get("crps difference").getAsDouble()).isZero();
        assertThat(sigma2.get(2).get("distance").getAsDouble())
                .isGreaterThan(3 * sigma2.get(0).get("distance").getAsDouble());
        assertThat(folder.resolve("comparison.csv")).content().hasLineCount(7);
    }

    @Test
    @Tag("slow")
    void compareTakesRunFilesOfEstimatorsAndOfModels() {
        Findings findings = new Bench()
                .quick()
                .replicates(2)
                .cases(2)
                .simulations(600)
                .compare("../examples/compare.toml", "../examples/demography.toml");
        assertThat(rows(findings, "comparison"))
                .hasSize(8)
                .allMatch(row -> row.get("distance at observation").getAsDouble() > 0);
        assertThat(rows(findings, "model_choice"))
                .map(row -> row.get("method").getAsString())
                .contains("rejection", "logistic", "forest");
    }

    @Test
    void sbibmTimesAndScoresATask() {
        Path folder = Path.of("../../shared/data/sbibm");
        assertThat(Files.exists(folder) || System.getenv("ABC_ALL_TOOLS") == null)
                .as("%s exists", folder)
                .isTrue();
        assumeTrue(Files.exists(folder), "the reference data are not in ../shared/data");
        JsonObject run = rows(
                        new Bench().quick().simulations(3000).sbibm(folder, List.of("two_moons"), List.of(), List.of()),
                        "runs")
                .get(0);
        assertThat(run.get("c2st").getAsDouble()).isBetween(0.4, 0.7);
        assertThat(run.get("seconds").getAsDouble()).isPositive();
    }

    /** Accepting the whole table gives the prior, which the count must catch. */
    @Test
    void randomProblemsTellThePriorFromThePosterior() {
        List<JsonObject> counts = rows(
                new Bench()
                        .quick()
                        .simulations(2000)
                        .replicates(3)
                        .estimator("learned", Estimator.auto().recipe("learned-likelihood"))
                        .estimator(
                                "prior",
                                Estimator.paper()
                                        .accept(2000)
                                        .adjust("none")
                                        .transform("none")
                                        .set("kernel", "uniform", ""))
                        .random(),
                "estimators");
        assertThat(counts.get(0).get("wrong").getAsInt()).isZero();
        assertThat(counts.get(1).get("wrong").getAsInt()
                        + counts.get(1).get("too wide").getAsInt())
                .isGreaterThanOrEqualTo(2);
        assertThat(counts.get(1).get("mean distance").getAsDouble())
                .isGreaterThan(3 * counts.get(0).get("mean distance").getAsDouble());
    }

    @Test
    @Tag("slow")
    void anOwnTaskNeedsNoFiles(@TempDir Path empty) {
        assertThat(rows(new Bench().quick().sbibm(empty, List.of("eight_modes"), List.of(), List.of()), "runs")
                        .get(0)
                        .get("c2st")
                        .getAsDouble())
                .isBetween(0.35, 0.7);
    }

    /** A shift of one SD can be told with probability Phi(1 / 2); 4 standard errors on 4,000 points is 0.03. */
    @ParameterizedTest
    @CsvSource({"0, 0.5", "1, 0.6915"})
    void theTwoSampleScoreIsTheBayesAccuracy(double shift, double accuracy) {
        RandomGenerator random = new SplittableRandom(1);
        Supplier<double[]> normal =
                () -> DoubleStream.generate(random::nextGaussian).limit(2000).toArray();
        assertThat(TwoSampleScore.accuracy(
                        new double[][] {normal.get(), normal.get()},
                        new double[][] {Vectors.shifted(normal.get(), shift, 1), normal.get()}))
                .isCloseTo(accuracy, within(0.035));
    }
}

package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Prior;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.ModelChoice;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The probabilities of model choice, and their errors, against exact answers. */
class ModelProbabilityTest {
    private static final List<String> MODELS = List.of("a", "b", "c");

    @TempDir
    Path folder;

    /** Independent normal statistics: b is shifted in the first, and c has another mean or, if {@code curved}, another SD in the second. */
    private record Problem(int statistics, boolean curved) {
        double mean(int model, int j) {
            return model == j + 1 && !(curved && model == 2) ? 1 : 0;
        }

        double sd(int model, int j) {
            return curved && model == 2 && j == 1 ? 0.4 : 1;
        }

        double[] draw(int model, RandomGenerator random) {
            return IntStream.range(0, statistics)
                    .mapToDouble(j -> random.nextGaussian(mean(model, j), sd(model, j)))
                    .toArray();
        }

        double[] exact(double[] point) {
            return Vectors.shares(IntStream.range(0, 3)
                    .mapToDouble(m -> Math.exp(IntStream.range(0, 2)
                            .mapToDouble(j ->
                                    NormalDistribution.of(mean(m, j), sd(m, j)).logDensity(point[j]))
                            .sum()))
                    .toArray());
        }
    }

    private record Errors(double meanLargest, double rootMeanSquare, double stated) {}

    private Errors errors(Problem problem, String method) throws IOException {
        RandomGenerator random = new SplittableRandom(1);
        double[][] columns = Vectors.transpose(IntStream.range(0, 9000)
                .mapToObj(i -> problem.draw(i % 3, random))
                .toArray(double[][]::new));
        ReferenceTable.Builder table = ReferenceTable.builder()
                .models(IntStream.range(0, 9000)
                        .mapToObj(i -> MODELS.get(i % 3))
                        .toList());
        IntStream.range(0, columns.length).forEach(j -> table.statistic("s" + j, columns[j]));
        List<double[]> points = IntStream.range(0, 12)
                .mapToObj(i -> problem.draw(i % 3, random))
                .toList();
        Path observed = Files.writeString(
                folder.resolve("observed.csv"),
                Stream.concat(
                                Stream.of(IntStream.range(0, columns.length).mapToObj(j -> "s" + j)),
                                points.stream()
                                        .map(point -> Arrays.stream(point).mapToObj(Double::toString)))
                        .map(cells -> cells.collect(Collectors.joining(",", "", "\n")))
                        .collect(Collectors.joining()));
        List<ModelChoice> results = Abc.create()
                .table(table.build())
                .observed(observed)
                .choiceMethod(method)
                .chooseAll();
        double largest = 0;
        double squares = 0;
        double stated = 0;
        for (int i = 0; i < points.size(); i++) {
            double[] gaps = Vectors.minus(
                    MODELS.stream().mapToDouble(results.get(i)::probability).toArray(), problem.exact(points.get(i)));
            largest += Vectors.max(Vectors.map(gaps, Math::abs)) / points.size();
            squares += Vectors.dot(gaps, gaps);
            for (String model : MODELS) {
                stated += Math.pow(
                        JsonParser.parseString(results.get(i).toJson())
                                .getAsJsonObject()
                                .getAsJsonObject("models")
                                .getAsJsonObject(model)
                                .get("probability_error")
                                .getAsDouble(),
                        2);
            }
        }
        return new Errors(largest, Math.sqrt(squares / 36), Math.sqrt(stated / 36));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theDefaultIsNearTheExactProbabilitiesAndKnowsItsError(boolean curved) throws IOException {
        Errors found = errors(new Problem(10, curved), "auto");
        assertThat(found.meanLargest()).isLessThan(0.04);
        // Twelve observations give either figure to about 20%, and the stated one leaves out bias.
        assertThat(found.stated() / found.rootMeanSquare()).isBetween(0.4, 2.0);
    }

    @Tag("slow")
    @Test
    void theForestsProbabilitiesAreRoughAndSaySo() throws IOException {
        Errors found = errors(new Problem(10, true), "forest");
        // The prior would be off by 0.28.
        assertThat(found.meanLargest()).isLessThan(0.12);
        assertThat(found.stated() / found.rootMeanSquare()).isBetween(0.4, 2.0);
    }

    /** The models give the same data, but one gives none four times in five. */
    @ParameterizedTest
    @ValueSource(strings = {"rejection", "logistic", "learned"})
    void missingRowsLowerAModelsEvidence(String method) {
        RandomGenerator random = new SplittableRandom(2);
        ModelChoice choice = Abc.create()
                .table(ReferenceTable.builder()
                        .models(IntStream.range(0, 6000)
                                .mapToObj(i -> MODELS.get(i % 2))
                                .toList())
                        .statistic(
                                "s",
                                IntStream.range(0, 6000)
                                        .mapToDouble(i -> i % 2 == 0 && i % 10 > 0 ? Double.NaN : random.nextGaussian())
                                        .toArray())
                        .build())
                .observed(Map.of("s", 0))
                .choiceMethod(method)
                .choose();
        // Four standard errors of a window of 1,200 rows.
        assertThat(choice.probability("a")).isCloseTo(1 / 6.0, within(0.043));
        assertThat(choice.warnings()).singleElement().asString().contains("2,400 of 3,000 from a");
    }

    @Test
    void aFailureLowersTheEvidenceButADiscardConditionsThePrior() {
        List<Path> files = Stream.of("plain", "discarding", "failing")
                .map(name -> {
                    Path file = folder.resolve(name + ".arrow");
                    double share = name.equals("plain") ? 0 : 0.5;
                    Abc.create()
                            .model(new Fixtures.Toy(
                                    Prior.of("u", Distribution.uniform(0, 1)), List.of("s"), (p, random) -> {
                                        if (p.get("u") < share && name.equals("failing")) {
                                            throw new IllegalStateException("no data");
                                        }
                                        return p.get("u") < share
                                                ? Outcome.<double[]>discarded()
                                                : Fixtures.data(random.nextGaussian());
                                    }))
                            .simulations(2000)
                            .seed(name.length())
                            .simulateTo(file);
                    return file;
                })
                .toList();
        ModelChoice choice = Abc.create()
                .table(files.toArray(Path[]::new))
                .observed(Map.of("s", 0))
                .choiceMethod("rejection")
                .estimator(Estimator.auto().tolerance(1))
                .cases(3)
                .choose();
        // Only the number of failures is random: its standard error is 0.011 of the rows.
        assertThat(choice.models().stream().mapToDouble(choice::probability).toArray())
                .containsExactly(new double[] {0.4, 0.2, 0.4}, within(0.015));
        assertThat(choice.warnings()).anyMatch(warning -> warning.message().contains("from failing"));
    }

    @Test
    void aStraightBoundaryThroughModelsThatDifferInSpreadIsCalledMiscalibrated() {
        RandomGenerator random = new SplittableRandom(3);
        ModelChoice choice = Abc.create()
                .table(ReferenceTable.builder()
                        .models(IntStream.range(0, 4000)
                                .mapToObj(i -> MODELS.get(i % 2))
                                .toList())
                        .statistic(
                                "s",
                                IntStream.range(0, 4000)
                                        .mapToDouble(i ->
                                                i % 2 == 0 ? random.nextGaussian(0, 2) : random.nextGaussian(1, 0.3))
                                        .toArray())
                        .build())
                .observed(Map.of("s", 1))
                .choiceMethod("logistic")
                .estimator(Estimator.auto().tolerance(1).kernel("uniform"))
                .cases(1000)
                .out(folder)
                .choose();
        assertThat(Fixtures.codes(choice)).contains("miscalibrated");
        assertThat(folder.resolve("report.html")).content().contains("calibration of the probabilities");
    }
}

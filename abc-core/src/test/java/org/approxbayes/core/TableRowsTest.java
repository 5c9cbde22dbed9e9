package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Validation;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which rows and columns of a user's files enter the table. In each, s is t plus noise of SD 0.5, so t given s = 3 is N(3, 0.5). */
class TableRowsTest {
    private static final int ROWS = 2000;

    @TempDir
    Path folder;

    private final RandomGenerator random = new SplittableRandom(1);
    private final double[] t = Fixtures.draws(ROWS, () -> random.nextDouble(0, 10));
    private final double[] s = Fixtures.noisy(t, x -> random.nextGaussian(x, 0.5));
    private final int[] shuffled = Vectors.shuffled(Vectors.range(ROWS), random);

    private Path write(String name, String header, int[] rows, IntFunction<String> line) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(
                folder.resolve(name),
                Arrays.stream(rows).mapToObj(line).collect(Collectors.joining("\n", header + "\n", "\n")));
    }

    private Path write(String name, String header, IntFunction<String> line) throws IOException {
        return write(name, header, Vectors.range(ROWS), line);
    }

    private static Analysis infer(Path... files) {
        return Abc.create().table(files).observed(Map.of("s", 3)).estimator(Fixtures.FIXED.accept(200));
    }

    private static void assertRight(Posterior posterior) {
        // Four standard errors of 160 effective rows.
        assertThat(posterior.marginal("t").mean()).isCloseTo(3, within(0.16));
        assertThat(posterior.marginal("t").sd()).isCloseTo(0.5, within(0.12));
    }

    @ParameterizedTest
    @CsvSource({
        "sim_id, %d, %d",
        "seed, 9007199254740993%04d, 9007199254740993%04d",
        "name, run-%d, run-%d",
        "key, %05d, %d.0"
    })
    void aSharedIdentifierJoinsTwoFiles(String column, String inOne, String inOther) throws IOException {
        Path statistics = write("stats.csv", column + ",s", shuffled, i -> String.format(inOne, i) + "," + s[i]);
        Posterior posterior = infer(statistics)
                .parameterFiles(write("params.csv", column + ",t", i -> String.format(inOther, i) + "," + t[i]))
                .run();
        assertThat(posterior.quantities()).containsExactly("t");
        assertRight(posterior);
    }

    @Test
    void aJoinSeesPastRowNumbersNeedsNoUniqueColumnAndCountsLostRows() throws IOException {
        int[] number = {0};
        Path statistics = write(
                "stats.csv",
                ",batch,rep,s",
                Arrays.copyOf(shuffled, 1800),
                i -> ++number[0] + "," + i / 50 + "," + i % 50 + "," + s[i]);
        Posterior posterior = infer(statistics)
                .parameterFiles(
                        write("params.csv", ",batch,rep,t", i -> (i + 1) + "," + i / 50 + "," + i % 50 + "," + t[i]))
                .parameters("t")
                .run();
        assertRight(posterior);
        assertThat(posterior.warnings()).singleElement().asString().contains("rows-dropped", "200 of 2,000");
    }

    @Test
    void filesThatDoNotBelongTogetherAreRefused() throws IOException {
        Analysis analysis =
                infer(write("stats.csv", "id,s", i -> i + "," + s[i])).parameters("t");
        Path others = write("others.csv", "id,t", i -> (i + 5000) + "," + t[i]);
        Path repeating = write("repeating.csv", "id,t", i -> i / 2 + "," + t[i]);
        assertThatThrownBy(analysis.parameterFiles(others)::run)
                .hasMessageContainingAll("others.csv", "only 0 of", "id");
        assertThatThrownBy(analysis.parameterFiles(repeating)::run).hasMessageContainingAll("repeating.csv", "repeats");
    }

    @Test
    void identifiersAreNoStatisticsButCountsAre() throws IOException {
        Path table = write(
                "t.csv",
                "X,t,s,k,order,job_id,count",
                i -> (i + 1) + "," + t[i] + "," + s[i] + "," + i % 500 + "," + (3 * shuffled[i] + 7) + "," + i % 4 + ","
                        + random.nextInt(100_000));
        Analysis analysis = Abc.create()
                .table(table)
                .parameters("t")
                .estimator(Fixtures.FIXED.accept(200))
                .cases(10);
        Validation validation = analysis.validate();
        assertThat(validation.toText()).contains("The statistics are s, count.");
        assertThat(validation.warnings())
                .singleElement()
                .asString()
                .contains("identifier-column", "X, k, order, job_id");
        Posterior posterior = analysis.observed(Map.of("X", 1, "s", 3)).run();
        assertRight(posterior);
        assertThat(JsonParser.parseString(posterior.toJson())
                        .getAsJsonObject()
                        .get("statistics")
                        .toString())
                .isEqualTo("[\"s\"]");
        assertThat(analysis.statistics("X", "s").run().warnings())
                .anyMatch(warning -> warning.message().contains("Take it out of --stats"));
    }

    @Test
    void scenariosArePooledOnlyWithANoteAndWhereSelectsThem() throws IOException {
        Path table = write(
                "t.csv",
                "scenario,kind,t,s",
                i -> i % 2 + "," + (i % 2 == 0 ? "plain" : "shifted") + "," + t[i] + "," + (s[i] - 4 * (i % 2)));
        assertThat(infer(table).parameters("t").run().warnings())
                .singleElement()
                .asString()
                .contains("pooled-scenarios", "--where scenario=0");
        for (String condition : List.of("scenario=0", "Scenario < 1", "kind=plain", "kind!=shifted", "scenario<=0.5")) {
            Posterior posterior = infer(table).parameters("t").where(condition).run();
            assertRight(posterior);
            assertThat(posterior.warnings()).isEmpty();
            assertThat(Arrays.stream(posterior.rows())).allMatch(number -> number % 2 == 1);
        }
        assertThat(infer(table).parameters("t").where("scenario=0,1").run().warnings())
                .isEmpty();
        assertThat(Arrays.stream(infer(table)
                        .parameters("t")
                        .where("t>2.9")
                        .where("t<3.9")
                        .estimator(Estimator.auto().accept(50).adjust("none"))
                        .run()
                        .sample("t")))
                .allMatch(value -> value > 2.9 && value < 3.9);
        assertThatThrownBy(infer(table).parameters("t").where("kind=plain,shfted")::run)
                .hasMessageContainingAll("shfted", "plain, shifted");
        assertThatThrownBy(infer(table).parameters("t").where("t>11")::run)
                .hasMessageContaining("0 of 2,000 rows meet");
        assertThatThrownBy(infer(table).parameters("t").where("t~3")::run).hasMessageContaining("is not a condition");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "recipe = 'score'",
                "accept = 300\nadjust = 'linear'\nparam_transform = 'none'",
                "recipe = 'forest'\ntrees = 30"
            })
    void constraintsAndDerivedQuantitiesHoldOnATableAndInItsReplay(String options) throws IOException {
        write(
                "t.csv",
                "t,u,other,s,v",
                i -> t[i] + "," + t[shuffled[i]] + "," + i % 3 + "," + s[i] + "," + s[shuffled[i]]);
        Path file = Files.writeString(folder.resolve("run.toml"), """
                table = "t.csv"
                params = ["t", "u"]
                constraints = ["t < u", "other < 2"]
                where = ["t > 0.1"]
                observed = { s = 5, v = 4.9 }
                self_check = false
                %s
                [derived]
                ratio = "t / u"
                """.formatted(options));
        Posterior posterior =
                Abc.create().runFile(file).out(folder.resolve("out")).run();
        assertThat(Arrays.stream(posterior.rows())).allMatch(number -> (number - 1) % 3 < 2);
        assertThat(Vectors.mean(
                        Vectors.map(
                                Vectors.minus(posterior.sample("t"), posterior.sample("u")), gap -> gap < 0 ? 0 : 1),
                        posterior.weights()))
                .isZero();
        assertThat(Arrays.stream(posterior.draws(300)))
                .allMatch(draw -> draw[0] < draw[1] && draw[2] == draw[0] / draw[1]);
        assertThat(Abc.create().runFile(folder.resolve("out/replay.toml")).run().sample("ratio"))
                .isEqualTo(posterior.sample("ratio"));
    }

    @Test
    void aTableInMemoryTakesThemToo() {
        Posterior posterior = Abc.create()
                .table(ReferenceTable.builder()
                        .parameter("t", t)
                        .statistic("s", s)
                        .build())
                .observed(Map.of("s", 3))
                .require("t > 3")
                .where("s < 8")
                .derive("twice", "2 * t")
                .estimator(Estimator.auto().accept(100).adjust("none"))
                .run();
        assertThat(Arrays.stream(posterior.sample("t"))).allMatch(value -> value > 3);
        assertThat(posterior.marginal("twice").mean())
                .isCloseTo(2 * posterior.marginal("t").mean(), within(1e-9));
    }

    @Test
    void tiesFromRoundingAreNoCopiesButCopiesStillAre() throws IOException {
        List<String> lines = IntStream.range(0, ROWS)
                .mapToObj(i ->
                        String.format(Locale.ROOT, "%.5f,%.3f", i % 2 == 0 ? 0 : t[i], i % 2 == 0 ? s[i] - t[i] : s[i]))
                .toList();
        assertThat(lines.stream().distinct().count()).isLessThan(ROWS - 100);
        assertThat(Fixtures.codes(
                        infer(write("a.csv", "t,s", lines::get)).parameters("t").run()))
                .doesNotContain("duplicate-rows");
        assertThat(Fixtures.codes(infer(write("b.csv", "t,s", i -> lines.get(i % 1000)))
                        .parameters("t")
                        .run()))
                .contains("duplicate-rows");
    }

    @Test
    void filesOfOneNameInDifferentFoldersAreDifferentModels() throws IOException {
        IntFunction<IntFunction<String>> shifted = by -> i -> String.valueOf(s[i] + by);
        assertThat(Abc.create()
                        .table(
                                write("SI/stat.txt", "s", shifted.apply(0)),
                                write("IM/stat.txt", "s", shifted.apply(1)),
                                write("SC.txt", "s", shifted.apply(2)))
                        .observed(Map.of("s", 3))
                        .estimator(Estimator.auto().accept(200))
                        .cases(3)
                        .choose()
                        .models())
                .containsExactly("IM", "SC", "SI");
    }
}

package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.core.posterior.ModelChoice;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.stage.Checks;
import org.approxbayes.core.stage.Verdict;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.arrow.ArrowWriter;
import org.approxbayes.tables.internal.scan.Room;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A table that is read in passes gives what it gives in memory. In each, s is a plus noise of SD 0.5, so a given s = 3 is N(3, 0.5).
 */
class LargeTableTest {
    private static final int ROWS = 60_000;

    /** It holds about 15,000 of these rows whole, and an excerpt of 10,000. */
    private static final Abc SMALL =
            Abc.create(binder -> binder.bind(Room.class).toInstance(new Room(9_000_000)));

    private static final Map<String, Double> OBSERVED = Map.of("s", 3.0, "t", 2.0);
    private static final String HEADER = "a,b,k,s,t,count,rare,copy,same,gappy,w,model,id";

    @TempDir
    static Path folder;

    private static List<String> lines;

    @BeforeAll
    static void simulate() throws IOException {
        RandomGenerator random = new SplittableRandom(1);
        lines = IntStream.range(0, ROWS)
                .mapToObj(i -> {
                    double a = random.nextDouble(0, 10);
                    double b = random.nextExponential();
                    int model = random.nextInt(6) / 2 + random.nextInt(2);
                    double s = random.nextGaussian(a, 0.5);
                    return Stream.of(
                                    a,
                                    b,
                                    random.nextInt(8),
                                    s,
                                    Math.exp(random.nextGaussian(0.5 * b + 0.2 * model, 0.3)),
                                    Math.round(a + random.nextGaussian()),
                                    i == ROWS - 7 ? 1 : 0,
                                    s,
                                    4,
                                    i % 11 == 0 ? "NA" : random.nextGaussian(),
                                    i % 13 == 0 ? 0 : 1 + b,
                                    "m" + model,
                                    i + 1)
                            .map(String::valueOf)
                            .collect(Collectors.joining(","));
                })
                .toList();
        write("table.csv", HEADER, lines);
    }

    private static Path write(String name, String header, List<String> rows) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.write(
                folder.resolve(name),
                Stream.concat(Stream.of(header), rows.stream()).toList());
    }

    private static Analysis infer(Abc abc, Path... files) {
        return abc.table(files.length == 0 ? new Path[] {folder.resolve("table.csv")} : files)
                .parameters("a", "b")
                .observed(OBSERVED)
                .selfCheck(false)
                .estimator(Fixtures.FIXED.accept(300));
    }

    private static JsonObject json(Findings findings) {
        return JsonParser.parseString(findings.toJson()).getAsJsonObject();
    }

    /** Numbers may differ by this share of themselves. */
    private static void assertAlike(JsonElement passes, JsonElement memory, double share, String path) {
        if (memory instanceof JsonObject object) {
            assertThat(passes.getAsJsonObject().keySet()).as(path).isEqualTo(object.keySet());
            object.asMap()
                    .forEach((key, value) ->
                            assertAlike(passes.getAsJsonObject().get(key), value, share, path + "/" + key));
        } else if (memory instanceof JsonArray array) {
            assertThat(passes.getAsJsonArray().size()).as(path).isEqualTo(array.size());
            IntStream.range(0, array.size())
                    .forEach(i -> assertAlike(passes.getAsJsonArray().get(i), array.get(i), share, path));
        } else if (memory instanceof JsonPrimitive number && number.isNumber()) {
            assertThat(passes.getAsDouble())
                    .as(path)
                    .isCloseTo(number.getAsDouble(), within(share * Math.abs(number.getAsDouble())));
        } else {
            assertThat(passes).as(path).isEqualTo(memory);
        }
    }

    private static void assertSame(Posterior passes, Posterior memory, double share) {
        JsonObject ours = json(passes);
        JsonObject theirs = json(memory);
        assertThat(ours.get("rows_held").getAsInt()).isLessThan(ROWS / 3);
        assertThat(theirs.has("rows_held")).isFalse();
        assertThat(passes.rows()).isEqualTo(memory.rows());
        for (String key : List.of("simulations", "rows_used", "statistics", "inputs", "warnings")) {
            assertAlike(ours.get(key), theirs.get(key), 0, key);
        }
        assertAlike(ours.get("parameters"), theirs.get("parameters"), share, "parameters");
    }

    private static void assertSame(UnaryOperator<Analysis> change, Path... files) {
        assertSame(
                change.apply(infer(SMALL, files)).run(),
                change.apply(infer(Abc.create(), files)).run(),
                0);
    }

    private static Estimator estimator(String options) {
        Estimator estimator = Estimator.auto();
        for (String option : options.split(" ", -1)) {
            estimator =
                    estimator.with(option.substring(0, option.indexOf('=')), option.substring(option.indexOf('=') + 1));
        }
        return estimator;
    }

    /** An SD is a sum, whose last bits depend on the order of its terms. The mode is found to the root of that. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "accept=300 transform=none adjust=linear | 0",
                "tolerance=0.01 transform=t=log adjust=quadratic heteroscedastic=true | 0",
                "radius=0.2 transform=none adjust=none kernel=uniform | 0",
                "accept=300 | 0",
                "accept=300 transform=none adjust=linear scale=sd | 1e-6",
                "accept=300 transform=t=sqrt adjust=linear scale=covariance | 1e-6",
                "accept=300 adjust=ridge bandwidth=1,0.5;0.5,2 | 0"
            })
    void fixedOptionsGiveTheAnswerFromMemory(String options, double share) {
        Function<Abc, Posterior> run = abc -> abc.table(folder.resolve("table.csv"))
                .parameters("a", "b", "k")
                .observed(new TreeMap<>(OBSERVED))
                .estimator(estimator(options))
                .selfCheck(false)
                .run();
        assertSame(run.apply(SMALL), run.apply(Abc.create()), share);
    }

    @Test
    void tiesConstantsCopiesAndMissingValuesCountAsInMemory() {
        Map<String, Double> odd = Map.of("s", 3.0, "copy", 3.0, "same", 4.0, "gappy", 0.0);
        assertSame(analysis -> analysis.observed(odd));
        assertThat(Fixtures.codes(infer(SMALL).observed(odd).run()))
                .contains("rows-dropped", "constant-statistic", "duplicate-statistic");
        assertSame(analysis -> analysis.observed(Map.of("count", -1.0)).estimator(Fixtures.FIXED.accept(10)));
        assertSame(analysis -> analysis.observed(Map.of("count", -1.5)).estimator(Fixtures.FIXED.accept(10)));
        // The only row in which it varies is neither near nor likely to be drawn.
        Map<String, Double> rare = Map.of("s", 3.0, "rare", 0.0);
        assertSame(
                infer(SMALL).observed(rare).run(),
                infer(Abc.create()).observed(rare).run(),
                1e-6);
    }

    @Test
    void conditionsDerivedQuantitiesAndDistancesApply() {
        assertSame(analysis -> analysis.where("model=m1,m2,m3")
                .where("k<7")
                .require("b < a + 2")
                .derive("sum", "a + b"));
        Function<Abc, Posterior> byDistance = abc -> abc.table(folder.resolve("table.csv"))
                .parameters("a", "b")
                .distance("t")
                .run();
        assertSame(byDistance.apply(SMALL), byDistance.apply(Abc.create()), 0);
        assertThatThrownBy(() -> infer(SMALL).where("model=m1,m9").run()).hasMessageContaining("no row has model = m9");
        assertThatThrownBy(() -> infer(SMALL).where("k>9").run()).hasMessageContaining("0 of 60,000 rows meet");
        Posterior few = infer(SMALL).where("k=1").where("model=m3").run();
        assertThat(json(few).has("rows_held")).isFalse();
        assertThat(json(few).get("parameters"))
                .isEqualTo(
                        json(infer(Abc.create()).where("k=1").where("model=m3").run())
                                .get("parameters"));
    }

    @Test
    void weightsGiveTheSameSample() {
        Function<Abc, Posterior> run = abc -> infer(abc)
                .weights("w")
                .estimator(Fixtures.FIXED.parameterTransform("auto").accept(300))
                .run();
        Posterior passes = run.apply(SMALL);
        Posterior memory = run.apply(Abc.create());
        assertThat(passes.sample("b")).isEqualTo(memory.sample("b"));
        assertThat(passes.weights()).isEqualTo(memory.weights());
    }

    @Test
    void shardsASortedFileAndAFileOfParametersAreRead() throws IOException {
        for (int shard = 0; shard < 12; shard++) {
            write(
                    "shards/" + (char) ('a' + shard) + ".csv",
                    HEADER,
                    lines.subList(shard * ROWS / 12, (shard + 1) * ROWS / 12));
        }
        assertSame(analysis -> analysis, folder.resolve("shards"));
        ToDoubleFunction<String> s = line -> Double.parseDouble(line.split(",", -1)[3]);
        assertSame(
                analysis -> analysis,
                write(
                        "sorted.csv",
                        HEADER,
                        lines.stream().sorted(Comparator.comparingDouble(s)).toList()));
        List<String[]> cells = lines.stream().map(line -> line.split(",", -1)).toList();
        Path statistics = write(
                "stats.csv",
                "id,s,t",
                cells.stream().map(c -> c[12] + "," + c[3] + "," + c[4]).toList());
        List<String> parameters = new ArrayList<>(
                cells.stream().map(c -> c[0] + "," + c[1] + "," + c[12]).toList());
        Path apart = write("params.csv", "a,b,id", parameters);
        assertSame(analysis -> analysis.parameterFiles(apart), statistics);
        Collections.swap(parameters, 50_000, 50_001);
        write("params.csv", "a,b,id", parameters);
        assertThatThrownBy(() -> infer(SMALL, statistics).parameterFiles(apart).run())
                .hasMessageContainingAll("row 50001", "the column id differs", "same order");
        write("params.csv", "a,b,id", parameters.subList(0, 40_000));
        assertThatThrownBy(() -> infer(SMALL, statistics).parameterFiles(apart).run())
                .hasMessageContaining("fewer rows");
    }

    @Test
    void severalObservationsShareThePasses() throws IOException {
        Path three = write("three.csv", "s,t", List.of("3,2", "9,1", "0.5,4"));
        List<Posterior> passes = infer(SMALL).observed(three).runAll();
        List<Posterior> memory = infer(Abc.create()).observed(three).runAll();
        IntStream.range(0, 3).forEach(i -> assertSame(passes.get(i), memory.get(i), 0));
    }

    @Test
    void aWindowBeyondMemoryIsRefusedOrIfTiesMakeItSoThinned() {
        assertThatThrownBy(() ->
                        infer(SMALL).estimator(Fixtures.FIXED.tolerance(0.5)).run())
                .hasMessageContainingAll("a window of 30,000 rows", "--accept", "ABC_MEMORY");
        Posterior tied = infer(SMALL).observed(Map.of("rare", 0.0)).run();
        assertThat(Fixtures.codes(tied)).contains("window-thinned");
        // The prior, to four standard errors of 5,000 rows.
        assertThat(tied.marginal("a").mean()).isCloseTo(5, within(0.17));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "score", "learned-likelihood"})
    void anEstimatorThatChoosesForItselfIsRight(String recipe) {
        Posterior posterior = SMALL.table(folder.resolve("table.csv"))
                .parameters("a", "b")
                .observed(OBSERVED)
                .estimator(Estimator.auto().recipe(recipe))
                .run();
        // A tenth of an SD: what these reach on tables of the excerpt's size.
        assertThat(posterior.marginal("a").mean()).isCloseTo(3, within(0.05));
        assertThat(posterior.marginal("a").sd()).isCloseTo(0.5, within(0.05));
        assertThat(posterior.marginal("a").priorQuantile(0.75)).isCloseTo(7.5, within(0.25));
        assertThat(Fixtures.codes(posterior)).containsOnly("pooled-scenarios");
    }

    @Test
    void aStageThatMayBeAPlugInSeesOnlyAFairSample() {
        List<Double> means = new ArrayList<>();
        Checks checks = set -> {
            means.add(Vectors.mean(set.values()[0]));
            return (observed, posterior) -> Verdict.NONE;
        };
        infer(Abc.create(binder -> {
                    binder.bind(Room.class).toInstance(new Room(9_000_000));
                    binder.bind(Checks.class).toInstance(checks);
                }))
                .run();
        assertThat(means).singleElement().satisfies(mean -> assertThat(mean).isCloseTo(5, within(0.17)));
        Estimator forest = Estimator.auto().adjust("forest").set("trees", 10);
        assertThat(Fixtures.codes(SMALL.table(folder.resolve("table.csv"))
                        .parameters("a")
                        .observed(OBSERVED)
                        .selfCheck(false)
                        .estimator(forest)
                        .run()))
                .contains("table-sampled");
        assertThat(Fixtures.codes(infer(SMALL).cases(5).validate())).contains("table-sampled");
    }

    private static Analysis choose(Abc abc) {
        return abc.table(folder.resolve("table.csv"))
                .modelColumn("model")
                .observed(Map.of("t", 2.0, "gappy", 0.0))
                .cases(40);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rejection", "logistic"})
    void modelChoiceInAFixedWindowGivesTheProbabilitiesFromMemory(String method) {
        Stream.<UnaryOperator<Analysis>>of(
                        analysis -> analysis,
                        analysis -> analysis.group("low", "m0", "m1")
                                .option("leave_out", "m3", "")
                                .weights("w"))
                .forEach(change -> {
                    Function<Abc, ModelChoice> run = abc -> change.apply(choose(abc))
                            .choiceMethod(method)
                            .estimator(Estimator.auto().accept(1000))
                            .choose();
                    ModelChoice passes = run.apply(SMALL);
                    ModelChoice memory = run.apply(Abc.create());
                    assertThat(json(passes).has("rows_held")).isTrue();
                    assertThat(passes.models()).isEqualTo(memory.models());
                    assertThat(json(passes).get("simulations"))
                            .isEqualTo(json(memory).get("simulations"));
                    assertThat(passes.warnings()).isEqualTo(memory.warnings());
                    // The weights of a model's rows are summed in another order.
                    memory.models()
                            .forEach(model -> assertThat(passes.probability(model))
                                    .isCloseTo(memory.probability(model), within(1e-9)));
                });
    }

    @Test
    void modelChoiceOnItsOwnAgreesWithAFixedWindow() {
        ModelChoice own = choose(SMALL).choose();
        ModelChoice fixed =
                choose(Abc.create()).estimator(Estimator.auto().accept(8000)).choose();
        // Three times the error of a difference of two probabilities from 4,000 effective rows.
        fixed.models()
                .forEach(model -> assertThat(own.probability(model)).isCloseTo(fixed.probability(model), within(0.03)));
    }

    @Test
    void anArrowFileOfOneGreatBatchIsReadInSlices() throws IOException {
        int rows = 800_000;
        RandomGenerator random = new SplittableRandom(1);
        double[] a = Fixtures.draws(rows, () -> random.nextDouble(0, 10));
        double[] s = Fixtures.noisy(a, x -> random.nextGaussian(x, 0.5));
        Path file = folder.resolve("one.arrow");
        Disk.write(file, out -> {
            ArrowWriter writer = new ArrowWriter(
                    out,
                    List.of(
                            new ArrowWriter.Column("a", ArrowWriter.Kind.FLOAT64),
                            new ArrowWriter.Column("s", ArrowWriter.Kind.FLOAT64),
                            new ArrowWriter.Column("site", ArrowWriter.Kind.TEXT)),
                    Map.of());
            writer.startFile();
            writer.batch(
                    new double[][] {a, s},
                    IntStream.range(0, rows)
                            .mapToObj(i -> i % 7 == 0 ? "" : "n" + i % 3)
                            .toList());
            writer.endFile();
        });
        Posterior posterior = SMALL.table(file)
                .parameters("a")
                .observed(Map.of("s", 3))
                .where("site=n1")
                .estimator(Estimator.auto().accept(200).adjust("none").transform("none"))
                .run();
        int[] wanted = Vectors.where(rows, i -> i % 7 != 0 && i % 3 == 1);
        int[] nearest = Vectors.gather(
                wanted, Vectors.smallest(Vectors.map(Vectors.gather(s, wanted), x -> Math.abs(x - 3)), 200));
        assertThat(posterior.rows())
                .containsExactlyInAnyOrder(
                        Arrays.stream(nearest).map(i -> i + 1).toArray());
    }

    @Test
    void aPointMassKeepsItsProbability() throws IOException {
        RandomGenerator random = new SplittableRandom(1);
        Path file = write(
                "spike.csv",
                "m,s",
                DoubleStream.generate(() -> random.nextBoolean() ? 0 : random.nextDouble(0, 4))
                        .limit(ROWS)
                        .mapToObj(m -> m + "," + random.nextGaussian(m, 1))
                        .toList());
        Posterior posterior = SMALL.table(file)
                .parameters("m")
                .observed(Map.of("s", 1))
                .estimator(Fixtures.FIXED.parameterTransform("auto").accept(3000))
                .run();
        // The density of s = 1 is 0.2420 at m = 0, and 0.2100 on average otherwise. This is three standard errors of
        // 2,400 effective rows.
        assertThat(posterior.marginal("m").pointMasses().get(0.0)).isCloseTo(0.2420 / 0.4520, within(0.031));
    }
}

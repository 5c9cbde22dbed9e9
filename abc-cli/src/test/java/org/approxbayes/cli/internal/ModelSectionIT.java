package org.approxbayes.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.approxbayes.core.Abc;
import org.approxbayes.core.ReferenceTable;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Hashes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A stranger's model that is described in its own section, and reads a large file as a stream. */
class ModelSectionIT {
    /** x is the scale times the weighted sum of the parameters, plus the number in a file, plus a little noise. */
    private static final String SUM = """
            public class Sum implements Model<double[]> {
                static final Setting<Integer> LINES = Setting.integer("lines", "Lines of data.", 0, 0, Integer.MAX_VALUE);
                Prior prior; Map<String, Double> terms = new LinkedHashMap<>(); double scale, offset; String tag = "";
                public String name() { return "sum"; }
                public Class<double[]> dataType() { return double[].class; }
                public List<Setting<?>> settings() { return List.of(LINES); }
                public Map<String, String> settingsOf(double[] data) { return Map.of("lines", "" + (int) data[1]); }
                public Prior prior() { if (prior == null) throw new InputException("needs a [sum] section."); return prior; }
                public List<Statistic<double[]>> statistics() { return Statistic.elements("x"); }
                public Model<double[]> withSection(ModelSection section) {
                    ModelSection.Value top = section.table(), weights = top.require("terms");
                    Sum sum = new Sum();
                    sum.prior = section.declaredPrior().orElseThrow(() -> top.error("list the parameters under [prior]."));
                    sum.scale = top.setting(Setting.positive("scale", "", 1));
                    sum.tag = top.get("tag").map(ModelSection.Value::text).orElse("");
                    for (String key : weights.keys()) sum.terms.put(key, weights.require(key).number());
                    top.get("offsets").ifPresent(list -> list.items().forEach(item ->
                            sum.offset += item.isTable() ? item.require("file").file().numbers()[0] : item.number()));
                    return sum;
                }
                public List<DataFormat<double[]>> dataFormats() {
                    return List.of(new DataFormat<double[]>() {
                        public String name() { return "tagged"; }
                        public Class<double[]> dataType() { return double[].class; }
                        public boolean recognises(DataFile file) { return file.scan(lines -> lines.findFirst().orElseThrow().text().equals("##" + tag)); }
                        public double[] read(DataFile file) {
                            DoubleSummaryStatistics all = file.scan(lines -> lines.filter(line -> !line.text().startsWith("#")).mapToDouble(line -> {
                                if (!line.text().startsWith("x\\t")) throw file.error(line.line(), "a line must start with x and a tab.");
                                return Double.parseDouble(line.text().substring(2, line.text().indexOf('\\t', 2)));
                            }).summaryStatistics());
                            return new double[] {all.getAverage(), all.getCount()};
                        }
                    });
                }
                public Outcome<double[]> simulate(Parameters p, RandomGenerator random) {
                    double total = terms.entrySet().stream().mapToDouble(term -> term.getValue() * p.get(term.getKey())).sum();
                    return Outcome.of(new double[] {scale * total + offset + 1e-3 * random.nextGaussian()});
                }
            }""";

    /** Simulates as another machine would: from a serialised parcel and copies of the files, with the originals gone. */
    private static final String ELSEWHERE = """
            import java.io.*; import java.nio.file.*;
            public class Elsewhere implements Backend {
                public String name() { return "elsewhere"; }
                public void run(Batch batch) {
                    try {
                        List<Path> copies = new ArrayList<>();
                        for (Path file : batch.files()) {
                            Path copy = Path.of(batch.master().orElseThrow(), "copy" + copies.size() + "-" + file.getFileName());
                            copies.add(file.toString().endsWith(".jar") ? Files.copy(file, copy) : Files.move(file, copy));
                        }
                        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                        new ObjectOutputStream(bytes).writeObject(batch.parcel(0, batch.size()));
                        batch.accept(((Batch.Parcel) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject()).simulate(copies));
                    } catch (IOException | ClassNotFoundException e) { throw new IllegalStateException(e); }
                }
            }""";

    private static final String RUN = """
            model = "sum"
            simulations = 300
            observed = { x = 116 }

            [sum]
            scale = 2
            tag = "counts"
            offsets = [
                10,
                { file = "offset.txt" },
            ]

            [sum.terms]
            a = 1
            A = 2

            [prior]
            a = "uniform(0, 1)"
            A = "uniform(a, 2)"
            """;

    @TempDir
    static Path jars;

    @TempDir
    Path folder;

    @BeforeAll
    static void compile() throws IOException {
        Jars.write(
                jars.resolve("sum.jar"),
                Jars.compile(Jars.source(SUM), Jars.source(ELSEWHERE)),
                "Model=Sum",
                "Backend=Elsewhere");
    }

    @BeforeEach
    void offset() throws IOException {
        Files.writeString(folder.resolve("offset.txt"), "100\n");
    }

    private Ran abc(String command, String runFile, Object... flags) throws IOException {
        Path file = Files.writeString(folder.resolve("run.toml"), runFile);
        return Ran.abc(Stream.concat(Stream.of(command, file, "--plugins", jars), Stream.of(flags))
                .toArray());
    }

    private void assertRows(Path table) throws IOException {
        assertThat(Files.readAllLines(table).stream()
                        .skip(1)
                        .map(line -> Stream.of(line.split(",", -1))
                                .mapToDouble(Double::parseDouble)
                                .toArray()))
                .hasSize(300)
                .allMatch(row -> row[1] >= row[0] && Math.abs(row[2] - 110 - 2 * (row[0] + 2 * row[1])) < 6e-3);
    }

    @Test
    void theSectionItsFilesAndTheDeclaredPriorMakeTheModelHereAndOnAnotherMachine() throws IOException {
        abc("simulate", RUN, "--out", folder.resolve("here.csv")).ok();
        assertRows(folder.resolve("here.csv"));
        abc("simulate", RUN, "--backend elsewhere --master", folder, "--out", folder.resolve("there.csv"))
                .ok();
        assertThat(folder.resolve("offset.txt")).doesNotExist();
        assertThat(folder.resolve("there.csv")).hasSameBinaryContentAs(folder.resolve("here.csv"));
        assertThat(Ran.abc("plugins --plugins", jars).ok())
                .satisfies(
                        ran -> assertThat(ran.out()).contains("needs a [sum] section"),
                        ran -> assertThat(ran.err()).isEmpty());
    }

    @Test
    void aProgramGivesTheSectionAsAMap() {
        ReferenceTable table = Abc.create()
                .withPlugins(jars)
                .model("sum")
                .section(Map.of("terms", Map.of("a", 3), "offsets", List.of(1, 2.5)))
                .prior("a", "uniform(0, 1)")
                .simulations(10)
                .simulate();
        assertThat(table.column("x")).containsExactly(Vectors.map(table.column("a"), a -> 3 * a + 3.5), within(6e-3));
    }

    @Test
    void aChangeInTheSectionOrInItsFileIsNotMixedIntoTheOldTableButAReplayIs() throws IOException {
        Path out = folder.resolve("deep/out");
        Ran first = abc("run", RUN, "--json --out", out);
        assertThat(first.json("simulator/section/content/offsets/1/file/sha256").getAsString())
                .isEqualTo(Hashes.of(folder.resolve("offset.txt")));
        Ran replayed = Ran.abc("run", out.resolve("replay.toml"), "--json --out", out);
        assertThat(replayed.ok().err()).contains("0 to go");
        assertThat(replayed.json("parameters")).isEqualTo(first.json("parameters"));
        abc("run", RUN.replace("A = 2\n", "A = 3\n"), "--out", out).refused("section.content.terms.A: 2 there, 3 here");
        abc("run", RUN.replace("a = 1\nA = 2", "A = 2\na = 1"), "--out", out).refused("section.key_order");
        Files.writeString(folder.resolve("offset.txt"), "101\n");
        abc("run", RUN, "--out", out).refused("section.content.offsets");
    }

    @Test
    void eachFaultGivesItsLine() throws IOException {
        Object[] out = {"--out", folder.resolve("t.csv")};
        abc("simulate", RUN.replace("scale = 2", "scale = -2"), out)
                .refused("run.toml, line 6", "scale must be a number above 0");
        abc("simulate", RUN.replace("scale", "scal"), out).refused("run.toml, line 6", "Did you mean \"scale\"");
        abc("simulate", RUN.replace("10,", "'ten',"), out).refused("run.toml, line 9", "offsets must be a number");
        abc("simulate", RUN.replace("offset.txt", "gone.txt"), out)
                .refused("run.toml, line 10", "gone.txt", "no such file");
        abc("simulate", RUN.replace("\" }", "\", more = 1 }"), out)
                .refused("run.toml, line 10", "unknown key \"more\"");
        abc("simulate", RUN.replace("A = 2\n", "A = [2]\n"), out)
                .refused("run.toml, line 15", "terms.A takes single values");
        abc("simulate", RUN.replace("sum.terms", "sum.term"), out)
                .refused("run.toml, line 5", "needs the key \"terms\"", "term.");
        abc("simulate", RUN.replace("[sum", "[sun"), out).refused("run.toml, line 5", "Did you mean \"sum\"");
        abc("simulate", "model = 'sum'\n", out).refused("run.toml, line 1", "[sum] needs the key \"terms\"");
        abc("simulate", "model = 'coalescent'\n\n[coalescent]\nloci = 2\n", out)
                .refused("run.toml, line 3", "no section of its own");
    }

    @Test
    void rivalModelsHaveSectionsOfTheirOwnOrShareOne() throws IOException {
        Ran ran = abc("choose", """
                simulations = 300
                observed = { x = 5.5 }
                [prior]
                a = "uniform(0, 1)"
                [sum]
                terms = { a = 1 }
                [models.low]
                model = "sum"
                [models.high]
                model = "sum"
                [models.high.sum]
                terms = { a = 1 }
                offsets = 5
                """, "--method rejection --json --out", folder.resolve("out"));
        assertThat(ran.number("models/high/probability")).isCloseTo(1, within(1e-12));
        assertThat(Ran.abc("choose", folder.resolve("out/replay.toml"), "--json --out", folder.resolve("out"))
                        .json("tables"))
                .isEqualTo(ran.json("tables"));
    }

    /** Its lines name the statistic x, so only the model's own format can tell that these are raw data. */
    private Path data(int lines, String last) throws IOException {
        Path file = folder.resolve("data.txt.gz");
        byte[] pair = ("x\t115\t" + "-".repeat(250) + "\r\nx\t117\t" + "-".repeat(250) + "\n").getBytes(UTF_8);
        try (OutputStream out = new BufferedOutputStream(new GZIPOutputStream(Files.newOutputStream(file)))) {
            out.write("##counts\n#x\tvalue\n".getBytes(UTF_8));
            for (int i = 0; i < lines / 2; i++) {
                out.write(pair);
            }
            out.write(last.getBytes(UTF_8));
        }
        return file;
    }

    @Test
    void aDataFileOfSeveralTimesTheHeapIsStreamedWithItsCommentLines() throws Exception {
        Path data = data(1_200_000, "");
        Files.writeString(folder.resolve("run.toml"), RUN);
        Ran ran = Ran.process(
                folder,
                Path.of(System.getProperty("java.home"), "bin/java"),
                "-Xmx64m -jar",
                Ran.DISTRIBUTION.resolve("lib/abc-cli.jar"),
                "run run.toml --accept 100 --json --plugins",
                jars,
                "--observed",
                data);
        assertThat(ran.number("observed/x")).isEqualTo(116);
        assertThat(ran.number("simulator/settings/lines")).isEqualTo(1_200_000);
        assertThat(ran.json("observed_input/sha256").getAsString()).isEqualTo(Hashes.of(data));
    }

    @Test
    void aFaultFarIntoAStreamGivesItsLineAndACutFileIsRefused() throws IOException {
        Object[] flags = {"--observed", data(20_000, "y\t1\t"), "--out", folder.resolve("out")};
        abc("run", RUN, flags).refused("data.txt.gz, line 20003", "must start with x");
        data(2, "x\tn/a\t");
        abc("run", RUN, flags).refused("data.txt.gz", "\"tagged\" failed", "n/a");
        byte[] whole = Files.readAllBytes(data(20_000, ""));
        Files.write(folder.resolve("data.txt.gz"), Arrays.copyOf(whole, whole.length / 2));
        abc("run", RUN, flags).refused("data.txt.gz", "cut short");
    }
}

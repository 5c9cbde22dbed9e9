package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.support.internal.io.Disk;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * Runs each command of released-runs.txt by the release and by today's code, and checks that all that the release prints and
 * writes is still there, to the bit. Both run in this JVM, since another processor may round exp and log otherwise.
 */
@Tag("slow")
class ReleasedResultsIT {
    @TempDir
    static Path folder;

    private static Release release;

    @BeforeAll
    static void prepare() throws Exception {
        release = new Release(folder.resolve("release"));
        CompatibilityIT.everything(folder.resolve("everything.jar"));
        Jars.write(
                folder.resolve("robust.jar"),
                Jars.compile(Files.readString(Ran.example("module/RobustSelection.java"))));
        RandomGenerator random = new SplittableRandom(1);
        StringBuilder table = new StringBuilder("a,b,k,w,model,s,t,count,idle,constant,copy\n");
        for (int i = 0; i < 4000; i++) {
            double a = 4 * random.nextDouble() - 2;
            double b = Math.exp(random.nextGaussian());
            int k = random.nextInt(6);
            int model = random.nextInt(3);
            double s = a * a + 0.1 * random.nextGaussian();
            table.append(a + "," + b + "," + k + "," + (0.2 + random.nextDouble()) + ",m" + model + "," + s + ","
                    + b * Math.exp(0.3 * random.nextGaussian()) + "," + (k + random.nextInt(3)) + ","
                    + (i == 7 ? "NA" : String.valueOf(model + random.nextGaussian())) + ",1," + s + "\n");
        }
        Files.writeString(folder.resolve("table.csv"), table);
        Files.writeString(folder.resolve("whole.csv"), table.toString().replace("NA", "0"));
        Files.writeString(folder.resolve("three.csv"), "s,t,count\n1,1,3\n2,0.5,1\n9,1,2\n");
        Files.writeString(folder.resolve("table.toml"), """
                table = "table.csv"
                params = ["a", "b"]
                stats = ["s", "t"]
                observed = "three.csv"
                observed_row = 2
                weights = "w"
                decimal = "point"
                seed = 5
                draws = 50
                tolerance = 0.1
                bandwidth = [[1, 0.5], [0.5, 2.0]]
                param-transform = { b = "log" }
                heteroscedastic = true
                """);
        Files.writeString(folder.resolve("models.toml"), """
                statistics = ["S", "pi"]
                observed = { S = 6, pi = 2 }
                simulations = 600
                model_weights = { steady = 2, growing = 1 }
                [settings]
                sample_size = 12
                [models.steady]
                model = "coalescent"
                [models.growing]
                model = "coalescent-growth"
                simulations = 900
                fix = { growth_rate = 0.01 }
                """);
    }

    @ParameterizedTest(name = "{0}")
    @CsvFileSource(resources = "/released-runs.txt", delimiter = '|')
    void givesWhatTheReleaseGives(String command) throws Exception {
        Path out = folder.resolve("out");
        Object[] words = Pattern.compile(" ")
                .splitAsStream(command)
                .map(word -> word.startsWith("@")
                        ? folder.resolve(word.substring(1))
                        : word.startsWith("examples/") ? Ran.ROOT.resolve(word) : word)
                .toArray();
        Stream.of("python3", "scrm")
                .filter(tool -> command.contains(tool.replace("3", "")))
                .forEach(Ran::needs);
        Disk.delete(out);
        Map<String, String> released = everything(
                release.abc(Arrays.stream(words)
                                .filter(word -> !word.toString().startsWith("+"))
                                .toArray())
                        .ok(),
                out);
        Disk.delete(out);
        Map<String, String> today = everything(
                Ran.abc(Arrays.stream(words)
                                .map(word -> word.toString().startsWith("+")
                                        ? word.toString().substring(1)
                                        : word)
                                .toArray())
                        .ok(),
                out);
        assertThat(today.keySet()).containsAll(released.keySet());
        released.forEach((name, content) -> {
            String ours = today.get(name);
            if (name.endsWith(".json") || (name.equals("output") && content.startsWith("{"))) {
                assertKept(name, JsonParser.parseString(content), JsonParser.parseString(ours));
            } else if (name.equals("errors")) {
                assertThat(("\n" + ours).lines())
                        .containsSubsequence(("\n" + content).lines().toList());
            } else if (name.equals("output") || name.endsWith(".html")) {
                assertThat(numbers(ours)).as(name).containsSubsequence(numbers(content));
            } else {
                assertThat(ours).as(name).isEqualTo(content);
            }
        });
    }

    /** Fields and warnings may be added. Those that name the build, and the bench's timings, may differ. */
    private static void assertKept(String path, JsonElement released, JsonElement today) {
        if (released instanceof JsonObject fields && today instanceof JsonObject ours) {
            fields.keySet().stream()
                    .filter(key -> !List.of("jars", "versions", "seconds").contains(key))
                    .forEach(key -> assertKept(path + "/" + key, fields.get(key), ours.get(key)));
        } else if (released instanceof JsonArray items && today instanceof JsonArray ours) {
            if (path.endsWith("/warnings")) {
                assertThat(ours.asList()).as(path).containsAll(items.asList());
                return;
            }
            assertThat(ours.asList()).as(path).hasSameSizeAs(items.asList());
            IntStream.range(0, items.size()).forEach(i -> assertKept(path + "/" + i, items.get(i), ours.get(i)));
        } else {
            assertThat(String.valueOf(today)).as(path).isEqualTo(released.toString());
        }
    }

    /** Text for people may be reworded, and its figures are compared as files. The first entry keeps the list from being empty. */
    private static List<String> numbers(String text) {
        return Pattern.compile("^|\\d[\\d.,]*\\d|\\d")
                .matcher(" "
                        + text.replaceAll(
                                "(?s)<style>.*?</style>|<div class=\"row\">.*?</div>\n|With abc \\S+,|</?h\\d>", ""))
                .results()
                .map(MatchResult::group)
                .toList();
    }

    @Test
    void theReleasesSequentialTableIsReusedAndExtendedUnderTheNewDefault() throws Exception {
        Path ours = folder.resolve("ours");
        Path theirs = folder.resolve("theirs");
        Path example = Files.writeString(
                folder.resolve("default.toml"), "model = \"coalescent\"\nobserved = { S = 6, rho = 2.1 }\n");
        for (Path out : List.of(ours, theirs)) {
            release.abc("run", example, "--sampler smc -n 900 --out", out).ok();
        }
        assertThat(Ran.abc("run", example, "--sampler smc -n 900 --out", ours)
                        .ok()
                        .err())
                .contains("Reusing 900 stored simulations; 0 to go");
        assertThat(ours.resolve("table.arrow")).hasSameBinaryContentAs(theirs.resolve("table.arrow"));
        Ran.abc("run", example, "--sampler smc -n 1400 --recipe learned-likelihood --out", ours)
                .ok();
        release.abc("run", example, "--sampler smc -n 1400 --out", theirs).ok();
        assertThat(ours.resolve("table.arrow")).hasSameBinaryContentAs(theirs.resolve("table.arrow"));
        Path replayed = folder.resolve("replayed");
        Ran.abc("run", ours.resolve("replay.toml"), "--out", replayed).ok();
        assertThat(replayed.resolve("posterior.csv")).hasSameBinaryContentAs(ours.resolve("posterior.csv"));
    }

    private static Map<String, String> everything(Ran ran, Path out) throws IOException {
        Map<String, String> all = new TreeMap<>(Map.of("output", ran.out(), "errors", ran.err()));
        if (Files.exists(out)) {
            try (Stream<Path> files = Files.walk(out)) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    all.put(
                            out.relativize(file).toString().replaceFirst("(?<=figures/)\\d+-", ""),
                            comparable(Files.readString(file, StandardCharsets.ISO_8859_1)));
                }
            }
        }
        return all;
    }

    /** Leaves out how a figure's labels are laid out around its data. */
    private static String comparable(String text) {
        return text.replaceAll("<svg xmlns[^>]*>(<title>.*?</title>).*?<svg [^>]*>", "$1");
    }
}

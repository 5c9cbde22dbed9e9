package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which rows and files count as one model. With all rows accepted at one observed value, every probability is a count. */
class ModelGroupsTest {
    private static final String COUNT = "--observed s=1 --method rejection --radius 0.1 --cases 4 --json";

    @TempDir
    Path folder;

    /** Of so many rows, {@code hits} match the observation. */
    private static String rows(String prefix, int rows, int hits) {
        return IntStream.range(0, rows)
                .mapToObj(i -> prefix + (i < hits ? 1 : 2 + i % 5) + "\n")
                .collect(Collectors.joining());
    }

    private Path file(String name, int rows, int hits) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), "s\n" + rows("", rows, hits));
    }

    private static Map<String, Double> probabilities(Ran ran) {
        Map<String, Double> found = new TreeMap<>();
        ran.json("models")
                .getAsJsonObject()
                .keySet()
                .forEach(name ->
                        found.put(name, Math.round(1e6 * ran.number("models/" + name + "/probability")) / 1e6));
        return found;
    }

    @Test
    void aGroupsModelsShareItsWeightWhateverTheirRows() throws IOException {
        // The evidences are 0.4, 0.2 with the missing rows counted as tried, 0.1 and 0.6.
        Path table = Files.writeString(
                folder.resolve("t.csv"),
                "m,s\n" + rows("1,", 50, 20) + rows("2,", 150, 40) + "2,NA\n".repeat(50) + rows("3,", 100, 10)
                        + rows("4,", 50, 30));
        Function<String, Ran> choose = flags -> Ran.abc("choose", table, "--model-column m", COUNT, flags);
        assertThat(probabilities(choose.apply("--group a=1,2"))).isEqualTo(Map.of("a", 0.3, "3", 0.1, "4", 0.6));
        assertThat(probabilities(choose.apply("--group a=1,2 --leave-out 4"))).isEqualTo(Map.of("a", 0.75, "3", 0.25));
        assertThat(probabilities(choose.apply("--group a=1,2 --group b=3,4 --model-weights a=7,b=2")))
                .isEqualTo(Map.of("a", 0.75, "b", 0.25));
        assertThat(probabilities(choose.apply("--leave-out 2,4")))
                .isEqualTo(probabilities(choose.apply("--where m=1,3")))
                .isEqualTo(Map.of("1", 0.8, "3", 0.2));
        choose.apply("--group a=1,5").refused("unknown model \"5\"");
        choose.apply("--group a=1,2 --leave-out 2").refused("named twice");
        choose.apply("--group 3=1,2").refused("Rename the group");

        Path out = folder.resolve("out");
        choose.apply("--group a=1,2 --leave-out 4 --out " + out).ok();
        assertThat(probabilities(
                        Ran.abc("choose", out.resolve("replay.toml"), "--json --out", folder.resolve("again"))))
                .isEqualTo(Map.of("a", 0.75, "3", 0.25));
    }

    @Test
    void aModelMayBeAFolderAPatternOrSeveralFiles() throws IOException {
        Path one = file("SI/job1/ABCstat.txt", 20, 10);
        Path two = file("SI/job2/ABCstat.txt", 80, 20);
        Files.writeString(folder.resolve("SI/README.txt"), "Strict isolation\n");
        Files.writeString(folder.resolve("SI/slurm-1.out"), "done\n");
        Path other = file("IM/all.csv", 100, 10);
        Map<String, Double> pooled = Map.of("SI", 0.75, "IM", 0.25);
        assertThat(probabilities(Ran.abc("choose", folder.resolve("SI"), folder.resolve("IM"), COUNT)))
                .isEqualTo(pooled);
        assertThat(probabilities(
                        Ran.abc("choose", Path.of("SI=" + one), Path.of("IM=" + other), Path.of("SI=" + two), COUNT)))
                .isEqualTo(pooled);
        Path run = Files.writeString(folder.resolve("run.toml"), "table = ['SI=SI/job*/ABCstat.txt', 'IM']\n");
        assertThat(probabilities(Ran.abc("choose", run, COUNT, "--out", folder.resolve("out"))))
                .isEqualTo(pooled);
        assertThat(probabilities(
                        Ran.abc("choose", folder.resolve("out/replay.toml"), "--json --out", folder.resolve("again"))))
                .isEqualTo(pooled);
        assertThat(probabilities(Ran.abc("choose", file("k=2.csv", 100, 30), other, COUNT)))
                .isEqualTo(Map.of("k=2", 0.75, "all", 0.25));
        Ran.abc("choose", folder.resolve("SI/*.csv"), other, COUNT).refused("no file matches");
        Ran.abc("choose", Files.createDirectory(folder.resolve("empty")), other, COUNT)
                .refused("no file named like a table");
    }

    @Test
    void aModelThatIsLeftOutIsNotSimulated() throws IOException {
        Path run = Files.writeString(folder.resolve("run.toml"), """
            simulations = 100
            observed = { mean = 0.5 }
            models = { a = { model = 'gaussian' }, b = { model = 'gaussian' }, c = { model = 'gaussian' }, d = { model = 'gaussian' } }
            groups = { ab = ['a', 'b'] }
            leave_out = ['d']
            """);
        assertThat(probabilities(Ran.abc("choose", run, "--accept 50 --cases 4 --json --out", folder)))
                .containsOnlyKeys("ab", "c");
        assertThat(folder.resolve("table-d.arrow")).doesNotExist();
    }
}

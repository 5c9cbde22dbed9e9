package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.approxbayes.support.internal.io.Disk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What was written against API level 2, and what it stored, must keep working. */
class CompatibilityLevel2IT {
    private static final Path FIXTURES =
            Path.of("src/test/resources/compatibility/level2").toAbsolutePath();

    @TempDir
    Path folder;

    @Test
    void thePluginAndTheClientCompileAndRun() throws Exception {
        Path jar = Jars.write(
                folder.resolve("additions.jar"),
                Jars.compile(Files.readString(FIXTURES.resolve("Additions.java"))),
                "Model=Additions$Gauge",
                "PosteriorEstimator=Additions$Linear");
        Ran ran = Ran.process(
                folder,
                Path.of(System.getProperty("java.home"), "bin/java"),
                "-cp",
                Ran.DISTRIBUTION.resolve("lib/abc-cli.jar"),
                FIXTURES.resolve("Client.java"),
                jar,
                FIXTURES);
        assertThat(ran.ok().out())
                .containsSubsequence(
                        "restored 0 rows of [mu, x]", "wrote [first, loud, last", "restored 4000 rows", "all well");
    }

    @Test
    void theStoredShardsOpenExtendAndGiveTheStoredResult() throws IOException {
        Files.copy(FIXTURES.resolve("stored.toml"), folder.resolve("stored.toml"));
        Files.createDirectory(folder.resolve("shards"));
        for (Path shard : Disk.list(FIXTURES.resolve("shards"))) {
            Files.copy(shard, folder.resolve("shards").resolve(shard.getFileName()));
        }
        JsonObject stored = JsonParser.parseString(Files.readString(FIXTURES.resolve("summary.json")))
                .getAsJsonObject();
        Ran ran = Ran.abc("run", folder.resolve("stored.toml"), "--json --out", folder.resolve("out"));
        assertThat(ran.json("parameters/N").getAsJsonObject().keySet())
                .containsAll(stored.getAsJsonObject("parameters")
                        .getAsJsonObject("N")
                        .keySet());
        assertThat(JsonParser.parseString(ran.out()).getAsJsonObject().keySet()).containsAll(stored.keySet());
        assertThat(ran.number("parameters/N/mean"))
                .isCloseTo(
                        stored.getAsJsonObject("parameters")
                                .getAsJsonObject("N")
                                .get("mean")
                                .getAsDouble(),
                        withinPercentage(1e-7));
        assertThat(folder.resolve("out/window.csv")).exists();
        assertThat(Ran.abc("simulate coalescent -n 500 --out", folder.resolve("shards"))
                        .ok()
                        .err())
                .contains("Reused 250 stored");
    }

    @ParameterizedTest
    @CsvSource({"epidemic, beta", "history, N"})
    void theStoredTablesOfDescribedModelsAreReused(String name, String parameter) throws IOException {
        Files.copy(FIXTURES.resolve(name + ".arrow"), folder.resolve("table.arrow"));
        Ran ran = Ran.abc("run", FIXTURES.resolve(name + ".toml"), "--json --out", folder);
        assertThat(ran.ok().err()).contains("Reusing 200 stored simulations; 0 to go");
        assertThat(ran.number("parameters/" + parameter + "/mean")).isPositive();
    }
}

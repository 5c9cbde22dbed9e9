package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What was written against release 1 must keep working. */
class CompatibilityIT {
    private static final Path FIXTURES =
            Path.of("src/test/resources/compatibility").toAbsolutePath();

    @TempDir
    Path folder;

    static Path everything(Path jar) throws IOException {
        String[] services = Stream.of(
                        "Model=Waits",
                        "Statistic=Sites",
                        "DataFormat=Tally",
                        "Transformation=Root",
                        "Adjustment=Cubic",
                        "Kernel=Tricube",
                        "Summariser=First",
                        "Weighting=Close",
                        "Classifier=Coin",
                        "Sampler=Narrow",
                        "Backend=Parcels")
                .map(service -> service.replace("=", "=Everything$"))
                .toArray(String[]::new);
        return Jars.write(jar, Jars.compile(Files.readString(FIXTURES.resolve("Everything.java"))), services);
    }

    @Test
    void thePluginAndTheClientCompileAndRun() throws Exception {
        Path jar = everything(folder.resolve("everything.jar"));
        Ran ran = Ran.process(
                folder,
                Path.of(System.getProperty("java.home"), "bin/java"),
                "-cp",
                Ran.DISTRIBUTION.resolve("lib/abc-cli.jar"),
                FIXTURES.resolve("Client.java"),
                jar);
        assertThat(ran.ok().out()).isEqualToIgnoringNewLines("all well");
    }

    private static void assertStoredResult(Ran ran) throws IOException {
        JsonObject stored = JsonParser.parseString(Files.readString(FIXTURES.resolve("summary.json")))
                .getAsJsonObject();
        stored.getAsJsonObject("parameters").asMap().forEach((name, parameter) -> {
            assertThat(ran.json("parameters/" + name).getAsJsonObject().keySet())
                    .containsAll(parameter.getAsJsonObject().keySet());
            for (String figure : List.of("mean", "sd", "ess")) {
                assertThat(ran.number("parameters/" + name + "/" + figure))
                        .isCloseTo(parameter.getAsJsonObject().get(figure).getAsDouble(), withinPercentage(1e-7));
            }
        });
    }

    @Test
    void theStoredTableOpensExtendsAndGivesTheStoredResult() throws IOException {
        assertStoredResult(
                Ran.abc(
                        "infer",
                        FIXTURES.resolve("table.arrow"),
                        "--observed S=6,rho=2.1 --accept 100 --transform rho=sqrt --param-transform N=logit:0:3000,tmrca=log --adjust linear --json"));
        Files.copy(FIXTURES.resolve("table.arrow"), folder.resolve("table.arrow"));
        for (Path runFile : List.of(FIXTURES.resolve("run.toml"), FIXTURES.resolve("replay.toml"))) {
            Ran ran = Ran.abc("run", runFile, "--json --out", folder);
            assertThat(ran.ok().err()).contains("Reusing 400 stored simulations; 0 to go");
            assertStoredResult(ran);
            assertThat(JsonParser.parseString(ran.out()).getAsJsonObject().keySet())
                    .containsAll(JsonParser.parseString(Files.readString(FIXTURES.resolve("summary.json")))
                            .getAsJsonObject()
                            .keySet());
        }
        assertThat(Ran.abc("run", FIXTURES.resolve("run.toml"), "-n 500 --out", folder)
                        .ok()
                        .err())
                .contains("100 to go");
    }

    /** If this fails, the model draws other numbers than it did, and its version() must rise. */
    @Test
    void theSameRunStillSimulatesTheStoredRows() throws IOException {
        assertStoredResult(Ran.abc("run", FIXTURES.resolve("run.toml"), "--json --out", folder));
    }
}

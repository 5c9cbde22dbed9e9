package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes, ended in the ways that real ones end. */
@Tag("slow")
class CrashIT {
    private static final String COMMAND = "simulate slow -n 1500 --threads 2 --plugins slow.jar --out";

    @TempDir
    Path folder;

    /** Each call leaves a byte in "calls", and takes 20 ms while the file "slow" exists. */
    @BeforeEach
    void buildModel() throws IOException {
        Jars.ofModel(folder.resolve("slow.jar"), "slow", """
                if (new java.io.File("slow").exists()) Thread.sleep(20);
                try (var out = new java.io.FileOutputStream("calls", true)) { out.write(0); }""");
    }

    private long calls() {
        return folder.resolve("calls").toFile().length();
    }

    private Process startAndAwait(String out, long calls) throws Exception {
        Files.writeString(folder.resolve("slow"), "");
        Process process = new ProcessBuilder(Ran.words(Ran.LAUNCHER, COMMAND, out))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        while (calls() < calls && process.isAlive()) {
            Thread.sleep(5);
        }
        assertThat(process.isAlive()).isTrue();
        return process;
    }

    private void assertFinishesAsIfUninterrupted(String out, long mostCalls) throws Exception {
        Files.deleteIfExists(folder.resolve("slow"));
        Ran.process(folder, Ran.LAUNCHER, COMMAND, out).ok();
        assertThat(calls()).isLessThanOrEqualTo(mostCalls);
        Ran.process(folder, Ran.LAUNCHER, COMMAND, "whole-" + out).ok();
        assertThat(folder.resolve(out)).hasSameBinaryContentAs(folder.resolve("whole-" + out));
    }

    @Test
    void killedAtSeveralPointsItResumesToTheSameBytes() throws Exception {
        for (long calls : new long[] {5, 400}) {
            startAndAwait("t.arrow", calls).destroyForcibly().waitFor();
        }
        Process running = startAndAwait("t.arrow", 600);
        Ran.process(folder, Ran.LAUNCHER, COMMAND, "t.arrow").refused("another run is writing here");
        running.destroyForcibly().waitFor();
        assertThat(folder.resolve("t.arrow")).doesNotExist();
        // At 100 rows a second at most, this allows two seconds' loss at each of the two late kills.
        assertFinishesAsIfUninterrupted("t.arrow", 1500 + 7 + 2 * 200);
    }

    @Test
    void askedToStopItSavesWhatItHas() throws Exception {
        Process process = startAndAwait("t.csv", 50);
        process.destroy();
        process.waitFor();
        assertFinishesAsIfUninterrupted("t.csv", 1500 + 30);
    }

    /** A limit on file size makes writes fail as a full disk does. */
    @Test
    void aFullDiskIsOneLineAndLosesNothingStored() throws Exception {
        Files.writeString(folder.resolve("slow"), "");
        Path script = Files.writeString(
                folder.resolve("limited.sh"),
                "trap '' XFSZ; ulimit -f 24; ABC_JAVA_OPTS=-XX:-UsePerfData exec \"$@\"\n");
        Ran full = Ran.process(folder, "sh", script, Ran.LAUNCHER, COMMAND, "t.arrow");
        assertThat(full.status()).isEqualTo(1);
        assertThat(full.err().lines()).singleElement().asString().contains("cannot be written", "repeat the command");
        assertThat(calls()).isLessThan(1000);
        assertFinishesAsIfUninterrupted("t.arrow", 1500 + 200);
    }

    @Test
    void runningOutOfMemorySaysWhatToDo() throws Exception {
        Ran ran = Ran.process(
                folder,
                "env ABC_MEMORY=64m",
                Ran.LAUNCHER,
                "simulate coalescent -n 50000000 --sampler smc --observed S=6,rho=2 --out t.arrow");
        assertThat(ran.status()).isEqualTo(1);
        assertThat(ran.err().lines()).singleElement().asString().contains("ABC_MEMORY");
    }

    /** The table has 312 MB, and the heap 64. */
    @Test
    void aTableOfFiveTimesItsHeapIsSimulatedAndAnalysedThoughKilledMidway() throws Exception {
        Path runFile = Files.writeString(folder.resolve("run.toml"), """
                model = "coalescent"
                simulations = 6000000
                accept = 5000
                transform = "none"
                adjust = "linear"
                observed = { S = 6, rho = 2.1 }
                """);
        Process process = new ProcessBuilder(Ran.words("env ABC_MEMORY=64m", Ran.LAUNCHER, "run", runFile, "--out out"))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        while (process.isAlive()
                && folder.resolve("out/table.arrow.partial").toFile().length() < 120_000_000) {
            Thread.sleep(5);
        }
        process.destroyForcibly().waitFor();
        assertThat(folder.resolve("out/table.arrow")).doesNotExist();
        Ran small = Ran.process(folder, "env ABC_MEMORY=64m", Ran.LAUNCHER, "run", runFile, "--json --out out")
                .ok();
        assertThat(small.err())
                .containsPattern("Reusing [2-5],\\d{3},\\d{3} stored")
                .contains("read in passes");
        assertThat(Files.size(folder.resolve("out/table.arrow"))).isGreaterThan(4L * (64 << 20));
        Ran whole = Ran.process(folder, "env ABC_MEMORY=4g", Ran.LAUNCHER, "run", runFile, "--json --out whole")
                .ok();
        assertThat(whole.err()).doesNotContain("read in passes");
        assertThat(Files.mismatch(folder.resolve("out/table.arrow"), folder.resolve("whole/table.arrow")))
                .isEqualTo(-1);
        assertThat(small.json("parameters")).isEqualTo(whole.json("parameters"));
        Ran chosen =
                Ran.process(folder, "env ABC_MEMORY=256m", Ran.LAUNCHER, "infer out --observed S=6,rho=2.1 --json");
        // A tenth of an SD.
        assertThat(chosen.number("parameters/N/mean"))
                .isCloseTo(whole.number("parameters/N/mean"), within(0.1 * whole.number("parameters/N/sd")));
    }
}

package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExternalSimulatorTest {
    @TempDir
    Path folder;

    private Path runFile(String simulator, String script) throws IOException {
        Ran.needs("python3");
        Files.writeString(folder.resolve("sim.py"), "import os, sys, time\n" + script);
        return Files.writeString(
                folder.resolve("run.toml"),
                "model = 'm'\nconstraints = ['t1 < t2']\n[prior]\nt1 = 'integers(1, 5)'\nt2 = 'uniform(0, 5)'\n[simulator]\noutputs = ['x', 'y']\n"
                        + simulator);
    }

    private List<String> simulate(Path runFile, String rows) throws IOException {
        Ran.abc("simulate", runFile, "-n", rows, "--out", folder.resolve("t.csv"))
                .ok();
        return Files.readAllLines(folder.resolve("t.csv"));
    }

    @Test
    void thePythonExampleGivesOneTableInBothModesAndCoversItsTruth() {
        Ran.needs("python3");
        for (String mode : List.of("worker", "process")) {
            Ran.abc("simulate", Ran.example("python/" + mode + ".toml"), "-n 12 --out", folder.resolve(mode + ".csv"))
                    .ok();
        }
        assertThat(folder.resolve("worker.csv")).hasSameBinaryContentAs(folder.resolve("process.csv"));
        Ran ran = Ran.abc("run", Ran.example("python/worker.toml"), "-n 1500 --json --out", folder);
        assertThat(0.6 / 0.25)
                .isBetween(ran.number("parameters/R0/quantiles/0.025"), ran.number("parameters/R0/quantiles/0.975"));
    }

    @Test
    void theScrmExampleCoversItsTruthAndReadsLociWithoutSites() throws IOException {
        Ran.needs("scrm");
        Ran ran = Ran.abc("run", Ran.example("scrm.toml"), "-n 600 --json --out", folder);
        assertThat(ran.number("failed")).isZero();
        assertThat(8.0)
                .isBetween(
                        ran.number("parameters/theta/quantiles/0.025"), ran.number("parameters/theta/quantiles/0.975"));
        Ran.abc("simulate", Ran.example("scrm.toml"), "-n 1 --fix theta=1e-9,growth=0 --out", folder.resolve("t.csv"))
                .ok();
        assertThat(folder.resolve("t.csv")).content().endsWith(",0,0,0,0,1\n");
    }

    @Test
    void argumentsBypassTheShellAndAStaleOutputIsNeverRead() throws IOException {
        Files.writeString(folder.resolve("out.txt"), "y x\n9 9\n");
        List<String> rows = simulate(
                runFile(
                        "command = ['python3', 'sim.py', '{row}', '{2 * t1}', '$HOME; a b', 'out.txt']\noutput_file = 'out.txt'\ntimeout = 3",
                        """
                assert sys.argv[3] == '$HOME; a b' and not os.listdir('.')
                if sys.argv[1] == '3': time.sleep(600)
                if sys.argv[1] == '4': sys.exit('out of range')
                if sys.argv[1] != '2': open(sys.argv[4], 'w').write(f'y x\\n{sys.argv[2]} {sys.argv[1]}\\n')
                """),
                "5");
        String[] last = rows.get(5).split(",", -1);
        assertThat(last).endsWith("5", Integer.toString(2 * Integer.parseInt(last[0])));
        assertThat(Double.parseDouble(last[1])).isGreaterThan(Double.parseDouble(last[0]));
        assertThat(rows.subList(2, 5)).allMatch(row -> row.endsWith("NA,NA"));
        assertThat(folder.resolve("t.failures.txt"))
                .content()
                .contains("did not write out.txt", "did not finish within 3 s", "status 1: out of range");
        assertThat(ProcessHandle.current()
                        .descendants()
                        .filter(child -> child.info().commandLine().orElse("").contains(folder.toString())))
                .isEmpty();
    }

    @Test
    void aWorkerThatDiesHangsOrChattersIsReplaced() throws IOException {
        List<String> rows =
                simulate(runFile("command = ['python3', 'sim.py']\nmode = 'worker'\ntimeout = 3", """
                for line in sys.stdin:
                    row = line.split()[0]
                    assert not os.listdir('.')
                    open('scratch', 'w').close()
                    if row == '2': sys.exit()
                    if row == '4': time.sleep(600)
                    if row == '6': print('hello')
                    print(row, 'error too big' if row == '8' else row + ' 0', flush=True)
                """), "12");
        for (int row = 1; row <= 12; row++) {
            assertThat(rows.get(row)).endsWith(row % 2 == 0 && row <= 8 ? "NA,NA" : "," + row + ",0");
        }
        assertThat(folder.resolve("t.failures.txt"))
                .content()
                .contains("ended without answering", "must flush", "does not start with the row number", "too big");
    }

    @Test
    void aMissingProgramAndAChangedScriptAreRefused() throws IOException {
        Ran.abc("simulate", runFile("command = ['no-such-simulator']", ""), "--out", folder.resolve("t.csv"))
                .refused("no-such-simulator", "cannot be started");
        simulate(runFile("command = ['python3', 'sim.py']", "print(1, 2)"), "1");
        Ran.abc(
                        "simulate",
                        runFile("command = ['python3', 'sim.py']", "print(1, 3)"),
                        "-n 2 --out",
                        folder.resolve("t.csv"))
                .refused("code.sim.py");
    }

    @Test
    void aFileInsideAnArgumentIsPartOfTheSimulatorAndNumbersHaveNoExponent(@TempDir Path here) throws IOException {
        Ran.needs("sh");
        Files.writeString(here.resolve("c.txt"), "1\n");
        Files.writeString(here.resolve("s.sh"), "case $2 in *[eE]*) exit 3;; esac; cat \"${1#--config=}\"\n");
        Path file = Files.writeString(here.resolve("run.toml"), """
                model = "conf"
                [simulator]
                command = ["sh", "s.sh", "--config={dir}/c.txt", "{a}"]
                outputs = ["y"]
                [prior]
                a = "uniform(-1e-5, 1e-5)"
                """);
        Path table = here.resolve("t.csv");
        assertThat(Ran.abc("simulate", file, "-n 4 --out", table).ok().err()).doesNotContain("failed");
        Files.writeString(here.resolve("c.txt"), "2\n");
        Ran.abc("simulate", file, "-n 6 --out", table).refused("other simulations", "c.txt");
    }

    private Ran shell(String script, String more, String flags) throws IOException {
        Ran.needs("sh");
        Files.writeString(folder.resolve("s.sh"), script);
        Path file = Files.writeString(
                folder.resolve("run.toml"),
                "model = 'm'\n[prior]\na = 'uniform(0, 1)'\n[simulator]\ncommand = ['sh', 's.sh', '{dir}', '{row}']\n"
                        + more);
        return Ran.abc("simulate", file, flags, "--out", folder.resolve("t.csv"))
                .ok();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[1] 1.0 2.5",
                "[1] 1\n[2] 2.5",
                "[1] TRUE\n[1] 2.5",
                "     [,1] [,2]\n[1,]    1  2.5",
                "  z   y \n2.5 1.0",
                "[1.  2.5]",
                "(True, 2.5)",
                "[1]\n[2.5]"
            })
    void numbersAreReadAsRAndPythonPrintThem(String printed) throws IOException {
        shell("cat <<'END'\n" + printed + "\nEND\n", "outputs = ['y', 'z']", "-n 1");
        assertThat(folder.resolve("t.csv")).content().endsWith(",1,2.5\n");
    }

    @Test
    void msOutputWithoutACommandMayHaveNoSite() throws IOException {
        Files.writeString(folder.resolve("s.sh"), "echo //; echo segsites: 0");
        Path file = Files.writeString(
                folder.resolve("run.toml"),
                "model = 'm'\nstatistics = ['S', 'pi', 'rho', 'tajima_d', 'haplotypes', 'sfs']\n[settings]\nsample_size = 3\n[prior]\na = 'uniform(0, 1)'\n[simulator]\ncommand = ['sh', 's.sh']\nformat = 'ms'");
        Ran.abc("simulate", file, "-n 1 --out", folder.resolve("t.csv")).ok();
        assertThat(folder.resolve("t.csv")).content().endsWith(",0,0,0,0,1,0,0\n");
    }

    @Test
    void aTimeLimitEndsOrphansAndTheRunsEndWhatIsLeft() throws IOException {
        Ran.needs(Files.isDirectory(Path.of("/proc/self/fd")), "the system shows its processes");
        // Row 1 hangs. Row 2 then counts those of its orphans that still run, and leaves one of its own.
        shell("""
        if [ $2 = 1 ]; then
            (setsid sleep 600 2>/dev/null & echo $! >>"$1/pids")
            (env -i sleep 600 & echo $! >>"$1/pids")
            sleep 600
        fi
        for pid in $(cat "$1/pids"); do tr -cd s </proc/$pid/cmdline; done | wc -c
        (sleep 600 & echo $! >>"$1/pids")
        """, "outputs = ['y']\ntimeout = 1", "-n 2 --threads 1");
        assertThat(folder.resolve("t.csv")).content().contains(",NA\n").endsWith(",0\n");
        // One that has ended but has not been collected has no command.
        assertThat(Files.readAllLines(folder.resolve("pids")))
                .hasSize(3)
                .allMatch(pid -> ProcessHandle.of(Long.parseLong(pid))
                        .flatMap(process -> process.info().command())
                        .isEmpty());
    }
}

package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void runWritesTheContractedResultsAndItsReplayFileRepeatsThem() throws IOException {
        Ran ran = Ran.abc("run", Ran.example("tmrca.toml"), "-n 4000 --accept 300 --draws 50 --json --out", folder);
        assertThat(ran.number("format")).isEqualTo(1);
        assertThat(ran.number("simulations")).isEqualTo(4000);
        assertThat(ran.json("parameters/tmrca").getAsJsonObject().keySet())
                .contains(
                        "mean",
                        "sd",
                        "mode",
                        "accepted",
                        "ess",
                        "quantiles",
                        "prior_quantiles",
                        "adjustment",
                        "transformations",
                        "wssr",
                        "cross_validation");
        assertThat(ran.json("parameters/tmrca/quantiles").getAsJsonObject().keySet())
                .containsExactly("0.025", "0.25", "0.5", "0.75", "0.975");
        assertThat(folder.resolve("summary.json")).hasContent(ran.out());
        assertThat(folder.resolve("posterior.csv")).content().startsWith("row,weight,N,tmrca\n");
        assertThat(Files.readAllLines(folder.resolve("draws.csv"))).hasSize(51);
        assertThat(List.of("density.csv", "report.html", "table.arrow"))
                .allMatch(name -> Files.exists(folder.resolve(name)));
        assertThat(Ran.abc("run", folder.resolve("replay.toml"), "--json --out", folder.resolve("again"))
                        .json("parameters"))
                .isEqualTo(ran.json("parameters"));
        assertThat(Ran.abc(
                                "infer",
                                folder.resolve("table.arrow"),
                                "--observed S=6,rho=2.1 --accept 300 --scale sd --json")
                        .json("parameters"))
                .isEqualTo(ran.json("parameters"));
        Ran.abc("run", Ran.example("tmrca.toml"), "-n 4000 --out", folder).ok();
        assertThat(folder.resolve("draws.csv")).doesNotExist();
    }

    @Test
    void theTableAndThePosteriorHaveTheSameBytesAtOneTwoAndSevenThreads() {
        for (String threads : List.of("1", "2", "7")) {
            Ran.abc(
                            "run",
                            Ran.example("tuberculosis.toml"),
                            "-n 3000 --cv near --draws 100 --threads",
                            threads,
                            "--out",
                            folder.resolve(threads))
                    .ok();
            for (String file : List.of("table.arrow", "posterior.csv", "draws.csv", "summary.json")) {
                assertThat(folder.resolve(threads).resolve(file))
                        .hasSameBinaryContentAs(folder.resolve("1").resolve(file));
            }
        }
    }

    @Test
    void simulateHonoursSettingsFixedValuesAndPriors() throws IOException {
        Path table = folder.resolve("t.csv");
        Ran.abc(
                        "simulate birth-death-mutation -n 50 --set sample_size=5,stopping_size=30 --fix alpha=1,delta=0 --prior theta=uniform(50,60) --out",
                        table)
                .ok();
        List<String> lines = Files.readAllLines(table);
        assertThat(lines).hasSize(51).first().isEqualTo("alpha,delta,theta,transmission_rate,doubling_time,R0,G,H");
        assertThat(lines.subList(1, 51))
                .allMatch(line -> line.matches("1,0,5\\d\\.\\d+,1,0\\.693\\d+,Inf,[1-5],[\\d.]+"));
    }

    @Test
    void aRunFileNeedsOnlyItsModel() throws IOException {
        assertThat(Ran.abc("run", write("r.toml", "model = \"coalescent\""), "-n 500 --json --out", folder)
                        .warnings())
                .containsExactly("no-observation");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "birth-death-mutation | 3^1 1^{2}/2 | G | 4 | 7",
                "birth-death-mutation | G/H/G/A/ | H | 0.375 | 4",
                "birth-death-mutation | Isolate;Genotype/a;x 1/b;x 1/c;y/d;y | H | 0.5 | 4",
                "coalescent | >s1/ACGTA/>Ancestral sequence/acg/tt/>s2/CCG-A/>s3/CTGAA | rho | 1 | 3",
                "coalescent | ms 4 1 -t 1/1 2 3/ /segsites: 0 | S | 0 | 4",
                "gaussian | 1,5/2,5/5,0 | variance | 3.25 | 3",
                "gaussian | length/1/2/6 | mean | 3 | 3"
            })
    void rawDataAreSummarisedByTheModelAndSetItsSampleSize(
            String model, String data, String statistic, double value, String size) throws IOException {
        Ran ran = Ran.abc(
                "run",
                write("r.toml", "model = '" + model + "'"),
                "-n 300 --accept 100 --json --observed",
                write("o.txt", data.replace('/', '\n')),
                "--out",
                folder);
        assertThat(ran.number("observed/" + statistic)).isCloseTo(value, within(1e-12));
        assertThat(ran.json("simulator/settings/sample_size").getAsString()).isEqualTo(size);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "birth-death-mutation | 3^1/2^x | line 2: \"2^x\" is not a cluster size",
                "birth-death-mutation | a,1/b,1 | line 1: \"a,1\" has several fields",
                "birth-death-mutation | x/NA/y | line 2: this isolate has no genotype",
                "coalescent | >a/AC/>b/AC | 0 records are named as the ancestral",
                "coalescent | >ancestor/AC/>a/AC/>b/A | line 5: \"b\" has 1 bases",
                "coalescent | >ancestor/AC/>a/AJ/>b/AC | line 4: \"J\" at position 2",
                "coalescent | S,rho/6,NA | line 2, column \"rho\"",
                "coalescent | S,rh0/6,2 | Did you mean \"rho\"",
                "gaussian | 1/2/x/4 | line 3",
                "gaussian | a,b/1,2/3,4 | 2 columns of numbers"
            })
    void badObservationsAreRefusedWithTheirPlace(String model, String data, String message) throws IOException {
        Ran.abc(
                        "run",
                        write("r.toml", "model = '" + model + "'"),
                        "--observed",
                        write("o.txt", data.replace('/', '\n')),
                        "--out",
                        folder)
                .refused("o.txt", message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "seed = 1/model = 'coalesent' | line 3: unknown model \"coalesent\". Did you mean \"coalescent\"? See",
                "seed = 1 | no model is named",
                "model = coalescent | line 2, column",
                "model = 'coalescent'/simulation = 5 | line 3: unknown key \"simulation\". Did you mean",
                "model = 'coalescent'/simulations = 1.5 | line 3: simulations must be a whole number",
                "model = 'coalescent'/kernel = 'box' | line 3: unknown kernel",
                "model = 'coalescent'/accept = 50000 | line 3: 50000 rows cannot be accepted",
                "model = 'coalescent'/accept = 5/tolerance = 0.1 | alternatives",
                "model = 'coalescent'/[settings]/sample_size = 1 | line 4: sample_size must be a whole number from 2",
                "model = 'coalescent'/[settings]/seed = 1 | line 4: seed stands inside a section",
                "model = 'coalescent'/[prior]/M = 'uniform(0, 1)' | line 4: unknown parameter \"M\"",
                "model = 'coalescent'/transform = { T = 'log' } | line 3: unknown statistic \"T\"",
                "model = 'coalescent'/bandwidth = [[1, 2], [2, 4]] | line 3: the matrix is singular",
                "format = 2 | newer abc",
                "model = 'x'/[simulator]/command = 'ms 1' | as a list"
            })
    void badRunFilesAreRefusedBeforeAnythingIsSimulated(String text, String message) throws IOException {
        Ran.abc(
                        "run",
                        write("r.toml", "observed = { S = 6 }\n" + text.replace('/', '\n')),
                        "--out",
                        folder.resolve("out"))
                .refused("r.toml", message);
        assertThat(folder.resolve("out/table.arrow")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--observed s=1 --accept 0.1 | --tolerance 0.1",
                "--observed s=NaN | --observed: s must be a number",
                "--observed nowhere.csv | no such file",
                "--observed s=1 --acept 3 | --accept",
                "--observed s=1 --threads 0 | --threads",
                "--observed s=1 --adjust liner | Did you mean \"linear\"",
                "--observed s=1 --observed-row 2 | not in a file",
                "--seed 1 | no observation",
                "--observed k=1 | is constant",
                "--observed s=1e308 | overflow",
                "--observed s=1 --param-transform a=logit:1 | logit:LOWER:UPPER"
            })
    void badFlagsAreRefused(String flags, String message) throws IOException {
        Ran.abc("infer", write("t.csv", "a,s,k\n1,2,1\n2,3,1\n3,5,1\n"), "--params a", flags)
                .refused(message);
    }

    @Test
    void rawDataThatContradictASettingAreRefused() {
        Ran.abc("run", Ran.example("tuberculosis.toml"), "--set sample_size=100 --out", folder)
                .refused("sample_size = 473", "100");
    }

    @Test
    void pluginsListsModelsWithTheirSettings() {
        assertThat(Ran.abc("plugins").ok().out())
                .contains("birth-death-mutation", "--set mutation_rate=0.0018", "biweight", "quadratic", "sqrt");
    }

    @Test
    void theProgressBarIsDrawnOnlyOnATerminalAndThenErased() {
        for (boolean interactive : new boolean[] {true, false}) {
            StringWriter err = new StringWriter();
            Terminal terminal = new Terminal(new PrintWriter(new StringWriter()), new PrintWriter(err), interactive);
            terminal.simulated(500, 1000);
            terminal.simulated(1000, 1000);
            assertThat(err.toString()).matches(interactive ? "\r\\[#{15}-{15}] 500 of 1,000\r +\r" : "");
        }
    }
}

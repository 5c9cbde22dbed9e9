package org.approxbayes.cli.demes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.testing.ModelContract;
import org.approxbayes.cli.internal.Ran;
import org.approxbayes.core.Abc;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From data to a posterior, its report and a choice of histories. */
class FitTest {
    private static final String SHRUNK =
            "time_units: generations\ndemes:\n- name: A\n  epochs:\n  - {start_size: N, end_time: T}\n  - {start_size: N / 4, end_time: 400}\n  - {start_size: N}";
    private static final String PRIORS = "[prior];N = 'uniform(500, 2000)';T = 'uniform(0, 1000)'";
    private static final String QUICK = "-n 300 --accept 100 --adjust none --self-check off --json --out";

    private Runs runs;

    @BeforeEach
    void open(@TempDir Path folder) {
        runs = new Runs(folder);
    }

    @Test
    void theModelKeepsTheContract() {
        runs.file(
                SHRUNK,
                "samples = { A = 8 };loci = 3;locus_length = 1000;mutation_rate = 1e-6;recombination_rate = 1e-6;"
                        + PRIORS);
        ModelContract.verify(runs.simulator().model(), 40);
    }

    /** For two copies at loci without recombination, the counts are geometric, their mean is sufficient, and the posterior is exact. */
    @Test
    void thePosteriorOfASizeIsExact() {
        Posterior posterior = runs.model(
                        Runs.ONE.replace("1000", "N"),
                        "loci = 40;locus_length = 1000;mutation_rate = 1e-6;[prior];N = 'uniform(200, 3000)'")
                .observed(runs.write("x.fs", "3\n0 160 0"))
                .statistics("S")
                .simulations(5000)
                .run();
        double[] sizes = IntStream.rangeClosed(200, 3000).asDoubleStream().toArray();
        double[] exact =
                Vectors.map(sizes, n -> Math.exp(100 + 160 * Math.log(0.004 * n) - 200 * Math.log1p(0.004 * n)));
        double sd = Vectors.sd(sizes, exact);
        // The default estimator's error on small problems is under a fifth of an SD.
        assertThat(posterior.marginal("N").mean()).isCloseTo(Vectors.mean(sizes, exact), within(0.2 * sd));
        assertThat(posterior.marginal("N").sd()).isCloseTo(sd, within(0.2 * sd));
    }

    @Test
    void theResultHasTheHistoryTheSpectraAndTheRulesOfThePrior() throws IOException {
        Path out = runs.folder().resolve("out");
        Path data = runs.write("x.fs", "7\n0 30 20 14 10 8 0");
        Ran ran = Ran.abc(
                        "run",
                        runs.file(SHRUNK, "loci = 10;locus_length = 1000;mutation_rate = 1e-6;" + PRIORS),
                        "--observed",
                        data,
                        QUICK,
                        out)
                .ok();
        // Four standard errors of 10,000 draws.
        assertThat(ran.json("tables/impossible-histories").getAsJsonArray())
                .singleElement()
                .satisfies(rule -> {
                    assertThat(rule.getAsJsonObject().get("share of draws").getAsDouble())
                            .isCloseTo(0.4, within(0.02));
                    assertThat(rule.getAsJsonObject().get("first rule broken").getAsString())
                            .startsWith("graph.yaml, line 6: an epoch must end after");
                });
        assertThat(ran.number("parameters/T/quantiles/0.025")).isGreaterThan(400);
        assertThat(ran.json("observed_input/notes").toString()).contains("82 SNPs");
        assertThat(ran.err()).doesNotContain("only-ratios");
        assertThat(DemesFileTest.resolve(out.resolve("fit.yaml"))
                        .demes()
                        .get(0)
                        .epochs()
                        .get(0)
                        .startSize())
                .isCloseTo(ran.number("parameters/N/quantiles/0.5"), withinPercentage(3));
        assertThat(Files.readAllLines(out.resolve("spectra.csv")))
                .hasSize(6)
                .anyMatch(line -> line.matches("A,2,(\"\")?,(\"\")?,20(\\.0)?,.*"));
        assertThat(out.resolve("report.html"))
                .content()
                .contains("fitted history", "spectrum of A", "How the data were read");
        assertThat(Ran.abc(
                                "run",
                                out.resolve("replay.toml"),
                                "--threads 1 --json --out",
                                runs.folder().resolve("again"))
                        .json("parameters"))
                .isEqualTo(ran.json("parameters"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "T / 2 | `` | only-ratios",
                "400 | `` | ``",
                "T / 2 | [fix];N = 1000 | ``",
                "400 | unused = 'uniform(0, 1)' | unused-parameter"
            })
    void whatSnpsCannotIdentifyIsSaid(String end, String more, String code) {
        Ran ran = Ran.abc(
                        "run",
                        runs.file(SHRUNK.replace("400", end), PRIORS + ";" + more),
                        "--observed",
                        runs.write("x.fs", "5\n0 30 20 14 0"),
                        QUICK,
                        runs.folder())
                .ok();
        assertThat(Stream.of("only-ratios", "unused-parameter", "constant-statistic")
                        .filter(ran.err()::contains)
                        .collect(Collectors.joining()))
                .isEqualTo(code);
    }

    @Test
    void historiesThatShareTheirDataAreComparedAndTheirStatisticsReadBack() {
        runs.write("constant.yaml", Runs.ONE.replace("1000", "N"));
        runs.write(
                "growth.yaml",
                "time_units: generations\ndemes: [{name: A, epochs: [{start_size: N / 20, end_time: 500}, {start_size: N}]}]");
        runs.write("x.fs", "7\n0 120 60 40 30 24 0");
        Path file = runs.write(
                "choose.toml",
                "observed = 'x.fs'\nsimulations = 300\nprior = { N = 'uniform(500, 2000)' }\n[demes]\nsamples = { A = 6 }\nsnps = 274\n"
                        + "[models.constant]\nmodel = 'demes'\ndemes = { graph = 'constant.yaml' }\n[models.growth]\nmodel = 'demes'\ndemes = { graph = 'growth.yaml' }");
        Ran ran = Ran.abc(
                "choose",
                file,
                "--method rejection --accept 50 --json --out",
                runs.folder().resolve("out"));
        assertThat(ran.number("models/constant/probability")).isGreaterThan(0.95);
        assertThat(Ran.abc(
                                "stats",
                                file,
                                "--json --observed",
                                runs.write(
                                        "stats.txt", Ran.abc("stats", file).ok().out()))
                        .ok()
                        .out())
                .isEqualTo(Ran.abc("stats", file, "--json").ok().out());
    }

    @Test
    @Tag("slow")
    void theExampleRecoversItsTruth() {
        Posterior posterior = Abc.create().runFile(Ran.example("split.toml")).run();
        Map.of("N_ancestral", 1e4, "N_north", 2e4, "N_south", 5e3, "T", 8e3, "m", 5e-5)
                .forEach((name, truth) -> {
                    assertThat(posterior.marginal(name).mean())
                            .as(name)
                            .isCloseTo(
                                    truth, within(3 * posterior.marginal(name).sd()));
                    assertThat(posterior.marginal(name).sd()).as(name).isLessThan(truth / 3);
                });
        assertThat(posterior.warnings()).isEmpty();
    }
}

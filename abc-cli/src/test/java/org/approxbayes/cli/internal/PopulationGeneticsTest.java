package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.apache.commons.statistics.inference.KolmogorovSmirnovTest;
import org.approxbayes.api.Settings;
import org.approxbayes.api.Statistic;
import org.approxbayes.core.Abc;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.ReferenceTable;
import org.approxbayes.popgen.Sample;
import org.approxbayes.popgen.internal.MsFormat;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.text.SmallFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PopulationGeneticsTest {
    private static final String STATISTICS = "S,rho,pi,tajima_d,haplotypes,sfs";
    private static final int RUNS = 3000;

    @TempDir
    Path folder;

    /** With a haploid N of 1000, scrm's unit of time is 2000 generations. Thirty-nine tests at 1e-5 raise a false alarm once in 2,500 runs. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "coalescent | N=1000 | -t 3.6",
                "coalescent-growth | N=1000,growth_rate=0.003 | -t 3.6 -G 6",
                "coalescent-bottleneck | N=1000,recovery_time=200,duration=100,size_fraction=0.1 | -t 3.6 -eN 0.1 0.1 -eN 0.15 1"
            })
    void everyStatisticIsDistributedAsUnderScrm(String model, String fixed, String options) throws Exception {
        Ran.needs("scrm");
        Path output = Files.writeString(
                folder.resolve("out.ms"),
                Ran.process(folder, "scrm 9 " + RUNS + " " + options + " -seed 1")
                        .ok()
                        .out());
        Sample theirs = new MsFormat().read(SmallFile.read(output));
        Analysis analysis = Abc.create()
                .model(model)
                .set("sample_size", 9)
                .statistics(STATISTICS.split(",", -1))
                .simulations(RUNS);
        analysis.option("fix", fixed, "");
        ReferenceTable ours = analysis.simulate();
        RandomGenerator jitter = new SplittableRandom(1);
        DoubleUnaryOperator untied = x -> x + 1e-7 * jitter.nextDouble();
        for (Statistic<?> any : Abc.create().extensions(Statistic.class)) {
            if (any.dataType() == Sample.class) {
                @SuppressWarnings("unchecked")
                Statistic<Sample> statistic =
                        ((Statistic<Sample>) any).configure(Settings.of(Map.of("sample_size", "9")));
                double[][] columns = Vectors.transpose(theirs.loci().stream()
                        .map(locus -> statistic.compute(new Sample(List.of(locus))))
                        .toArray(double[][]::new));
                for (int j = 0; j < columns.length; j++) {
                    String name = statistic.columns().get(j);
                    assertThat(KolmogorovSmirnovTest.withDefaults()
                                    .test(Vectors.map(columns[j], untied), Vectors.map(ours.column(name), untied))
                                    .getPValue())
                            .as(name)
                            .isGreaterThan(1e-5);
                }
            }
        }
    }

    @Test
    void aRunFileChoosesBetweenModelsWithDifferentParametersAndRows() throws IOException {
        Path file = Files.writeString(folder.resolve("run.toml"), """
                statistics = ["S", "pi", "tajima_d"]
                simulations = 1500
                observed = { S = 5, pi = 1.15, tajima_d = -1.1 }
                settings = { loci = 30 }
                [models.steady]
                model = "coalescent"
                [models.coalescent-growth]
                simulations = 3000
                prior = { growth_rate = "loguniform(1e-3, 0.1)" }
                """);
        Ran ran = Ran.abc("choose", file, "--json --out", folder);
        assertThat(ran.number("models/coalescent-growth/probability")).isGreaterThan(0.95);
        assertThat(ran.number("models/coalescent-growth/rows")).isEqualTo(3000);
        assertThat(ran.number("models/steady/prior")).isEqualTo(0.5);
        assertThat(Ran.abc("run", folder.resolve("replay.toml"), "--json --out", folder.resolve("again"))
                        .json("models"))
                .isEqualTo(ran.json("models"));
        assertThat(Ran.abc(
                                "choose",
                                folder.resolve("table-steady.arrow"),
                                folder.resolve("table-coalescent-growth.arrow"),
                                "--observed S=5,pi=1.15,tajima_d=-1.1 --json")
                        .number("models/coalescent/rows"))
                .isEqualTo(1500);
    }
}

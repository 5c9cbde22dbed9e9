package org.approxbayes.cli.demes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.inference.KolmogorovSmirnovTest;
import org.approxbayes.api.DataFormat;
import org.approxbayes.bench.internal.speed.Histories;
import org.approxbayes.cli.internal.Ran;
import org.approxbayes.core.Abc;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.ReferenceTable;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.popgen.internal.ancestry.Origin;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.text.SmallFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The simulator against scrm, against its plain oracle and against theory. See {@link Runs#deviations} for the tolerance. */
class CoalescentTest {
    private static final String RATES = "locus_length = 1000;mutation_rate = 1e-6;recombination_rate = 1e-6;";

    /** With an admixed deme, one-way migration, growth, a pulse, and years. RATE is 2 in scrm's units. */
    private static final String FOUR = """
 time_units: years
 generation_time: 10
 demes:
 - {name: A, epochs: [{start_size: 1000}]}
 - {name: B, ancestors: [A], start_time: 40000, epochs: [{start_size: 500}]}
 - {name: C, ancestors: [B], start_time: 20000, epochs: [{start_size: 270.6706, end_size: 2000}]}
 - {name: D, ancestors: [A, C], proportions: [0.3, 0.7], start_time: 4000, epochs: [{start_size: 1000}]}
 migrations: [{source: A, dest: B, rate: 5e-4, start_time: 12000}]
 pulses: [{sources: [B], dest: C, time: 8000, proportions: [0.2]}]
 """;

    private Runs runs;

    @BeforeEach
    void open(@TempDir Path folder) {
        runs = new Runs(folder);
    }

    private Path scrm(Object... arguments) throws IOException, InterruptedException {
        Ran.needs("scrm");
        return runs.write("out.ms", Ran.process(runs.folder(), arguments).ok().out());
    }

    @Test
    void statisticsAgreeWithScrmAndWouldShowAMistake() throws Exception {
        Path data = scrm(
                "scrm 32 400 -t 4 -r 4 1000 -l -1 -I 4 8 8 8 8 -n 2 0.5 -n 3 2 -g 3 4 -m 2 1 2 -em 0.3 2 1 0",
                "-eps 0.1 4 1 0.7 -ej 0.10001 4 3 -eps 0.2 3 2 0.8 -ej 0.5 3 2 -ej 1 2 1 -seed 1");
        Analysis right = runs.model(FOUR, RATES).observed(data);
        Runs.assertAlike(
                right,
                "S",
                "fst_A_B",
                "f3_D_A_C",
                "f4_A_B_C_D",
                "var_pi_C",
                "ld_A_2",
                "tajima_d_C",
                "joint_A_B_0_1to2");
        Map<String, Double> observed = right.observedStatistics();
        for (List<String> mistake : List.of(
                List.of("source: A, dest: B", "source: B, dest: A"),
                List.of("5e-4", "1e-3"),
                List.of("start_size: 500", "start_size: 1000"),
                List.of("recombination_rate = 1e-6", "recombination_rate = 2e-6"))) {
            UnaryOperator<String> wrong = text -> text.replace(mistake.get(0), mistake.get(1));
            assertThat(Runs.deviations(
                                    observed,
                                    runs.model(wrong.apply(FOUR), wrong.apply(RATES))
                                            .observed(data))
                            .values())
                    .as("%s", mistake)
                    .anyMatch(deviation -> deviation > 5);
        }
    }

    /** Without recombination, one locus to a row, so that whole distributions are compared. Seven tests at 1e-5. */
    @Test
    @Tag("slow")
    void distributionsOfOneLocusAgreeWithScrm() throws Exception {
        List<String> loci = List.of(
                Files.readString(scrm("scrm 12 1500 -t 4 -I 2 6 6 4 -seed 1")).split("//", -1));
        Analysis analysis = runs.model(Runs.TWO, "samples = { A = 6, B = 6 };locus_length = 1000;mutation_rate = 1e-6")
                .statistics("S", "pi", "dxy", "fst", "tajima_d");
        ReferenceTable ours = analysis.simulations(3000).simulate();
        Simulator<?> simulator = runs.simulator();
        DataFormat<?> format = simulator.model().dataFormats().get(0);
        List<Map<String, Double>> theirs = loci.stream()
                .skip(1)
                .map(locus -> Runs.statistics(
                        simulator, format.read(SmallFile.read(runs.write("one.ms", "ms 12 1 -I 2 6 6\n//" + locus)))))
                .toList();
        RandomGenerator jitter = new SplittableRandom(1);
        DoubleUnaryOperator untied = x -> x + 1e-7 * jitter.nextDouble();
        assertThat(ours.statistics())
                .hasSize(7)
                .allSatisfy(name -> assertThat(KolmogorovSmirnovTest.withDefaults()
                                .test(
                                        theirs.stream()
                                                .mapToDouble(row -> untied.applyAsDouble(row.get(name)))
                                                .toArray(),
                                        Vectors.map(ours.column(name), untied))
                                .getPValue())
                        .as(name)
                        .isGreaterThan(1e-5));
    }

    @ParameterizedTest
    @EnumSource(
            value = Histories.class,
            names = {"GENEALOGIES", "ISLANDS"})
    void theBenchTimesTheSameWorkInBoth(Histories history) throws Exception {
        int loci = history == Histories.ISLANDS ? 200 : 1000;
        Runs.assertAlike(
                Abc.create()
                        .model("demes")
                        .section(history.section(runs.write("graph.yaml", history.graph()), loci))
                        .observed(scrm(history.scrm(loci).toArray())),
                "S",
                "var_S");
    }

    /** With what scrm lacks or takes otherwise: linear change, pulses of one time and of two sources, and samples from the past. */
    @Test
    void statisticsAgreeWithThePlainSimulator() {
        String graph = """
  time_units: generations
  demes:
  - {name: A, epochs: [{start_size: 1000, end_time: 1500}, {start_size: 3000, end_size: 300, size_function: linear}]}
  - {name: B, ancestors: [A], start_time: 3000, epochs: [{start_size: 300, end_size: 4000, end_time: 600}]}
  - {name: C, ancestors: [B], start_time: 2000, epochs: [{start_size: 500}]}
  migrations: [{source: B, dest: A, rate: 4e-4}]
  pulses:
  - {sources: [B], dest: A, time: 600, proportions: [0.5]}
  - {sources: [A, B], dest: C, time: 600, proportions: [0.4, 0.1]}
  """;
        PlainCoalescent plain = new PlainCoalescent(
                DemesFileTest.resolve(runs.write("graph.yaml", graph)),
                List.of(new Origin(2, 0, 6), new Origin(0, 0, 6), new Origin(1, 600, 4), new Origin(0, 1000, 1)),
                1e-3,
                1e-3);
        Runs.assertAlike(
                runs.model(graph, RATES + "samples = { C = 6, A = 6, B = 4, old = { deme = 'A', time = 1000 } }")
                        .observed(runs.write("plain.ms", plain.ms(800))),
                "dxy_A_old",
                "ld_C_3",
                "var_S",
                "fst_C_B");
    }

    /** Watterson's mean, and Hudson's (1983) variance for two copies, through many compactions of a long locus. */
    @ParameterizedTest
    @CsvSource({"2, 2", "130, 1"})
    void aLongLocusHasTheMomentsOfTheory(int copies, int ploidy) {
        int rows = copies == 2 ? 2000 : 100;
        double theta = 200.0 * ploidy;
        double[] sites = runs.model(
                        Runs.ONE,
                        "ploidy = " + ploidy + ";samples = { A = " + copies
                                + " };locus_length = 1e5;mutation_rate = 1e-6;recombination_rate = 1e-6")
                .simulations(rows)
                .simulate()
                .column("S");
        assertThat(Vectors.mean(sites))
                .isCloseTo(
                        theta
                                * IntStream.range(1, copies)
                                        .mapToDouble(k -> 1.0 / k)
                                        .sum(),
                        within(4 * Vectors.sd(sites) / Math.sqrt(rows)));
        if (copies == 2) {
            double variance = theta
                    + 2
                            * IntStream.range(0, 40_000)
                                    .mapToDouble(k -> (k + 0.5) / 100)
                                    .map(x -> (theta - x) * (x + 18) / (x * x + 13 * x + 18))
                                    .sum()
                            / 100;
            // Four standard errors of a variance from 2,000 near-normal values.
            assertThat(Math.pow(Vectors.sd(sites), 2)).isCloseTo(variance, within(0.13 * variance));
        }
    }

    /** One SNP on each tree would give 0.300. The share has a standard error of 0.0014, and that of its SD is 5%. */
    @Test
    void unlinkedSnpsWeighTreesByTheirLength() {
        double[] singletons = runs.model(Runs.ONE, "samples = { A = 20 };snps = 500")
                .simulations(200)
                .simulate()
                .column("spectrum_A_1");
        double exact = 1 / IntStream.range(1, 20).mapToDouble(k -> 1.0 / k).sum();
        assertThat(Vectors.mean(singletons)).isCloseTo(exact, within(0.0056));
        assertThat(Vectors.sd(singletons)).isCloseTo(Math.sqrt(exact * (1 - exact) / 500), withinPercentage(20));
    }

    /** Of a spectrum of 1 / k, with a tenth of the sites swapped. Four standard errors of 40,000 SNPs. */
    @Test
    void wrongAncestralAllelesSwapTheEnds() {
        assertThat(Vectors.mean(runs.model(Runs.ONE, "samples = { A = 4 };snps = 2000;ancestral_error = 0.1")
                                .statistics("sfs")
                                .simulations(20)
                                .simulate()
                                .column("sfs_A_3"))
                        / 2000)
                .isCloseTo((0.9 / 3 + 0.1) * 6 / 11, within(0.0085));
    }

    /** The data lose calls by individual, a tenth of their ancestral alleles, and their rare alleles, which nobody says. */
    @ParameterizedTest
    @ValueSource(
            strings = {RATES + "loci = 400;", RATES + "loci = 400;ancestral = 'unknown';samples = { B = 6, A = 10 };"})
    void simulationsAreTreatedAsTheDataWere(String keys) {
        RandomGenerator random = new SplittableRandom(2);
        List<String> loci = List.of(new PlainCoalescent(
                        DemesFileTest.resolve(runs.write("graph.yaml", Runs.TWO)),
                        List.of(new Origin(0, 0, 12), new Origin(1, 0, 12)),
                        1e-3,
                        1e-3)
                .ms(400)
                .split("//\n", -1));
        List<String> records = new ArrayList<>();
        for (int k = 1; k < loci.size(); k++) {
            List<String> lines = loci.get(k).lines().toList();
            String[] positions = lines.get(1).split(" ", -1);
            for (int s = 0; s < positions.length - 1; s++) {
                int site = s;
                String calls = IntStream.range(0, 12)
                        .mapToObj(i -> random.nextDouble() < 0.15
                                ? "./."
                                : lines.get(2 + 2 * i).charAt(site) + "/"
                                        + lines.get(3 + 2 * i).charAt(site))
                        .collect(Collectors.joining(" "));
                if (Stream.of('0', '1')
                        .allMatch(
                                allele -> calls.chars().filter(c -> c == allele).count() >= 3)) {
                    records.add(k + " " + (1 + (int) (1000 * Double.parseDouble(positions[s + 1]))) + " . A C . . "
                            + (random.nextDouble() < 0.1 ? "." : "AA=a") + " GT " + calls);
                }
            }
        }
        Collections.shuffle(records, new Random(1));
        runs.write(
                "map.txt",
                IntStream.range(0, 12)
                        .mapToObj(i -> "s" + i + (i < 6 ? " A" : " B"))
                        .collect(Collectors.joining("\n")));
        Runs.assertAlike(
                runs.model(Runs.TWO, keys + "populations = 'map.txt'")
                        .observed(runs.vcf(
                                IntStream.range(0, 12).mapToObj(i -> "s" + i).collect(Collectors.joining(" ")),
                                String.join(";", records))),
                "S",
                "pi_A",
                "var_S",
                "ld_B_1",
                "ld_B_4");
    }
}

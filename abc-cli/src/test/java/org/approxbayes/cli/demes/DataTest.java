package org.approxbayes.cli.demes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.cli.internal.Ran;
import org.approxbayes.core.ReferenceTable;
import org.approxbayes.support.internal.Numbers;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Genetic data as people keep them, their statistics, and faults in them. */
class DataTest {
    private static final String MAP = "populations = 'map.txt';";

    private Runs runs;

    @BeforeEach
    void open(@TempDir Path folder) {
        runs = new Runs(folder);
        runs.write("map.txt", "a1 A\na2 A\nb1 B\nb2 B");
    }

    private Ran stats(String graph, String keys, Path data, String... flags) {
        return Ran.abc(
                "stats",
                runs.file(graph, keys),
                "--observed",
                data,
                String.join(" ", "--json", String.join(" ", flags)).strip());
    }

    private static void assertValues(Ran ran, Map<String, Double> values) {
        values.forEach(
                (name, value) -> assertThat(ran.ok().number(name)).as(name).isCloseTo(value, within(1e-9)));
    }

    /** Five SNPs with the derived counts (1, 0), (2, 1), (4, 0), (0, 3) and (2, 0) in four copies each, at two loci. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "x.vcf | populations = 'map.txt' | #CHROM POS ID REF ALT QUAL FILTER INFO FORMAT b1 a1 b2 a2;1 9 . A C . . AA=a GT 0/0 0/1 0/0 0/0;2 1 . A C . PASS AA=C GT 1/1 0/0 1/1 0/0;1 3 . G T,A . . AA=G GT:DP 0/2:3 2/2:1 0/0 0/0:10;2 7 . t c . . AA=T GT 1/1 0/0 0/1 0/0;2 5 . A C . . AA=A GT 0/0 0/1 0/0 1/0",
                "x.ms | `` | ms 8 2 -t 1 -I 2 4 4;1 2 3;;//;segsites: 2;positions: 0.1 0.5;11;01;00;00;01;00;00;00;;//;segsites: 3;positions: .1 .2 .3;101;101;100;100;010;010;010;000",
                "x.fs | `` | 5 5;nan 0 0 1 0 1 0 0 0 0 1 1 0 0 0 0 0 0 0 0 1 0 0 0 nan",
                "x.fs | samples = ['A', 'B'] | # made by dadi;5 5 unfolded \"B\" \"A\";9 1 1 0 1 0 0 1 0 0 0 0 0 0 0 1 0 0 0 0 0 0 0 0 0;1 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 1",
                "x_jointDAFpop1_0.obs | `` | 1 observations;d0_0 d0_1 d0_2 d0_3 d0_4;d1_0 99 1 1 0 1;d1_1 0 0 1 0 0;d1_2 0 0 0 0 0;d1_3 1 0 0 0 0;d1_4 0 0 0 0 0",
                "x_DSFS.obs | `` | 1 observations. No. of demes and sample sizes are on next line;2 4 4;99 0 0 1 0 1 0 0 0 0 1 1 0 0 0 0 0 0 0 0 1 0 0 0 0"
            })
    void everyFormatGivesTheSameStatistics(String name, String keys, String text) {
        Ran ran = stats(
                Runs.TWO,
                "loci = 2;locus_length = 10;mutation_rate = 1e-5;" + keys,
                runs.write(name, text.replace(';', '\n')));
        double piA = (3 + 4 + 4) / 6.0 / 2;
        double dxy = (4 + 8 + 16 + 12 + 8) / 16.0 / 2;
        assertValues(
                ran,
                Map.of(
                        "S",
                        2.5,
                        "pi_A",
                        piA,
                        "pi_B",
                        0.5,
                        "dxy_A_B",
                        dxy,
                        "fst_A_B",
                        1 - (piA + 0.5) / 2 / dxy,
                        "private_A_B",
                        1.0,
                        "private_B_A",
                        0.5,
                        "shared_A_B",
                        0.5,
                        "fixed_A_B",
                        0.5));
        // Tajima's constants for four copies are e1 = 1 / 181.5 and e2 = 0.0026900.
        assertThat(ran.number("tajima_d_A"))
                .isCloseTo((11 / 6.0 - 18 / 11.0) / Math.sqrt(3 / 181.5 + 6 * 0.00269), within(1e-4));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "x.fa | >a1 a description;ACGTAN;>a2;ACGTCA;>a3;ACCTCA;>a4;ATCT-A;>a5;aTCTCA | samples = { A = 4 } | 1.8 | 1.2 | true",
                "x.fs | 5 folded;0 3 4 0 0;1 0 0 1 1 | `` | 3 | 4 | true",
                "x.fs | 5;0 2 4 1 0 | ancestral = 'unknown' | 3 | 4 | true",
                "x_MAFpop0.obs | 1 observation;d0_0 d0_1 d0_2 d0_3 d0_4;50 2 4 1 0 | `` | 3 | 4 | true",
                "x.obs | 1 observation;d0_0 d0_1 d0_2 d0_3 d0_4;50 2 4 1 0 | `` | 3 | 4 | true",
                "x_DAFpop0.obs | 1 observation;d0_0 d0_1 d0_2 d0_3 d0_4;50 2 4 1 0 | `` | 2 | 4 | false",
                "x.fs | 5;0 2 4 1 0;1 1 0 0 1 | `` | 0 | 4 | false"
            })
    void spectraAreFoldedUnlessTheAncestorIsKnown(
            String name, String text, String keys, double ones, double twos, boolean folded) {
        String prefix = folded ? "folded_sfs_A_" : "sfs_A_";
        assertValues(
                stats(Runs.ONE, keys, runs.write(name, text.replace(';', '\n')), "--stats sfs"),
                Map.of(prefix + 1, ones, prefix + 2, twos));
    }

    @Test
    void aMaskHoldsForTheSimulations() {
        ReferenceTable table = runs.model(Runs.ONE, "")
                .observed(runs.write("x.fs", "5\n0 20 40 10 0\n1 1 0 0 1"))
                .statistics("S", "sfs")
                .simulations(5)
                .simulate();
        assertThat(table.column("sfs_A_1")).containsOnly(0);
        assertThat(table.column("S")).containsOnly(50);
    }

    @Test
    void variancesLinkageAndFStatisticsAreAsDefined() {
        Ran ran = stats(
                Runs.ONE,
                "loci = 3;locus_length = 100;mutation_rate = 1e-5;recombination_rate = 1e-5",
                runs.vcf(
                        "a b c d",
                        "1 1 . A C . . . GT 0/0 0/1 1/1 0/1;1 11 . A C . . . GT 0/0 0/0 1/1 0/1;1 150 . A C . . . GT 0/1 0/0 0/0 0/0"));
        assertValues(ran, Map.of("var_S", 1.0, "ld_A_3", 8 / 11.0, "ld_A_4", 0.0));
        String four =
                "time_units: generations\ndefaults: {epoch: {start_size: 9}}\ndemes: [{name: A}, {name: B}, {name: C}, {name: D}]\nmigrations: [{demes: [A, B, C, D], rate: 0.1}]";
        // Frequencies of 1, 0, 1/2 and 0.
        assertValues(
                stats(
                        four,
                        "",
                        runs.write(
                                "x.ms",
                                "ms 8 1 -I 4 2 2 2 2\n//\nsegsites: 1\npositions: 0.5\n1\n1\n0\n0\n1\n0\n0\n0")),
                Map.of("f4_A_B_C_D", 0.5, "f3_C_A_B", -0.5, "f3_A_B_D", 1.0));
    }

    @Test
    void whatIsLeftOutIsCountedAndNamed() {
        runs.write("map.txt", "sample,population\na1,A\na2,A\nb1,B\nb2,B\nnone,A\nlost,A\nc1,C");
        Ran ran = stats(
                        Runs.TWO,
                        MAP + "samples = { A = 3, B = 2 };min_count = 2",
                        runs.vcf(
                                "a1 a2 b1 b2 none c1 stranger",
                                Stream.of(
                                                "A C . . . GT 0/1 1/1 0/0 0/0",
                                                "A C . . . GT ./1 0/1 0/0 ./.",
                                                "A C,* . . . GT 2/1 0/1 0/0 0/0",
                                                "A C . . . GT:DP 0/1:2 0/0:0 0/1:1 1/1:1",
                                                "A C . LowQual . GT 0/1 1/1 0/0 0/0",
                                                "AT A . . . GT 0/1 1/1 0/0 0/0",
                                                "A C,G . . . GT 0/1 2/2 0/0 0/0",
                                                "A . . . . GT 0/0 0/0 0/0 0/0",
                                                "A C . . . GT 0/1 0/0 0/0 0/0",
                                                "A C . . . GL 1 1 1 1")
                                        .map(record -> "1 5 . " + record + " . 0/1 0/1")
                                        .collect(Collectors.joining(";"))))
                .ok();
        assertThat(ran.err())
                .contains(
                        "Of 10 sites, 3 are used",
                        "1 failed a FILTER; 1 without genotypes; 1 not of single bases; 1 with too few called copies; 1 without variation in the samples; 1 with over two alleles; 1 below the frequency filter",
                        "1 genotype at a depth of 0",
                        "[unmapped-samples]",
                        "lacks: stranger",
                        "not under samples: c1",
                        "data lack: lost",
                        "no call: none",
                        "A has 4 copies, projected to 3",
                        "folded",
                        "[linked-snps]");
    }

    /** Of two loci of five bases, eight sites are listed with enough calls. */
    @Test
    void invariantSitesTellHowMuchWasSeen() {
        Ran ran = stats(
                Runs.ONE,
                "locus_length = 5;mutation_rate = 1e-5",
                runs.vcf(
                        "a b",
                        IntStream.rangeClosed(1, 10)
                                .mapToObj(k -> "1 " + k + " . A "
                                        + (k == 2
                                                ? "C . . . GT 0/1 0/0"
                                                : k % 5 == 0 ? ". . . . GT ./. ./." : ". . . . GT 0/0 0/0"))
                                .collect(Collectors.joining(";"))));
        assertThat(ran.ok().err()).contains("2 loci of 5 bases, in which 80.0% of mutations");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "a a | 1 5 . A C . . . GT 0/1 0/0 | `` | line 2 | \"a\" is there twice",
                "a b | 1 5 . A C . . . GT 0/1 | `` | line 3 | 11 columns",
                "a b | 1 5 . A C . . . GT 0/1 0/2 | `` | line 3 | \"0/2\" of b",
                "a b | 1 x . A C . . . GT 0/1 0/0 | `` | line 3 | position",
                "a b | 1 5 . A <NON_REF> . . END=9 GT 0/0 0/0 | `` | line 3 | gVCF",
                "a b | 1 5 . A C . . . GL 0 0 | `` | data.vcf | genotype (GT)",
                "a b | 1 5 . A C . . . GT 0/1 0/0 | samples = { A = 6 } | run.toml | the data have 4",
                "a b | 1 5 . A C . . . GT 0/1 0/0 | ancestral = 'known' | data.vcf | no SNP has an ancestral allele",
                "a b | 1 5 . A C . . . GT 0/1 0/0 | mutation_rate = 1e-8;locus_length = 9 | run.toml | number of loci",
                "a b | 1 5 . A C . . . GT 0/1 0/0 | loci = 9 | line 4 | needs a mutation_rate",
                "a b | 1 5 . A C . . . GT 0/1 0/0 | populations = 'map.txt' | data.vcf | none of its samples",
                "a1 b1 | 1 5 . A C . . . GT 0/1 0/0 | populations = 'map.txt' | run.toml | the population \"B\""
            })
    void aFaultyVcfGetsOneLineWithItsPlace(String samples, String records, String keys, String place, String cause) {
        stats(Runs.ONE, keys, runs.vcf(samples, records)).refused(place, cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "5;0 2 4 | 5 cells",
                "nothing of the kind | not a VCF",
                "5;0 2 -4 1 0 | not a number of sites",
                "3 3;0 1 1 1 1 1 1 1 0 | 2 populations",
                "5;0 0.5 0.3 0.2 0 | proportions",
                "2 observations;d0_0 d0_1 d0_2;1 2 3;1 2 3 | one observation",
                "ms 2 2 -t 1;//;segsites: 0 | asks for 2",
                "ms 2 1 -t 1;//;segsites: 1;positions: 0.5;1 | 2 sequences",
                ">a;AC;>b;ACG | Align"
            })
    void otherFaultyDataAreRefused(String text, String cause) {
        stats(Runs.ONE, "", runs.write("data", text.replace(';', '\n'))).refused(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "bg.vcf.gz, 0.5",
        "plain.vcf.gz, 0.5",
        "bigpos.vcf, 0.5",
        "crlf.vcf, 0.5",
        "halfmiss.vcf, 0",
        "infospace.vcf, 0.5",
        "nofmt.vcf, 0.5",
        "pos0.vcf, 0.5",
        "star.vcf, 0.5",
        "tetra.vcf, 0.5333333333",
        "v4.0.vcf, 0.5",
        "v4.4lead.vcf, 0.5",
        "v4.5.vcf, 0.5"
    })
    void oddFilesAreRead(String name, double pi) {
        Ran ran = stats(Runs.ONE, "locus_length = 9;loci = 1;mutation_rate = 1e-5", Runs.shared("vcf/small/" + name));
        assertValues(ran, Map.of("pi_A", pi));
    }

    @Test
    void theReferenceDataHaveTheirKnownCounts() {
        String graph = Runs.TWO.replace("A", "YRI").replace("B", "CEU");
        String keys = "populations = '" + Runs.shared("demography/1000-genomes-populations.txt") + "';";
        Path vcf = Runs.shared("demography/1000-genomes.vcf.gz");
        assertThat(stats(graph, keys + "samples = { YRI = 20, CEU = 20 }", vcf).number("S"))
                .isCloseTo(531.64, within(0.005));
        assertThat(stats(graph, keys + "ancestral = 'unknown'", vcf).number("S"))
                .isEqualTo(1207);
        assertThat(stats(graph, "", Runs.shared("demography/YRI_CEU.fs")).number("S"))
                .isCloseTo(15_684.7, within(0.05));
        assertThat(stats(Runs.ONE, "", Runs.shared("vcf/gatk_lowpass_dp0.vcf.gz"))
                        .ok()
                        .err())
                .contains("1,687 genotypes at a depth of 0");
    }

    /** From its allele counts, of the sites with two alleles and enough calls. */
    @ParameterizedTest
    @CsvSource({
        "demography/1000-genomes, 414",
        "vcf/gatk_lowpass_dp0, 34",
        "vcf/haploid_test, 18",
        "vcf/mixed_ploidy_test, 20",
        "vcf/multiallelic_test, 20"
    })
    void countsAgreeWithBcftools(String name, int copies) throws Exception {
        Ran.needs("bcftools");
        Path vcf = Runs.shared(name + ".vcf.gz");
        Path plain = runs.folder().resolve("plain.vcf");

        Ran.process(
                        runs.folder(),
                        name.contains("gatk") ? "bcftools filter -S . -e FMT/DP==0 -o" : "bcftools view -o",
                        plain,
                        vcf)
                .ok();
        Ran.process(runs.folder(), "bcftools +fill-tags", plain, "-o counted.vcf -- -t AN,AC")
                .ok();
        List<int[]> sites = Ran.process(runs.folder(), "bcftools query -f %AN,%AC\\n counted.vcf")
                .ok()
                .out()
                .lines()
                .map(line -> Stream.of(line.replace(".", "0").split(",", -1))
                        .mapToInt(Integer::parseInt)
                        .toArray())
                .map(counts -> IntStream.concat(
                                IntStream.of(counts[0]
                                        - Arrays.stream(counts).skip(1).sum()),
                                Arrays.stream(counts).skip(1))
                        .filter(count -> count > 0)
                        .toArray())
                .filter(alleles -> alleles.length == 2 && alleles[0] + alleles[1] >= copies)
                .toList();
        Ran ran = stats(Runs.ONE, "ancestral = 'unknown';min_count = 1;samples = { A = " + copies + " }", vcf)
                .ok();
        assertThat(sites).hasSizeGreaterThan(5);
        assertThat(ran.err()).contains(", " + Numbers.grouped(sites.size()) + " are used as SNPs");
        assertThat(ran.number("pi_A"))
                .isCloseTo(
                        sites.stream()
                                .mapToDouble(n -> 2.0 * n[0] * n[1] / (n[0] + n[1]) / (n[0] + n[1] - 1))
                                .sum(),
                        within(1e-8));
    }

    @Test
    void simulateWarnsOfTheDataToo() {
        Path map = runs.write("map.txt", "a1 A\na2 A\nb1 B\nb2 B");
        Path data = runs.vcf("a1 a2 b1 b2 stranger", "1 5 . A C . . . GT 0/1 0/0 0/0 0/0 0/1");
        assertThat(Ran.abc(
                                "simulate",
                                runs.file(Runs.TWO, MAP),
                                "-n 1 --observed",
                                data,
                                "--out",
                                map.resolveSibling("t.csv"))
                        .ok()
                        .err())
                .contains("[unmapped-samples]");
    }
}

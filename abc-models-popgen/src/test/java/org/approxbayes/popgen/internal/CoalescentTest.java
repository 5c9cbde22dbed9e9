package org.approxbayes.popgen.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Model;
import org.approxbayes.api.Settings;
import org.approxbayes.api.Statistic;
import org.approxbayes.api.testing.ModelContract;
import org.approxbayes.popgen.Locus;
import org.approxbayes.popgen.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Means are held to 4 standard errors (false alarm 6e-5 each), and distributions to a p-value of 1e-4. */
class CoalescentTest {
    private static void assertMean(DoubleStream draws, double exact) {
        double[] values = draws.toArray();
        double mean = Arrays.stream(values).average().orElseThrow();
        double variance =
                Arrays.stream(values).map(x -> (x - mean) * (x - mean)).sum() / (values.length - 1);
        assertThat(mean).isCloseTo(exact, within(4 * Math.sqrt(variance / values.length)));
    }

    @Test
    void everyCoalescentModelKeepsTheContract() {
        for (Model<?> model : List.of(
                new CoalescentModel.Constant(), new CoalescentModel.Growth(), new CoalescentModel.Bottleneck())) {
            ModelContract.verify(model);
            ModelContract.verify(model.configure(Settings.of(Map.of("loci", "3", "sample_size", "70"))), 30);
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 1000", "10, 1000", "70, 500", "10, 200000"})
    void meansFollowTheory(int n, double size) {
        RandomGenerator random = new SplittableRandom(1);
        double u = 1.8e-3;
        double theta = 2 * size * u;
        List<Genealogy> trees = Stream.generate(() -> Genealogy.simulate(n, u, History.constant(size), random))
                .limit(20_000)
                .toList();
        List<Locus> loci = trees.stream().map(Genealogy::locus).toList();
        assertMean(trees.stream().mapToDouble(Genealogy::tmrca), 2 * size * (1 - 1.0 / n));
        assertMean(
                loci.stream().mapToDouble(new LocusStatistic.SegregatingSites()::of),
                theta * IntStream.range(1, n).mapToDouble(i -> 1.0 / i).sum());
        assertMean(loci.stream().mapToDouble(new LocusStatistic.Rho()::of), theta * (1 - 1.0 / n));
        assertMean(loci.stream().mapToDouble(new LocusStatistic.Diversity()::of), theta);
        assertMean(
                loci.stream().mapToDouble(new LocusStatistic.Haplotypes()::of),
                IntStream.range(0, n).mapToDouble(i -> theta / (theta + i)).sum());
        Statistic<Sample> spectrum = new FrequencySpectrum().configure(Settings.of(Map.of("sample_size", "" + n)));
        assertMean(
                loci.stream().mapToDouble(l -> spectrum.compute(new Sample(List.of(l)))[n / 2 - 1]),
                theta / Math.floorDiv(n, 2));
    }

    @Test
    void statisticsOfASmallAlignmentAreThoseWorkedByHand() {
        Locus locus = Locus.of(List.of("11010", "10010", "00110", "00110"));
        assertThat(locus.segregatingSites()).isEqualTo(3);
        assertThat(new LocusStatistic.Rho().of(locus)).isEqualTo(1.25);
        assertThat(new LocusStatistic.Diversity().of(locus)).isCloseTo(11.0 / 6, within(1e-12));
        assertThat(new LocusStatistic.Haplotypes().of(locus)).isEqualTo(3);
        // For n = 4: a1 = 11/6, e1 = 2/363 and e2 = 83/30855.
        assertThat(new LocusStatistic.TajimaD().of(locus))
                .isCloseTo((11.0 / 6 - 18.0 / 11) / Math.sqrt(3 * 2.0 / 363 + 6 * 83.0 / 30855), within(1e-12));
    }
}

package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Validation;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Atoms;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Priors with a point mass, a cap or a grid, against exact posteriors. */
class PointMassTest {
    private static final NormalDistribution STANDARD = NormalDistribution.of(0, 1);

    static Stream<Estimator> estimators() {
        return Stream.of(
                Estimator.auto(),
                Fixtures.SCORE,
                Estimator.paper().accept(1000),
                Fixtures.FIXED.accept(1000),
                Estimator.auto()
                        .accept(1000)
                        .adjust("quadratic")
                        .heteroscedastic(true)
                        .set("recalibrate", true));
    }

    private static Analysis table(
            int rows, ToDoubleFunction<RandomGenerator> prior, DoubleUnaryOperator mean, double noise) {
        RandomGenerator random = new SplittableRandom(1);
        double[] values = Fixtures.draws(rows, () -> prior.applyAsDouble(random));
        return Abc.create()
                .table(ReferenceTable.builder()
                        .parameter("t", values)
                        .statistic("s", Fixtures.noisy(values, t -> random.nextGaussian(mean.applyAsDouble(t), noise)))
                        .build())
                .selfCheck(false);
    }

    private static double share(double[][] draws, double value) {
        return Arrays.stream(draws).filter(draw -> draw[0] == value).count() / (double) draws.length;
    }

    /** Half of the prior is at 0, and a tenth at a cap of 0.8. The tolerances are four standard errors of 800 rows. */
    @ParameterizedTest
    @MethodSource("estimators")
    void aSpikeAndACapSurvive(Estimator estimator) {
        Analysis analysis = table(
                        8000, random -> random.nextBoolean() ? 0 : Math.min(0.8, random.nextDouble()), t -> t, 0.1)
                .estimator(estimator);
        for (double[] test : new double[][] {{0.12, 0, 0.5}, {0.72, 0.8, 0.1}}) {
            double spike = test[2] * STANDARD.density((test[0] - test[1]) / 0.1) / 0.1;
            double exact = spike / (spike + 0.5 * STANDARD.probability(-test[0] / 0.1, (0.8 - test[0]) / 0.1));
            Posterior posterior = analysis.observed(Map.of("s", test[0])).run();
            Marginal found = posterior.marginal("t");
            assertThat(found.pointMasses()).containsOnlyKeys(0.0, 0.8);
            assertThat(found.pointMasses().get(test[1])).isCloseTo(exact, within(0.07));
            assertThat(share(posterior.draws(4000), test[1])).isCloseTo(exact, within(0.07));
            assertThat(found.highestDensity(0.95)).anyMatch(ends -> ends[0] <= test[1] && test[1] <= ends[1]);
            // The density is of the rest alone.
            assertThat(IntStream.range(0, 800)
                            .mapToDouble(i -> found.density((i + 0.5) / 1000) / 1000)
                            .sum())
                    .isCloseTo(1 - exact, within(0.1));
        }
    }

    @ParameterizedTest
    @MethodSource("estimators")
    void aGridSurvivesEvenIfItsPointsAreWholeNumbers(Estimator estimator) {
        double[] grid = {10, 100, 1000, 10_000};
        double[] exact = Vectors.shares(Vectors.map(grid, t -> STANDARD.density((2.6 - Math.log10(t)) / 0.5)));
        Posterior posterior = table(8000, random -> grid[random.nextInt(4)], Math::log10, 0.5)
                .observed(Map.of("s", 2.6))
                .estimator(estimator)
                .run();
        assertThat(posterior.marginal("t").pointMasses().values().stream()
                        .mapToDouble(p -> p)
                        .toArray())
                .containsExactly(exact, within(0.07));
        assertThat(posterior.marginal("t").mode()).isEqualTo(1000);
        assertThat(Arrays.stream(posterior.draws(500))
                        .mapToDouble(draw -> draw[0])
                        .distinct())
                .isSubsetOf(10.0, 100.0, 1000.0, 10_000.0);
        assertThat(Fixtures.json(posterior, "t").getAsJsonArray("point_masses")).hasSize(4);
        assertThat(Fixtures.json(posterior, "t")
                        .getAsJsonObject("hpd")
                        .get("0.5")
                        .toString())
                .startsWith("[[100");
    }

    @Test
    void validationSpreadsItsCasesOverAGrid() {
        Validation validation = table(5000, random -> 0.05 + 0.1 * random.nextInt(10), t -> t, 0.1)
                .estimator(Estimator.paper().accept(200))
                .cases(200)
                .validate();
        // The posterior variance is a little under the noise's 0.01, and the prior's is 0.0825.
        assertThat(Fixtures.json(validation, "t").get("prediction_error").getAsDouble())
                .isBetween(0.07, 0.19);
        assertThat(Fixtures.codes(validation)).isEmpty();
    }

    @Test
    void drawsFromManyTiedRowsKeepTheirShares() {
        Posterior posterior = table(40_000, random -> random.nextInt(6), t -> 0, 1)
                .observed(Map.of("s", 0))
                .estimator(Estimator.auto().tolerance(1).adjust("none").kernel("uniform"))
                .run();
        double[][] draws = posterior.draws(20_000);
        for (int k = 0; k < 6; k++) {
            assertThat(share(draws, k)).isCloseTo(1 / 6.0, within(0.01));
        }
    }

    @Test
    void recalibrationBreaksTiesAtRandom() {
        Marginal found = table(10_000, random -> random.nextInt(11), t -> t, 0.7)
                .observed(Map.of("s", 5))
                .estimator(Estimator.auto()
                        .accept(1000)
                        .adjust("none")
                        .parameterTransform("none")
                        .set("recalibrate", true))
                .run()
                .marginal("t");
        // By symmetry; four standard errors of the sample and of the ranks.
        assertThat(found.mean()).isCloseTo(5, within(0.14));
    }

    @Test
    void theDensestRegionHasAPieceForEachModeAndReachesABound() {
        Estimator rejection = Estimator.auto().accept(2000).adjust("none");
        List<double[]> two = table(100_000, random -> random.nextDouble(-4, 4), Math::abs, 0.3)
                .observed(Map.of("s", 2))
                .estimator(rejection)
                .run()
                .marginal("t")
                .highestDensity(0.95);
        // Each is 1.96 SDs about its centre; an end is uncertain by 0.04.
        assertThat(two.stream().flatMapToDouble(Arrays::stream).toArray())
                .containsExactly(new double[] {-2.588, -1.412, 1.412, 2.588}, within(0.15));
        List<double[]> edge = table(4000, RandomGenerator::nextExponential, t -> 0, 1)
                .observed(Map.of("s", 0))
                .estimator(rejection)
                .run()
                .marginal("t")
                .highestDensity(0.5);
        assertThat(edge)
                .singleElement()
                .satisfies(ends -> assertThat(ends).containsExactly(new double[] {0, Math.log(2)}, within(0.1)));
    }

    @Property(seed = "1", tries = 40)
    void roundingAloneMakesNoSpike(
            @ForAll long seed, @ForAll @IntRange(min = 300, max = 30_000) int rows, @ForAll boolean skewed) {
        RandomGenerator random = new SplittableRandom(seed);
        double[] column = Fixtures.draws(
                rows,
                () -> Math.rint(1000 * (skewed ? Math.exp(random.nextDouble(-5, 2)) : random.nextDouble())) / 1000);
        assertThat(Atoms.of(column).values()).isEmpty();
        Arrays.fill(column, 0, rows / 10, 9.5);
        assertThat(Atoms.of(column).values()).containsExactly(9.5);
    }
}

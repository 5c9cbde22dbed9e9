package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Support;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdjustmentTest {
    private final RandomGenerator random = new SplittableRandom(1);
    private final double[] a = Fixtures.draws(4000, random::nextGaussian);
    private final double[] b = Fixtures.draws(4000, random::nextGaussian);

    private double[] of(DoubleBinaryOperator function) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> function.applyAsDouble(a[i], b[i]))
                .toArray();
    }

    private ReferenceTable.Builder table(double[] theta) {
        return ReferenceTable.builder()
                .parameter("theta", theta)
                .statistic("a", a)
                .statistic("b", b);
    }

    private static Posterior infer(ReferenceTable.Builder table, Estimator estimator, Map<String, Double> observed) {
        return Abc.create()
                .table(table.build())
                .observed(observed)
                .estimator(estimator)
                .run();
    }

    @Test
    void quadraticRecoversAQuadraticWithCrossTermsAndIsChosenForIt() {
        DoubleBinaryOperator truth = (x, y) -> 1 + 2 * x - y + 0.5 * x * x - 3 * x * y + 0.25 * y * y;
        Posterior posterior =
                infer(table(of(truth)), Fixtures.FIXED.accept(800).adjust("auto"), Map.of("a", 0.3, "b", -0.4));
        assertThat(posterior.marginal("theta").adjustment()).isEqualTo("quadratic");
        assertThat(posterior.sample("theta"))
                .containsExactly(Vectors.filled(800, truth.applyAsDouble(0.3, -0.4)), within(1e-10));
    }

    @Test
    void wssrFindsTheTransformationsThatMakeTheRelationLinear() {
        ReferenceTable.Builder table = ReferenceTable.builder()
                .parameter("theta", of((x, y) -> x + y + 0.001 * random.nextGaussian()))
                .statistic("e", Fixtures.noisy(a, Math::exp))
                .statistic("q", Fixtures.noisy(b, y -> (y + 5) * (y + 5)));
        Map<String, Double> observed = new HashMap<>(Map.of("e", 1.0, "q", 25.0));
        Estimator estimator = Fixtures.FIXED.accept(2000).transform("auto");
        Posterior exhaustive = infer(table, estimator, observed);
        assertThat(exhaustive.marginal("theta").transformations()).isEqualTo(Map.of("e", "log", "q", "sqrt"));
        assertThat(Fixtures.json(exhaustive, "theta").getAsJsonArray("wssr")).hasSize(9);
        for (int j = 0; j < 6; j++) {
            table.statistic("noise" + j, Fixtures.draws(a.length, random::nextDouble));
            observed.put("noise" + j, 0.5);
        }
        assertThat(infer(table, estimator, observed).marginal("theta").transformations())
                .containsEntry("e", "log")
                .containsEntry("q", "sqrt");
    }

    @Test
    void aFullBandwidthMatrixGivesTheWindowOfItsEllipse() {
        Posterior posterior = infer(
                table(a),
                Fixtures.FIXED.accept(100).adjust("none").bandwidth(new double[][] {{2, 1}, {0, 0.5}}),
                Map.of("a", 0.0, "b", 0.0));
        double[] squares = of((x, y) -> Math.pow(x / 2 - y, 2) + Math.pow(2 * y, 2));
        assertThat(posterior.rows())
                .containsExactly(IntStream.range(0, a.length)
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> squares[i]))
                        .limit(100)
                        .mapToInt(i -> i + 1)
                        .sorted()
                        .toArray());
    }

    @Test
    void theCovarianceScaleIsBlindToAnyLinearMixing() {
        Estimator estimator = Fixtures.FIXED.accept(200).scale("covariance");
        double[] theta = of((x, y) -> x + random.nextGaussian());
        Posterior mixed = infer(
                ReferenceTable.builder()
                        .parameter("theta", theta)
                        .statistic("u", of((x, y) -> 3 * x + y))
                        .statistic("v", of((x, y) -> x + 0.4 * y)),
                estimator,
                Map.of("u", 3.0, "v", 1.0));
        assertThat(mixed.sample("theta"))
                .containsExactly(
                        infer(table(theta), estimator, Map.of("a", 1.0, "b", 0.0))
                                .sample("theta"),
                        within(1e-8));
    }

    @Test
    void constantDuplicateAndCollinearStatisticsAreNamedAndDoNoHarm() {
        double[] theta = of((x, y) -> x - y);
        Posterior posterior = infer(
                table(theta)
                        .statistic("flat", Vectors.filled(a.length, 7))
                        .statistic("twin", a)
                        .statistic("sum", of(Double::sum)),
                Fixtures.FIXED.accept(300).adjust("quadratic"),
                Map.of("a", 0.5, "b", 0.25, "flat", 7.0, "twin", 0.5, "sum", 0.75));
        assertThat(Fixtures.codes(posterior))
                .containsExactlyInAnyOrder(
                        "constant-statistic", "duplicate-statistic", "collinear-statistics", "collapsed");
        assertThat(posterior.warnings().toString()).contains("flat", "twin (a copy of a)", "sum (from a, b)");
        assertThat(posterior.sample("theta")).containsExactly(Vectors.filled(300, 0.25), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"1, none", "5, none", "8, linear", "20, quadratic"})
    void aWindowTooSmallForTheDegreeFallsBackAndWarns(int accept, String used) {
        Posterior posterior = infer(
                table(of((x, y) -> x + random.nextGaussian())),
                Fixtures.FIXED.accept(accept).adjust("quadratic"),
                Map.of("a", 0.0, "b", 0.0));
        assertThat(posterior.marginal("theta").adjustment()).isEqualTo(used);
        assertThat(Fixtures.codes(posterior)).contains("window-too-small", "low-effective-sample-size");
        assertThat(posterior.toJson()).doesNotContain("NaN", "null");
    }

    @Test
    void exactMatchesAreAllKeptWithEqualWeightAndTiesAtTheEdgeAreNeverCut() {
        ReferenceTable.Builder table =
                ReferenceTable.builder().parameter("theta", b).statistic("k", Fixtures.noisy(a, Math::rint));
        int zeros = (int) Arrays.stream(a).filter(x -> Math.rint(x) == 0).count();
        int ones = (int) Arrays.stream(a).filter(x -> Math.rint(x) == 1).count();
        assertThat(infer(table, Fixtures.FIXED.accept(100), Map.of("k", 0.0)).weights())
                .hasSize(zeros)
                .containsOnly(1);
        Posterior between = infer(table, Fixtures.FIXED.accept(100), Map.of("k", 0.5));
        assertThat(between.marginal("theta").effectiveSampleSize()).isCloseTo(zeros + ones, within(1e-6));
        assertThat(Fixtures.codes(between)).contains("tied-window");
    }

    @Test
    void aValueOutsideATransformationsDomainIsRefusedNotReplaced() {
        assertThatThrownBy(() -> infer(
                        table(a),
                        Fixtures.FIXED.accept(99).parameterTransform("theta=log"),
                        Map.of("a", 0.0, "b", 0.0)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("outside the domain of log");
        assertThatThrownBy(() ->
                        infer(table(a), Fixtures.FIXED.accept(99).transform("b=sqrt"), Map.of("a", 0.0, "b", 1.0)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("sqrt does not apply to b");
    }

    @Test
    void theJointSampleHasTheMarginsOfQuantitiesWithDifferentWindows() {
        ReferenceTable.Builder table = ReferenceTable.builder()
                .parameter("u", of((x, y) -> x + 0.01 * random.nextGaussian()))
                .parameter("v", of((x, y) -> Math.exp(x) + 0.01 * random.nextGaussian()))
                .statistic("e", Fixtures.noisy(a, Math::exp));
        Posterior posterior = infer(table, Fixtures.FIXED.accept(2000).transform("auto"), Map.of("e", 1.0));
        assertThat(posterior.marginal("u").transformations())
                .isNotEqualTo(posterior.marginal("v").transformations());
        for (String name : posterior.quantities()) {
            WeightedSample joint = new WeightedSample(posterior.sample(name), posterior.weights(), false);
            for (double p : new double[] {0.025, 0.5, 0.975}) {
                assertThat(joint.cdf(posterior.marginal(name).quantile(p))).isCloseTo(p, within(0.002));
            }
        }
    }

    @Test
    void densityIsAProbabilityDensityInsideTheSupport() {
        Marginal marginal = infer(
                        ReferenceTable.builder()
                                .parameter("theta", Support.between(0, 1), of((x, y) -> 1 / (1 + Math.exp(-x - y))))
                                .statistic("a", a),
                        Estimator.paper().accept(2000),
                        Map.of("a", 0.0))
                .marginal("theta");
        assertThat(IntStream.range(0, 4000)
                        .mapToDouble(i -> marginal.density((i + 0.5) / 4000))
                        .average()
                        .orElseThrow())
                .isCloseTo(1, within(1e-3));
        assertThat(marginal.density(-0.01) + marginal.density(1.01)).isZero();
        // The logit-normal density at one half is 4 / sqrt(2 pi); smoothing lowers it by about 3%.
        assertThat(marginal.density(0.5))
                .isCloseTo(0.97 * 4 / Math.sqrt(2 * Math.PI), within(4 * marginal.densityError(0.5)));
    }
}

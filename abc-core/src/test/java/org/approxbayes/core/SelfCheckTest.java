package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.JointSample;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Prior;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A result must notice when its estimator is wrong, and keep quiet when it is right. */
class SelfCheckTest {
    private static final List<String> DOUBTS =
            List.of("overconfident", "miscalibrated", "estimators-disagree", "networks-disagree");
    private static final double NOISE = 0.15;

    /** What is wrong with the estimator. */
    enum Fault {
        NONE,
        NARROW,
        SHIFTED,
        MODE_DROPPED,
        /** Each margin is right, but the quantities are made to agree in sign. */
        DEPENDENCE,
        /** Right on every row of the table, and too narrow for the observation alone. */
        AT_THE_OBSERVATION
    }

    /** Each of a and b is its statistic plus noise, with either sign. Far from 0 and the prior's edge, that is the exact posterior. */
    private record Faulty(Fault fault) implements PosteriorEstimator {
        @Override
        public String name() {
            return "faulty";
        }

        @Override
        public Fit fit(TrainingSet table) {
            return observed -> {
                RandomGenerator random = new SplittableRandom(Arrays.hashCode(observed));
                double sd = fault == Fault.NARROW || (fault == Fault.AT_THE_OBSERVATION && observed[0] == 2)
                        ? NOISE / 2
                        : NOISE;
                double[][] points = new double[2][1000];
                for (int i = 0; i < 1000; i++) {
                    int sign = fault == Fault.MODE_DROPPED || random.nextBoolean() ? 1 : -1;
                    points[0][i] = sign * random.nextGaussian(observed[0], sd);
                    points[1][i] =
                            (fault == Fault.DEPENDENCE ? sign * Math.abs(random.nextGaussian()) : random.nextGaussian())
                                            * sd
                                    + observed[1]
                                    + (fault == Fault.SHIFTED ? NOISE : 0);
                }
                return JointSample.of(points, Vectors.filled(1000, 1));
            };
        }
    }

    private static Analysis twoModes(Abc abc, long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        double[] a = Fixtures.draws(4000, () -> random.nextDouble(-4, 4));
        double[] b = Fixtures.draws(4000, () -> random.nextDouble(-2, 2));
        return abc.table(ReferenceTable.builder()
                        .parameter("a", a)
                        .parameter("b", b)
                        .statistic("s", Fixtures.noisy(a, x -> random.nextGaussian(Math.abs(x), NOISE)))
                        .statistic("t", Fixtures.noisy(b, x -> random.nextGaussian(x, NOISE)))
                        .build())
                .observed(Map.of("s", 2, "t", 0))
                .seed(seed);
    }

    private static Posterior with(Fault fault, long seed) {
        return twoModes(
                        Abc.create(
                                binder -> binder.bind(PosteriorEstimator.class).toInstance(new Faulty(fault))),
                        seed)
                .run();
    }

    private static boolean doubted(Posterior posterior) {
        return Fixtures.codes(posterior).stream().anyMatch(DOUBTS::contains);
    }

    @ParameterizedTest
    @CsvSource({
        "NARROW, overconfident",
        "SHIFTED, miscalibrated",
        "MODE_DROPPED, estimators-disagree",
        "AT_THE_OBSERVATION, estimators-disagree"
    })
    void aFaultIsNamedWithWhatToDo(Fault fault, String code) {
        assertThat(with(fault, 1).warnings())
                .filteredOn(warning -> warning.code().equals(code))
                .singleElement()
                .extracting(Warning::message)
                .asString()
                .containsPattern("--recipe auto.* roughly [1-9][0,]+ more");
    }

    @Tag("slow")
    @ParameterizedTest
    @EnumSource(names = {"NONE", "NARROW", "SHIFTED", "MODE_DROPPED", "DEPENDENCE"})
    void aFaultIsFoundNineTimesInTenAndARightAnswerLeftAlone(Fault fault) {
        long warned = LongStream.rangeClosed(1, 10)
                .filter(seed -> doubted(with(fault, seed)))
                .count();
        assertThat(warned).isBetween(fault == Fault.NONE ? 0L : 9L, fault == Fault.NONE ? 1L : 10L);
    }

    @Test
    void aRegressionAcrossACurveIsFoundOutByItsOwnHeldOutRows(@TempDir Path folder) {
        RandomGenerator random = new SplittableRandom(2);
        double[] t = Fixtures.draws(5000, () -> random.nextDouble(0, 3));
        Analysis analysis = Abc.create()
                .table(ReferenceTable.builder()
                        .parameter("t", t)
                        .statistic("s", Fixtures.noisy(t, x -> Math.exp(2 * x + 0.05 * random.nextGaussian())))
                        .build())
                .observed(Map.of("s", 2));
        assertThat(Fixtures.codes(analysis.estimator(Fixtures.FIXED.accept(200)).run()))
                .isEmpty();
        Posterior wide =
                analysis.estimator(Fixtures.FIXED.accept(5000)).out(folder).run();
        assertThat(Fixtures.codes(wide)).contains("miscalibrated");
        assertThat(folder.resolve("report.html"))
                .content()
                .containsSubsequence(
                        "<h1>",
                        "before you use this answer",
                        "miscalibrated",
                        "coverage near the observation",
                        "<h2>The answer");
        Posterior unchecked = analysis.selfCheck(false).run();
        assertThat(Fixtures.codes(unchecked)).doesNotContain("miscalibrated");
        assertThat(unchecked.sample("t")).isEqualTo(wide.sample("t"));
    }

    @Test
    void aStatisticThatIsTheParameterCollapsesThePosterior() {
        double[] t = Fixtures.draws(1000, new SplittableRandom(3)::nextDouble);
        assertThat(Fixtures.codes(Abc.create()
                        .table(ReferenceTable.builder()
                                .parameter("t", t)
                                .statistic("s", Fixtures.noisy(t, x -> 3 * x))
                                .build())
                        .observed(Map.of("s", 1))
                        .estimator(Fixtures.FIXED.accept(100))
                        .run()))
                .contains("collapsed");
    }

    @Test
    void dataThatNoParameterExplainsFailThePredictiveCheckWithoutMoreSimulations() {
        LongAdder calls = new LongAdder();
        Analysis analysis = Abc.create()
                .model(new Fixtures.Toy(Prior.of("mu", Distribution.uniform(0, 10)), List.of("x", "y"), (p, random) -> {
                    calls.increment();
                    return Fixtures.data(random.nextGaussian(p.get("mu"), 0.1), random.nextGaussian(p.get("mu"), 0.3));
                }))
                .simulations(5000)
                .estimator(Fixtures.FIXED.accept(200));
        assertThat(Fixtures.codes(analysis.observed(Map.of("x", 3, "y", 7)).run()))
                .contains("predictive-misfit");
        assertThat(calls.sum()).isEqualTo(5000);
        assertThat(Fixtures.codes(analysis.observed(Map.of("x", 3, "y", 3.4)).run()))
                .isEmpty();
    }

    @Test
    void aCodeAmongTheStatisticsDoesNotSettleTheFit() {
        RandomGenerator random = new SplittableRandom(4);
        double[] t = Fixtures.draws(3000, () -> random.nextDouble(0, 10));
        double[] a = Fixtures.noisy(t, x -> random.nextGaussian(x, 0.5));
        a[5] = 1e30;
        a[6] = -99999;
        a[7] = 1e12;
        for (Estimator estimator : List.of(
                Estimator.auto().adjust("linear").heteroscedastic(true),
                Fixtures.FIXED.accept(3000).kernel("uniform"))) {
            Marginal found = Abc.create()
                    .table(ReferenceTable.builder()
                            .parameter("t", t)
                            .statistic("a", a)
                            .build())
                    .observed(Map.of("a", 4))
                    .estimator(estimator)
                    .selfCheck(false)
                    .run()
                    .marginal("t");
            // The exact posterior is N(4, 0.5). Four standard errors of 200 rows, the least that a recipe takes here.
            assertThat(found.mean()).isCloseTo(4, within(0.15));
            assertThat(found.sd()).isCloseTo(0.5, within(0.1));
        }
    }
}

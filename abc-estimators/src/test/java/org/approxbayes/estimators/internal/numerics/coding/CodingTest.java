package org.approxbayes.estimators.internal.numerics.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Support;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Atoms;
import org.approxbayes.tables.internal.table.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CodingTest {
    private static final int ROWS = 4000;

    private static double[] column(String kind, RandomGenerator random) {
        return DoubleStream.generate(() -> switch (kind) {
                    case "uniform" -> random.nextDouble();
                    case "normal" -> 1e6 + random.nextGaussian();
                    case "log" -> Math.exp(14 * random.nextDouble());
                    case "humps" -> random.nextGaussian() + (random.nextBoolean() ? 20 : 0);
                    case "counts" -> Math.floor(3 * random.nextExponential());
                    case "large counts" -> random.nextInt(1_000_000);
                    case "tens" -> 10 * random.nextInt(60);
                    case "grid" -> 0.1 * random.nextInt(12);
                    case "spike" -> random.nextDouble() < 0.3 ? 0 : random.nextGaussian();
                    default -> Math.min(1, random.nextGaussian());
                })
                .limit(ROWS)
                .toArray();
    }

    /** The Kolmogorov-Smirnov bound is passed once in a thousand times, and the broken line may stray by 1.36 more. */
    @ParameterizedTest
    @ValueSource(
            strings = {"uniform", "normal", "log", "humps", "counts", "large counts", "tens", "grid", "spike", "capped"
            })
    void normalScoresAreNormalAndComeBack(String kind) {
        RandomGenerator random = new SplittableRandom(1);
        double[] column = column(kind, random);
        NormalScores coding = new NormalScores(column, Target.bare("x", column).support(), Atoms.of(column));
        double[] scores = Vectors.map(column, x -> coding.score(x, random));
        for (int i = 0; i < ROWS; i++) {
            double value = column[i];
            boolean repeated = Arrays.stream(column).filter(x -> x == value).count() > 20 || kind.endsWith("counts");
            assertThat(coding.value(scores[i])).isCloseTo(value, within(repeated ? 0 : 1e-3 * Vectors.sd(column)));
        }
        Arrays.sort(scores);
        assertThat(IntStream.range(0, ROWS)
                        .mapToDouble(i -> Math.abs(StandardNormal.cdf(scores[i]) - (i + 0.5) / ROWS))
                        .max()
                        .orElseThrow())
                .isLessThan((1.95 + 1.36) / Math.sqrt(ROWS));
        assertThat(coding.atoms())
                .isEqualTo(List.of("tens", "grid", "spike", "capped").contains(kind));
    }

    @Test
    void aPointMassKeepsItsShareAndAGridGetsNoOtherValue() {
        RandomGenerator random = new SplittableRandom(2);
        double[] spike = column("spike", random);
        assertThat(Math.exp(new NormalScores(spike, Support.REAL, Atoms.NONE).logMass(0)))
                .isCloseTo(Vectors.mean(Vectors.map(spike, x -> x == 0 ? 1 : 0)), within(1e-3));
        double[] tens = column("tens", random);
        NormalScores coding = new NormalScores(tens, Support.REAL, Atoms.NONE);
        assertThat(DoubleStream.generate(() -> coding.value(3 * random.nextGaussian()))
                        .limit(2000))
                .allMatch(x -> x % 10 == 0 && x >= 0 && x < 600);
    }

    @Test
    void aWarpIsStraightUnlessTheColumnIsSkewedOrHeavyTailed() {
        RandomGenerator random = new SplittableRandom(3);
        double[] ones = Vectors.filled(ROWS, 1);
        for (String kind : List.of("uniform", "normal")) {
            assertThat(Warp.fit(column(kind, random), ones).width()).as(kind).isInfinite();
        }
        double[] z = DoubleStream.generate(random::nextGaussian).limit(ROWS).toArray();
        double[] skewed = Vectors.map(z, x -> Math.exp(2 * x));
        assertThat(Vectors.sd(Vectors.minus(Vectors.map(skewed, Warp.fit(skewed, ones)), z)))
                .isLessThan(0.15);
        double[] heavy = Vectors.map(z, x -> Math.sinh(3 * x));
        // A share of 0.15 left unexplained is a distance of 0.4.
        assertThat(Vectors.sd(Vectors.minus(Vectors.map(heavy, Warp.fit(heavy, ones)), z)))
                .isLessThan(0.4);
        double[] mild = Vectors.map(z, x -> x * (1 + 3 * random.nextDouble()));
        assertThat(Warp.fit(mild, ones).width()).isInfinite();
        assertThat(Warp.fit(z, ones).applyAsDouble(Double.MAX_VALUE)).isBetween(5.0, 100.0);
    }

    /** Each idle column is kept one time in 100, so over three of 40 would be kept once in 1,400 times. */
    @Test
    void onlyColumnsThatDependOnNothingAreIdle() {
        RandomGenerator random = new SplittableRandom(4);
        double[] anchor = column("uniform", random);
        double[] noise = column("uniform", random);
        double[][] columns = Stream.concat(
                        Stream.of(
                                Vectors.map(anchor, x -> (1 + x) * random.nextGaussian()),
                                Vectors.map(anchor, x -> random.nextDouble() < 0.04 * x * x ? 1 : 0),
                                Vectors.minus(anchor, noise),
                                noise),
                        IntStream.range(0, 40).mapToObj(j -> column(j % 2 == 0 ? "counts" : "log", random)))
                .toArray(double[][]::new);
        assertThat(Dependence.connected(new double[][] {anchor}, columns, new Workers(2)))
                .startsWith(0, 1, 2, 3)
                .hasSizeLessThan(8);
    }
}

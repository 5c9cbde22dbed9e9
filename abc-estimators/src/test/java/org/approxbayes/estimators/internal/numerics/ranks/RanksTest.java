package org.approxbayes.estimators.internal.numerics.ranks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.approxbayes.estimators.internal.numerics.coding.StandardNormal;
import org.approxbayes.results.internal.SelfCheck;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Test;

class RanksTest {
    /** The truth is standard normal. The posterior claims the given SD, and is known only at a few points drawn three times too wide. */
    private static HeldOutRanks byContrasts(double claimed, int rows, long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        List<Trial> trials = IntStream.range(0, rows)
                .mapToObj(row -> {
                    double[] points = IntStream.range(0, 8)
                            .mapToDouble(k -> (k == 0 ? 1 : 3) * random.nextGaussian())
                            .toArray();
                    return new Trial(
                            new double[][] {points},
                            Vectors.map(points, x -> Math.exp(x * x / 18 - x * x / (2 * claimed * claimed))));
                })
                .toList();
        return HeldOutRanks.of(trials, Vectors.filled(rows, 1), List.of("x"), new int[] {0}, null, random);
    }

    @Test
    void ranksAreUniformHoweverFewThePoints() {
        double[] shares = byContrasts(1, 40_000, 1).all().get(0).coverage().shares();
        for (int k = 0; k < shares.length; k++) {
            // Four standard errors.
            assertThat(shares[k]).isCloseTo(SelfCheck.LEVELS.get(k), within(0.01));
        }
    }

    @Test
    void aRightPosteriorIsSeldomBlamedAndANarrowOneAlways() {
        // At most 0.5% are expected; 5 of 300 would occur once in 50 seeds at that rate.
        assertThat(LongStream.range(0, 300)
                        .filter(seed -> byContrasts(1, 100, seed).fault().isPresent())
                        .count())
                .isLessThan(5);
        assertThat(LongStream.range(0, 20)
                        .filter(seed -> byContrasts(0.4, 400, seed).fault().isPresent())
                        .count())
                .isEqualTo(20);
    }

    @Test
    void heavyRowsInTheTailsRaiseNoFalseAlarm() {
        long alarms = LongStream.range(0, 300)
                .filter(seed -> {
                    RandomGenerator random = new SplittableRandom(seed);
                    // Rows are drawn narrower than the posterior, as a sequential sampler's are, and weighted back.
                    double[] truths = IntStream.range(0, 200)
                            .mapToDouble(i -> 0.8 * random.nextGaussian())
                            .toArray();
                    return new HeldOutRanks(List.of(new Ranks(
                                    "x",
                                    Vectors.map(truths, StandardNormal::cdf),
                                    Vectors.map(truths, x -> Math.exp(x * x / 1.28 - x * x / 2)))))
                            .fault()
                            .isPresent();
                })
                .count();
        assertThat(alarms).isLessThan(5);
    }
}

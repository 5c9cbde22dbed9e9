package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.Model;
import org.approxbayes.api.Prior;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class ScoreRecipeTest {
    private static Marginal infer(Model<double[]> model, int rows, Map<String, Double> observed, long seed) {
        return Abc.create()
                .model(model)
                .simulations(rows)
                .seed(seed)
                .estimator(Fixtures.SCORE)
                .observed(observed)
                .run()
                .marginal("a");
    }

    /** The choice is a statistical test with a few percent of false alarms; 3 of 10 would have probability 0.01 at 5%. */
    @Test
    void takesTheWholeTableWhenTheModelIsLinearAndGaussian() {
        Model<double[]> linear = new Fixtures.Toy(
                Prior.of("a", Distribution.normal(0, 1)).and("b", Distribution.normal(0, 1)),
                List.of("x", "y", "z"),
                (p, random) -> Fixtures.data(
                        p.get("a") + random.nextGaussian(), p.get("b") + random.nextGaussian(), random.nextGaussian()));
        List<Marginal> runs = LongStream.rangeClosed(1, 10)
                .mapToObj(seed -> infer(linear, 5000, Map.of("x", 1.0, "y", -1.0, "z", 0.0), seed))
                .filter(m -> m.accepted() == 5000)
                .toList();
        assertThat(runs).hasSizeGreaterThan(7).allSatisfy(m -> {
            assertThat(m.mean()).isCloseTo(0.5, within(4 * Math.sqrt(0.5 * 2 / 5000)));
            assertThat(m.sd()).isCloseTo(Math.sqrt(0.5), withinPercentage(400 / Math.sqrt(2 * 4500)));
        });
    }

    @Test
    void neverAdjustsAcrossTwoModes() {
        Model<double[]> folded = new Fixtures.Toy(
                Prior.of("a", Distribution.uniform(-2, 3)),
                List.of("x"),
                (p, random) -> Fixtures.data(Math.pow(p.get("a"), 2) + 0.2 * random.nextGaussian()));
        Posterior posterior = Abc.create()
                .model(folded)
                .observed(Map.of("x", 2.25))
                .estimator(Fixtures.SCORE)
                .run();
        Marginal a = posterior.marginal("a");
        assertThat(Fixtures.json(posterior, "a").get("reason").getAsString())
                .contains("2 modes", "nothing is adjusted across them");
        // Each mode is close to a normal of SD 0.2 / 3 at 1.5 or -1.5.
        assertThat(a.cdf(1) - a.cdf(-1)).isZero();
        assertThat(a.cdf(0)).isCloseTo(0.5, within(4 * 0.5 / Math.sqrt(a.effectiveSampleSize())));
        assertThat(Vectors.sd(Vectors.map(a.values(), Math::abs), a.weights()))
                .isCloseTo(0.2 / 3, withinPercentage(25));
        assertThat(Arrays.stream(posterior.draws(5000))).noneMatch(draw -> Math.abs(draw[0]) < 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {120, 400})
    void isSoundWithVeryManyStatisticsOfWhichFourInform(int count) {
        List<String> names = IntStream.range(0, count).mapToObj(j -> "s" + j).toList();
        Model<double[]> wide = new Fixtures.Toy(
                Prior.of("a", Distribution.normal(0, 1)),
                names,
                (p, random) -> Fixtures.data(IntStream.range(0, count)
                        .mapToDouble(j -> (j % (count / 4) == 7 ? p.get("a") : 0) + random.nextGaussian())
                        .toArray()));
        RandomGenerator random = new SplittableRandom(1);
        Map<String, Double> observed = IntStream.range(0, count)
                .boxed()
                .collect(Collectors.toMap(names::get, j -> j % (count / 4) == 7 ? 1 : random.nextGaussian()));
        Marginal a = infer(wide, 6000, observed, 1);
        // The exact posterior is N(0.8, 0.2); fitting 120 slopes moves the mean by about sqrt(0.2 * 120 / 6000).
        assertThat(a.mean()).isCloseTo(0.8, within(4 * 0.063));
        assertThat(a.sd()).isCloseTo(Math.sqrt(0.2), withinPercentage(10));
    }

    @Test
    void drawsFillInAThinRingWithoutBlurringIt() {
        Model<double[]> ring = new Fixtures.Toy(
                Prior.of("a", Distribution.uniform(-2, 2)).and("b", Distribution.uniform(-2, 2)),
                List.of("r"),
                (p, random) -> Fixtures.data(Math.hypot(p.get("a"), p.get("b"))));
        Posterior posterior = Abc.create()
                .model(ring)
                .simulations(50_000)
                .observed(Map.of("r", 1))
                .estimator(Fixtures.FIXED.adjust("none").accept(1000))
                .run();
        double thickness = Vectors.sd(
                IntStream.range(0, 1000)
                        .mapToDouble(i ->
                                Math.hypot(posterior.sample("a")[i], posterior.sample("b")[i]))
                        .toArray(),
                posterior.weights());
        double[] radii = Arrays.stream(posterior.draws(5000))
                .mapToDouble(draw -> Math.hypot(draw[0], draw[1]))
                .toArray();
        assertThat(Arrays.stream(radii).distinct().count()).isEqualTo(5000);
        // A rule-of-thumb kernel would make the ring twenty times as thick.
        assertThat(Vectors.sd(radii)).isLessThan(1.3 * thickness);
    }
}

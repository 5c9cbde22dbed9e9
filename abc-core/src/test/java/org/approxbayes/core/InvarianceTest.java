package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonParser;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.approxbayes.api.Support;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.ModelChoice;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.estimators.internal.numerics.window.Scale;
import org.approxbayes.support.internal.Vectors;

/** What must not change a posterior, on random tables with a continuous, a skewed and a tied statistic. */
class InvarianceTest {
    private static final List<Estimator> ESTIMATORS = List.of(
            Estimator.paper().accept(120),
            Fixtures.FIXED.accept(120).scale("sd").heteroscedastic(true),
            Fixtures.SCORE,
            Estimator.auto());
    private static final int ROWS = 600;

    private static double[][] columns(long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        double[] p = Fixtures.draws(ROWS, random::nextDouble);
        double[] rate = Fixtures.draws(ROWS, random::nextExponential);
        return new double[][] {
            p,
            rate,
            Fixtures.noisy(p, x -> x + 0.2 * random.nextGaussian()),
            Fixtures.noisy(rate, x -> x * Math.exp(0.3 * random.nextGaussian())),
            Fixtures.noisy(p, x -> Math.floor(4 * x + 2 * random.nextDouble()))
        };
    }

    private static Posterior infer(double[][] columns, int[] order, double unit, int estimator) {
        ReferenceTable.Builder table = ReferenceTable.builder()
                .parameter("p", Support.between(0, 1), columns[0])
                .parameter("rate", Support.POSITIVE, columns[1]);
        double[] values = {0.8, 1.5 * unit, 4 * unit};
        Map<String, Double> observed = new LinkedHashMap<>();
        for (int j : order) {
            table.statistic("s" + j, Vectors.shifted(columns[2 + j], 0, j == 0 ? 1 : unit));
            observed.put("s" + j, values[j]);
        }
        return Abc.create()
                .table(table.build())
                .observed(observed)
                .estimator(ESTIMATORS.get(estimator))
                .selfCheck(false)
                .run();
    }

    private static double[] summary(Posterior posterior) {
        return posterior.quantities().stream()
                .map(posterior::marginal)
                .flatMapToDouble(m -> DoubleStream.of(
                        m.mean(),
                        m.sd(),
                        m.quantile(0.025),
                        m.quantile(0.975),
                        m.accepted(),
                        Vectors.mean(
                                Vectors.times(posterior.sample("p"), posterior.sample("rate")), posterior.weights())))
                .toArray();
    }

    @Property(seed = "1", tries = 16)
    void rowOrderColumnOrderAndUnitsChangeNothing(
            @ForAll long seed,
            @ForAll @IntRange(min = -9, max = 9) int exponent,
            @ForAll @IntRange(max = 3) int estimator) {
        double[][] columns = columns(seed);
        RandomGenerator random = new SplittableRandom(seed + 1);
        double[] expected = summary(infer(columns, Vectors.range(3), 1, estimator));
        assertThat(summary(infer(
                        Vectors.gather(columns, Vectors.shuffled(Vectors.range(ROWS), random)),
                        Vectors.range(3),
                        1,
                        estimator)))
                .containsExactly(expected, within(1e-8));
        assertThat(summary(infer(columns, Vectors.shuffled(Vectors.range(3), random), 1, estimator)))
                .containsExactly(expected);
        double[] rescaled = summary(infer(columns, Vectors.range(3), 0.3 * Math.pow(10, exponent), estimator));
        if (estimator < 3) {
            assertThat(rescaled).containsExactly(expected, within(1e-7));
            return;
        }
        // Training takes another path after any rounding, so means agree only as two fits to some dozens of near rows
        // do.
        for (int mean : new int[] {0, 6}) {
            assertThat(rescaled[mean]).isCloseTo(expected[mean], within(0.5 * expected[mean + 1]));
        }
    }

    /** With a point mass and a grid, whose rows only the statistics tell apart. */
    @Property(seed = "6", tries = 6)
    void withAtomsAndIdleColumnsTooAnAnswerMovesOnlyWithinItsError(@ForAll long seed, @ForAll boolean learned) {
        RandomGenerator random = new SplittableRandom(seed);
        double[] spike = Fixtures.draws(3000, () -> random.nextBoolean() ? 0 : random.nextDouble());
        double[] grid = Fixtures.draws(3000, () -> 0.25 * random.nextInt(5));
        double[][] columns = {
            spike,
            grid,
            Fixtures.noisy(spike, x -> random.nextGaussian(x, 0.3)),
            Fixtures.noisy(grid, x -> random.nextGaussian(x, 0.3))
        };
        Function<ReferenceTable.Builder, Analysis> open = table -> Abc.create()
                .table(table.build())
                .estimator(learned ? Estimator.auto() : Fixtures.SCORE)
                .selfCheck(false);
        Posterior plain = open.apply(ReferenceTable.builder()
                        .parameter("a", spike)
                        .parameter("b", grid)
                        .statistic("s", columns[2])
                        .statistic("t", columns[3]))
                .observed(Map.of("s", 0.4, "t", 0.4))
                .run();
        double[][] mixed = Vectors.gather(columns, Vectors.shuffled(Vectors.range(3000), random));
        Posterior changed = open.apply(ReferenceTable.builder()
                        .parameter("b", Vectors.shifted(mixed[1], 0, 1000))
                        .parameter("a", mixed[0])
                        .statistic("idle", Fixtures.draws(3000, random::nextExponential))
                        .statistic("t", Vectors.shifted(mixed[3], -273, 1))
                        .statistic("s", Vectors.shifted(mixed[2], 0, 1e-6))
                        .statistic("other", Fixtures.draws(3000, () -> random.nextInt(4))))
                .observed(Map.of("s", 0.4e-6, "t", 273.4, "idle", 1, "other", 2))
                .run();
        for (String name : List.of("a", "b")) {
            Marginal before = plain.marginal(name);
            Marginal after = changed.marginal(name);
            // Four standard errors of the difference. Each fit rests on at most the 400 rows that lie within the noise
            // of the observation.
            double error = before.sd()
                    * Math.sqrt(1 / Math.min(400, before.effectiveSampleSize())
                            + 1 / Math.min(400, after.effectiveSampleSize()));
            assertThat(after.mean() / (name.equals("b") ? 1000 : 1)).isCloseTo(before.mean(), within(4 * error));
        }
    }

    @Property(seed = "7", tries = 4)
    void norDoAModelsProbabilities(@ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        double[] s = IntStream.range(0, 2000)
                .mapToDouble(i -> random.nextGaussian(i % 2, 1))
                .toArray();
        BiFunction<int[], Double, ReferenceTable.Builder> table = (order, unit) -> ReferenceTable.builder()
                .models(Arrays.stream(order).mapToObj(i -> "m" + i % 2).toList())
                .statistic("s", Vectors.shifted(Vectors.gather(s, order), 0, unit));
        ModelChoice plain = Abc.create()
                .table(table.apply(Vectors.range(2000), 1.0).build())
                .observed(Map.of("s", 1))
                .choose();
        ModelChoice changed = Abc.create()
                .table(table.apply(Vectors.shuffled(Vectors.range(2000), random), 1e5)
                        .statistic("idle", Fixtures.draws(2000, random::nextGaussian))
                        .build())
                .observed(Map.of("s", 1e5, "idle", 0.5))
                .choose();
        ToDoubleFunction<ModelChoice> error = choice -> JsonParser.parseString(choice.toJson())
                .getAsJsonObject()
                .getAsJsonObject("models")
                .getAsJsonObject("m1")
                .get("probability_error")
                .getAsDouble();
        assertThat(changed.probability("m1"))
                .isCloseTo(
                        plain.probability("m1"),
                        within(4 * Math.hypot(error.applyAsDouble(plain), error.applyAsDouble(changed))));
    }

    @Property(seed = "2", tries = 16)
    void weightsAreFiniteAndValuesStayInTheSupportEvenWithAnOutlier(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 4) int column, @ForAll boolean paper) {
        double[][] columns = columns(seed);
        columns[column][0] = 1e9;
        Posterior posterior = infer(columns, Vectors.range(3), 1, paper ? 0 : 3);
        assertThat(Arrays.stream(posterior.weights())).allMatch(w -> w >= 0 && w <= 1);
        assertThat(Arrays.stream(posterior.sample("p"))).allMatch(p -> p >= 0 && p <= 1);
        assertThat(Arrays.stream(posterior.sample("rate"))).allMatch(rate -> rate >= 0);
        assertThat(Arrays.stream(posterior.draws(200))).allMatch(draw -> draw[0] >= 0 && draw[0] <= 1 && draw[1] >= 0);
        // The prior SD of the rate is 1, and its statistic alone would leave about 0.4.
        assertThat(posterior.marginal("rate").sd()).isLessThan(0.7);
    }

    @Property(seed = "3", tries = 30)
    void oneOutlierMovesTheScaleLittleAlsoWhereTheMadIsZero(@ForAll long seed, @ForAll boolean mostlyZero) {
        RandomGenerator random = new SplittableRandom(seed);
        double[] column =
                Fixtures.draws(2000, () -> mostlyZero && random.nextDouble() < 0.8 ? 0 : random.nextGaussian());
        assertThat(Scale.MAD.of(DoubleStream.concat(Arrays.stream(column), DoubleStream.of(1e9))
                        .toArray()))
                .isCloseTo(Scale.MAD.of(column), withinPercentage(1));
    }

    @Property(seed = "5", tries = 20)
    void theBracketedMadIsThatOfASort(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 100_000) int levels, @ForAll boolean ascending) {
        RandomGenerator random = new SplittableRandom(seed);
        double[] values = Fixtures.draws(20_000 + random.nextInt(2), () -> Math.rint(levels * random.nextGaussian()));
        if (ascending) {
            Arrays.sort(values);
        }
        ToDoubleFunction<DoubleStream> median = stream -> {
            double[] sorted = stream.sorted().toArray();
            return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
        };
        double centre = median.applyAsDouble(Arrays.stream(values));
        assertThat(Scale.MAD.of(values))
                .isEqualTo(1.4826 * median.applyAsDouble(Arrays.stream(values).map(x -> Math.abs(x - centre))));
    }

    @Property(seed = "4", tries = 100)
    void orderSortsAndKeepsTiesInPlace(@ForAll long seed, @ForAll @IntRange(max = 300) int length) {
        double[] values =
                new SplittableRandom(seed).ints(length, 0, 20).asDoubleStream().toArray();
        assertThat(Vectors.order(values))
                .containsExactly(IntStream.range(0, length)
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> values[i]))
                        .mapToInt(i -> i)
                        .toArray());
    }
}

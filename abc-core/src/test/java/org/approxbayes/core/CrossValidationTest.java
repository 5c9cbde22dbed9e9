package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.approxbayes.api.Basis;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.estimators.internal.method.paper.PlainCrossValidation;
import org.approxbayes.estimators.internal.numerics.algebra.Matrices;
import org.approxbayes.estimators.internal.numerics.window.KdTree;
import org.approxbayes.estimators.internal.numerics.window.Kernels;
import org.approxbayes.estimators.internal.numerics.window.Scale;
import org.approxbayes.estimators.internal.numerics.window.Window;
import org.approxbayes.support.internal.Vectors;

class CrossValidationTest {
    private static double[] reported(ReferenceTable table, String rows) {
        Posterior posterior = Abc.create()
                .table(table)
                .observed(Map.of("a", 0.1, "b", 0.2))
                .estimator(Fixtures.FIXED.adjust("auto").accept(60).with("cv", rows))
                .run();
        return Fixtures.json(posterior, "theta").getAsJsonArray("cross_validation").asList().stream()
                .mapToDouble(row -> row.getAsJsonObject().get("value").getAsDouble())
                .toArray();
    }

    @Property(seed = "1", tries = 8)
    void everyFastCriterionEqualsABruteForceRefit(@ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        double[] a = Fixtures.draws(700, random::nextGaussian);
        double[] b = Fixtures.draws(700, random::nextExponential);
        double[] theta = IntStream.range(0, a.length)
                .mapToDouble(i -> Math.sin(a[i]) * b[i] + 0.3 * random.nextGaussian())
                .toArray();
        ReferenceTable table = ReferenceTable.builder()
                .parameter("theta", theta)
                .statistic("a", a)
                .statistic("b", b)
                .build();
        double[][] x = {Vectors.shifted(a, 0.1, 1 / Scale.MAD.of(a)), Vectors.shifted(b, 0.2, 1 / Scale.MAD.of(b))};
        Posterior window = Abc.create()
                .table(table)
                .observed(Map.of("a", 0.1, "b", 0.2))
                .estimator(Fixtures.FIXED.accept(60))
                .run();
        int[] accepted = Arrays.stream(window.rows()).map(row -> row - 1).toArray();

        assertThat(reported(table, "all"))
                .containsExactly(PlainCrossValidation.errors(x, theta, 60, Vectors.range(a.length)), within(1e-8));
        assertThat(reported(table, "near"))
                .containsExactly(PlainCrossValidation.errors(x, theta, 60, accepted), within(1e-8));

        double[] inWindow = new double[3];
        for (int degree = 0; degree < 3; degree++) {
            for (int i = 0; i < accepted.length; i++) {
                int out = accepted[i];
                double[] weights = window.weights();
                weights[i] = 0;
                double[][] centred = Arrays.stream(x)
                        .map(column -> Vectors.shifted(Vectors.gather(column, accepted), column[out], 1))
                        .toArray(double[][]::new);
                double error = Matrices.interceptByQr(
                                Basis.polynomial(degree).terms(centred), Vectors.gather(theta, accepted), weights)
                        - theta[out];
                inWindow[degree] += Vectors.shares(window.weights())[i] * error * error;
            }
        }
        assertThat(reported(table, "window")).containsExactly(inWindow, within(1e-9));
    }

    @Property(seed = "2", tries = 20)
    void theTreeAndTheProbesFindTheWindowsOfASortAlsoWithTies(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 200) int count,
            @ForAll @IntRange(min = 2, max = 400) int levels) {
        RandomGenerator random = new SplittableRandom(seed);
        double[][] x = {
            Fixtures.draws(20_000, () -> random.nextInt(levels)), Fixtures.draws(20_000, () -> random.nextInt(levels))
        };
        KdTree tree = new KdTree(x);
        KdTree.Search search = tree.search();
        for (int slot = 0; slot < 20_000; slot += 2500) {
            int point = tree.points()[slot];
            double[] squares = IntStream.range(0, 20_000)
                    .mapToDouble(i -> i == point
                            ? Double.POSITIVE_INFINITY
                            : Math.pow(x[0][i] - x[0][point], 2) + Math.pow(x[1][i] - x[1][point], 2))
                    .toArray();
            double edge = Arrays.stream(squares).sorted().toArray()[count - 1];
            int[] expected = Vectors.where(squares.length, i -> squares[i] <= edge);
            assertThat(Window.nearest(squares, count, Kernels.UNIFORM, i -> 1).rows())
                    .isEqualTo(expected);
            assertThat(Arrays.stream(search.around(slot, count, Kernels.UNIFORM, i -> 1)
                                    .rows())
                            .sorted()
                            .toArray())
                    .isEqualTo(expected);
        }
    }
}

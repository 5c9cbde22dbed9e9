package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class OutsideTest {
    private static boolean warns(ReferenceTable table, double... observed) {
        Map<String, Double> values = new HashMap<>();
        IntStream.range(0, observed.length).forEach(j -> values.put("s" + j, observed[j]));
        return Fixtures.codes(Abc.create()
                        .table(table)
                        .observed(values)
                        .estimator(Fixtures.FIXED.accept(100).adjust("none"))
                        .run())
                .contains("observed-outside-simulations");
    }

    private static ReferenceTable cloud(Supplier<double[]> point) {
        double[][] columns =
                Vectors.transpose(Stream.generate(point).limit(5000).toArray(double[][]::new));
        ReferenceTable.Builder table = ReferenceTable.builder().parameter("theta", columns[0]);
        IntStream.range(0, columns.length).forEach(j -> table.statistic("s" + j, columns[j]));
        return table.build();
    }

    private final RandomGenerator random = new SplittableRandom(1);

    @Test
    void warnsOffARidgeInAHoleAndInAGapThoughEachStatisticIsInRange() {
        ReferenceTable ridge = cloud(() -> {
            double x = random.nextGaussian();
            return new double[] {x, x + 0.05 * random.nextGaussian()};
        });
        assertThat(warns(ridge, 0.25, -0.25)).isTrue();
        assertThat(warns(ridge, 0.25, 0.28)).isFalse();
        assertThat(warns(ridge, 9, 9)).isTrue();
        ReferenceTable ring = cloud(() -> {
            double angle = random.nextDouble(2 * Math.PI);
            return new double[] {
                Math.cos(angle) + 0.05 * random.nextGaussian(), Math.sin(angle) + 0.05 * random.nextGaussian()
            };
        });
        assertThat(warns(ring, 0, 0)).isTrue();
        assertThat(warns(ring, 0, 1)).isFalse();
        assertThat(warns(cloud(() -> new double[] {random.nextGaussian() + (random.nextBoolean() ? 8 : -8)}), 0))
                .isTrue();
    }

    /** The rate should be under 1%; at that rate, 5 or more alarms in 100 have probability 0.003. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 12})
    void rarelyWarnsOfDrawsFromTheModelEvenWithHeavyTailsAndCounts(int dimension) {
        Supplier<double[]> model = () -> {
            double scale = Math.exp(random.nextGaussian());
            return IntStream.range(0, dimension)
                    .mapToDouble(j -> j % 3 == 1
                            ? Math.floor(3 * scale * random.nextExponential())
                            : scale * random.nextGaussian())
                    .toArray();
        };
        ReferenceTable table = cloud(model);
        assertThat(Stream.generate(model)
                        .limit(100)
                        .filter(point -> warns(table, point))
                        .count())
                .isLessThan(5);
    }
}

package org.approxbayes.estimators.internal.excerpt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.approxbayes.estimators.internal.numerics.window.Scale;
import org.approxbayes.estimators.internal.numerics.window.Transformations;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.cluster.Packed;
import org.approxbayes.tables.internal.scan.Chunk;
import org.approxbayes.tables.internal.scan.Feature;
import org.approxbayes.tables.internal.scan.Gatherer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The scale that passes find is the one that the column gives in memory, however the sample misleads. */
class WholeScaleTest {
    private static final int ROWS = 30_001;
    private static final int CHUNK = 1000;

    private static double value(String shape, RandomGenerator random) {
        double z = random.nextGaussian();
        return switch (shape) {
            case "normal" -> z;
            case "offset" -> 1e9 + 1e-3 * z;
            case "wide" -> Math.signum(z) * Math.exp(100 * random.nextGaussian());
            case "counts" -> Math.rint(3 * z);
            case "two" -> z > 0 ? 1 : 0;
            case "mostly zero" -> z < 1 ? 0 : Math.rint(z * z * z);
            case "mostly zero, with codes" -> z < 1 ? -0.0 : z < 3 ? z : 1e30;
            case "nearly constant" -> z < 3.5 ? 7 : z;
            case "huge" -> 1e300 * z;
            default -> 7;
        };
    }

    private static Chunk chunk(double[] column, int from) {
        return new Chunk(
                new double[][] {Arrays.copyOfRange(column, from, Math.min(column.length, from + CHUNK))},
                new Chunk.Source(from, null, null, null, List.of()),
                null,
                name -> new Transformations.Log());
    }

    /** Every other chunk goes through a copy, as on a cluster. */
    private static double inPasses(double[] column, Feature feature, Scale kind, int bins, int values) {
        WholeScale scale = new WholeScale(List.of(), feature, kind, new OrderStatistics.Allowance(bins, values));
        for (int pass = 0; ; pass++) {
            assertThat(pass).as("passes").isLessThan(30);
            List<Gatherer> gatherers = scale.next(chunk(column, 0)::values);
            if (gatherers.isEmpty()) {
                break;
            }
            for (Gatherer gatherer : gatherers) {
                Gatherer copy = Packed.open(Packed.of(gatherer.blank()), Gatherer.class);
                for (int from = 0; from < column.length; from += CHUNK) {
                    (from / CHUNK % 2 == 0 ? gatherer : copy).add(chunk(column, from));
                }
                gatherer.merge(copy);
            }
            scale.absorb();
        }
        Map<List<String>, Double> known = new HashMap<>();
        scale.report(known);
        return known.get(List.of());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "normal",
                "offset",
                "wide",
                "counts",
                "two",
                "mostly zero",
                "mostly zero, with codes",
                "nearly constant",
                "huge",
                "constant"
            })
    void everyShapeInAnyOrder(String shape) {
        RandomGenerator random = new SplittableRandom(1);
        for (int trial = 0; trial < 8; trial++) {
            double[] column = DoubleStream.generate(() -> value(shape, random))
                    .limit(ROWS - trial)
                    .toArray();
            if (trial >= 4) {
                Arrays.sort(column);
            }
            int bins = trial % 4 < 2 ? 16 : 1024;
            int values = trial % 4 < 2 ? 20 : 5000;
            double mad = Scale.MAD.of(column);
            boolean bySd = shape.startsWith("mostly") || shape.startsWith("nearly") || shape.equals("two");
            // An SD is a sum, whose rounding depends on the order of its terms. With the offset, each term is rounded
            // to 1e-4 SD.
            assertThat(inPasses(column, new Feature(0, ""), Scale.MAD, bins, values))
                    .isCloseTo(mad, within(bySd ? 1e-11 * mad : 0));
            double sd = Scale.SD.of(column);
            assertThat(inPasses(column, new Feature(0, ""), Scale.SD, bins, values))
                    .isCloseTo(sd, within((shape.equals("offset") ? 1e-3 : 1e-11) * sd));
        }
    }

    @Test
    void infiniteValuesDoNotCountAndUndefinedOnesRuleATransformationOut() {
        RandomGenerator random = new SplittableRandom(1);
        double[] column = DoubleStream.generate(() -> random.nextInt(5) * random.nextExponential())
                .limit(ROWS)
                .toArray();
        Feature log = new Feature(0, "log");
        assertThat(inPasses(column, log, Scale.MAD, 64, 100)).isEqualTo(Scale.MAD.of(Vectors.map(column, Math::log)));
        column[ROWS - 1] = -1;
        assertThat(inPasses(column, log, Scale.MAD, 64, 100)).isNaN();
        assertThat(inPasses(column, log, Scale.SD, 64, 100)).isNaN();
    }
}

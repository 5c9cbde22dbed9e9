package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Small tables in which a is uniform and s and t measure it, and a check that two commands give one posterior. */
final class Twins {
    static final String FIXED = "--accept 100 --adjust linear --transform none --self-check off --json";

    /** {@code [row]} of a, s and t. Floats hold them exactly. */
    static final double[][] ROWS = rows();

    private Twins() {}

    private static double[][] rows() {
        RandomGenerator random = new SplittableRandom(1);
        return Stream.generate(() -> random.nextDouble(10))
                .limit(300)
                .map(a -> DoubleStream.of(a, random.nextGaussian(a, 0.5), random.nextGaussian(2 * a, 2))
                        .map(x -> (float) x)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** {@code line} is a format of a, s, t and the row's number. */
    static Path text(Path file, String header, String line) throws IOException {
        return text(file, header, i -> String.format(Locale.ROOT, line, ROWS[i][0], ROWS[i][1], ROWS[i][2], i + 1));
    }

    static Path text(Path file, String header, IntFunction<String> line) throws IOException {
        Files.createDirectories(file.getParent());
        return Files.writeString(
                file, IntStream.range(0, ROWS.length).mapToObj(line).collect(Collectors.joining("\n", header, "\n")));
    }

    static Ran clean(Path folder) throws IOException {
        return Ran.abc(
                "infer",
                text(folder.resolve("clean.csv"), "a,s,t\n", "%s,%s,%s"),
                "--params a --observed s=4,t=8",
                FIXED);
    }

    /** In each quantity's mean, SD and quantiles, whatever its name, and in the warnings. */
    static void assertSame(Ran found, Ran expected) {
        assertThat(figures(found)).isNotEmpty().isEqualTo(figures(expected));
        assertThat(found.warnings()).isEqualTo(expected.warnings());
    }

    private static List<String> figures(Ran ran) {
        return ran.json("parameters").getAsJsonObject().asMap().values().stream()
                .map(JsonElement::getAsJsonObject)
                .map(own -> own.get("mean") + " " + own.get("sd") + " " + own.get("quantiles"))
                .toList();
    }
}

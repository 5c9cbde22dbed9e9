package org.approxbayes.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.support.internal.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The quick ways of reading and ordering numbers give what the plain ones do. */
class PlainNumbersTest {
    @TempDir
    Path folder;

    private static String number(RandomGenerator random) {
        IntFunction<String> digits = most -> random.ints(random.nextInt(most + 1), 0, 10)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining());
        String size = random.nextBoolean()
                ? digits.apply(9) + "." + digits.apply(12) + "7"
                : "3" + digits.apply(19) + (random.nextBoolean() ? "." : "");
        return List.of("", "", "-", "+", " ").get(random.nextInt(5))
                + size
                + List.of("", "", "", "e-7", "E+21", "e003").get(random.nextInt(6));
    }

    @ParameterizedTest
    @ValueSource(strings = {",\n", ";\r\n", "\t\n", " \n"})
    void everyCellHasTheValueThatJavaGivesIt(String marks) throws IOException {
        RandomGenerator random = new SplittableRandom(1);
        List<List<String>> rows = Stream.generate(() -> List.of(number(random), number(random), number(random)))
                .limit(5000)
                .toList();
        String delimiter = marks.substring(0, 1);
        String text = Stream.concat(Stream.of(List.of("a", "unused", "s")), rows.stream())
                .map(row -> String.join(delimiter, row) + marks.substring(1))
                .collect(Collectors.joining());
        Function<Path, ReferenceTable> read =
                file -> Abc.create().table(file).parameters("a").statistics("s").simulate();
        ReferenceTable table = read.apply(Files.writeString(folder.resolve("t.txt"), text));
        assertThat(table.column("a"))
                .isEqualTo(rows.stream()
                        .mapToDouble(row -> Double.parseDouble(row.get(0)))
                        .toArray());
        assertThat(table.column("s"))
                .isEqualTo(rows.stream()
                        .mapToDouble(row -> Double.parseDouble(row.get(2)))
                        .toArray());
        Path faulty = Files.writeString(
                folder.resolve("t.txt"), text + String.join(delimiter, "1e", "2", "3") + marks.substring(1));
        assertThatThrownBy(() -> read.apply(faulty)).hasMessageContainingAll("line 5002", "\"1e\" is not a number");
    }

    @Test
    void anOrderIsThatOfAStableSort() {
        RandomGenerator random = new SplittableRandom(1);
        double[] odd = {0, -0.0, Double.MIN_VALUE, -Double.MAX_VALUE, Double.POSITIVE_INFINITY, 1, 1};
        for (int size : new int[] {0, 127, 128, 5000}) {
            double[] x = Fixtures.draws(
                    size, () -> random.nextBoolean() ? odd[random.nextInt(odd.length)] : random.nextGaussian());
            assertThat(Vectors.order(x))
                    .isEqualTo(IntStream.range(0, size)
                            .boxed()
                            .sorted(Comparator.comparingDouble(i -> x[i] + 0.0))
                            .mapToInt(i -> i)
                            .toArray());
        }
    }
}

package org.approxbayes.bench.internal.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.text.CsvWriter;

/** Uniform parameters, and positive statistics that each depend on two of them. Six digits, as simulators print. */
final class SyntheticTable {
    private static final int PARAMETERS = 5;
    private static final int STATISTICS = 20;

    private SyntheticTable() {}

    static Stream<String> parameters() {
        return names("p", PARAMETERS);
    }

    static Stream<String> statistics() {
        return names("s", STATISTICS);
    }

    static Path write(Path file, int rows, StudyOptions conditions) {

        int chunk = 10_000;
        Disk.write(file, out -> {
            out.write(CsvWriter.line(Stream.concat(parameters(), statistics()).toList())
                    .getBytes(UTF_8));
            for (int first = 0; first < rows; first += 10 * chunk) {
                int base = first;
                for (String text : conditions
                        .workers()
                        .map(
                                Math.min(10, (rows - first) / chunk),
                                c -> lines(new RandomStream(conditions.seed, base + (long) c * chunk), chunk))) {
                    out.write(text.getBytes(UTF_8));
                }
            }
        });
        return file;
    }

    private static String lines(RandomGenerator random, int count) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) {
            double[] p =
                    DoubleStream.generate(random::nextDouble).limit(PARAMETERS).toArray();
            for (int j = 0; j < PARAMETERS + STATISTICS; j++) {
                long millionths = Math.round(1e6
                        * (j < PARAMETERS
                                ? p[j]
                                : Math.exp(p[j % PARAMETERS] + 0.5 * p[j / PARAMETERS] + 0.2 * random.nextGaussian())));
                String digits = Long.toString(1_000_000 + millionths % 1_000_000);
                text.append(millionths / 1_000_000)
                        .append('.')
                        .append(digits, 1, 7)
                        .append(j + 1 < PARAMETERS + STATISTICS ? ',' : '\n');
            }
        }
        return text.toString();
    }

    private static Stream<String> names(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(j -> prefix + j);
    }
}

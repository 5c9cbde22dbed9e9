package org.approxbayes.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.file.Refinement;
import org.approxbayes.tables.internal.file.TableFiles;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.text.DecimalMark;
import org.approxbayes.tables.internal.text.TextSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReaderTest {
    private static final String PLAIN = "a,größe,s\n1.5,-2,300.25\n0.125,4e-3,6\n7,8.5,9\n";
    private static final double[][] VALUES = {{1.5, 0.125, 7}, {-2, 4e-3, 8.5}, {300.25, 6, 9}};

    @TempDir
    Path folder;

    private static Dataset read(DecimalMark mark, Path... files) {
        try (TableFiles table = new TableFiles(List.of(files), List.of(), List.of("a"), mark)) {
            return table.read(
                    new TableFiles.Selection(
                            new TableFiles.Chosen(List.of(table.target("a")), true),
                            new TableFiles.Chosen(List.of(table.statistic("größe"), table.statistic("s")), true),
                            null,
                            null,
                            Refinement.NONE),
                    new Workers(3));
        }
    }

    private Dataset read(String... contents) throws IOException {
        Path[] files = new Path[contents.length];
        for (int i = 0; i < files.length; i++) {
            files[i] = Files.writeString(folder.resolve("t" + i + ".csv"), contents[i]);
        }
        return read(DecimalMark.AUTO, files);
    }

    private static double[][] columns(Dataset data) {
        return new double[][] {
            data.table().targetValues()[0],
            data.table().columns()[0],
            data.table().columns()[1]
        };
    }

    private static List<String> codes(Dataset data) {
        return data.warnings().stream().map(Warning::code).toList();
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (OutputStream zip = new GZIPOutputStream(out)) {
            zip.write(bytes);
        }
        return out.toByteArray();
    }

    static Stream<String> forms() {
        return Stream.of(
                PLAIN.strip(),
                PLAIN.replace(',', '\t'),
                PLAIN.replace(",", "   "),
                PLAIN.replace(",", " , "),
                PLAIN.replace(',', '|'),
                PLAIN.replace(',', ';'),
                PLAIN.replace(',', ';').replace('.', ','),
                PLAIN.replace(',', ' ').replace('.', ','),
                PLAIN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','),
                PLAIN.replace("\n", "\r\n"),
                PLAIN.replace('\n', '\r'),
                PLAIN.replace("\n", ",\n"),
                PLAIN.replace("\n", "\n\n,,\n# a \"note\n"),
                "# " + PLAIN,
                "sep=,\nRun 7 of a, 2020\n\n" + PLAIN,
                PLAIN.toUpperCase(Locale.ROOT),
                Normalizer.normalize(PLAIN, Normalizer.Form.NFD),
                PLAIN.replace("-2", "\u22122").replace("e-3", "D-03"),
                "a größe s\n\"x 1\" 1.5 -2 300.25\n\"x 2\" 0.125 4e-3 6\n\"x 3\" 7 8.5 9\n",
                "a,größe,s\n1,1.5,-2,300.25\n2,0.125,4e-3,6\n5,7,8.5,9\n",
                "\"\",\"a\",\"größe\",\"s\"\n\"1\",1.5,-2,300.25\n\"2\",0.125,4e-3,6\n\"3\",7,8.5,9\n",
                "note,s,a,größe,x,x\n\"two\nlines, \"\"quoted\"\"\",300.25,1.5,-2,NA,\n5\" disk,6,0.125,4e-3,oops,\n,9,7,8.5,,1\n",
                "place\ta\tgröße\ts\nNew York\t1.5\t-2\t300.25\nRome\t0.125\t4e-3\t6\nLa Paz\t7\t8.5\t9\n",
                "Title\na,größe,s\n1.5,-2,300.25\nTitle\na,größe,s\n0.125,4e-3,6\ns,a,größe\n9,7,8.5\n");
    }

    @ParameterizedTest
    @MethodSource("forms")
    void everyLayoutGivesTheSameNumbers(String text) throws IOException {
        Dataset data = read(text);
        assertThat(columns(data)).isDeepEqualTo(VALUES);
        assertThat(data.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "UTF-32LE, true",
        "windows-1252, false",
        "IBM850, false",
        "x-MacRoman, false"
    })
    void everyEncodingGivesTheSameNumbersPlainOrZipped(String charset, boolean mark) throws IOException {
        byte[] bytes = ((mark ? "\ufeff" : "") + PLAIN).getBytes(Charset.forName(charset));
        assertThat(columns(read(DecimalMark.AUTO, Files.write(folder.resolve("t"), bytes))))
                .isDeepEqualTo(VALUES);
        assertThat(columns(read(DecimalMark.AUTO, Files.write(folder.resolve("z"), gzip(bytes)))))
                .isDeepEqualTo(VALUES);
    }

    @Property(seed = "1", tries = 12)
    void randomTablesOfManyBlocksReadBackExactly(@ForAll long seed) throws IOException {
        RandomGenerator random = new SplittableRandom(seed);
        String delimiter = List.of(",", ";", "\t", "  ").get(random.nextInt(4));
        String end = List.of("\n", "\r\n", "\r").get(random.nextInt(3));
        char mark = delimiter.equals(",") || random.nextBoolean() ? '.' : ',';
        double[][] values = new double[3][40_000];
        List<String> names = List.of("a", "größe", "s");
        StringBuilder text = new StringBuilder();
        int[] order = Vectors.range(3);
        for (int i = 0; i < values[0].length; i++) {
            if (i == 0 || random.nextInt(9000) == 0) {
                order = Vectors.shuffled(order, random);
                text.append("note")
                        .append(Arrays.stream(order)
                                .mapToObj(j -> delimiter + names.get(j))
                                .collect(Collectors.joining()))
                        .append(end);
            }
            text.append(random.nextBoolean() ? "\"x" + end + "y, z\"" : "x");
            for (int j : order) {
                values[j][i] = random.nextGaussian() * Math.pow(10, random.nextInt(-9, 9));
                text.append(delimiter).append(Double.toString(values[j][i]).replace('.', mark));
            }
            text.append(end);
        }
        Path file = Files.writeString(Files.createTempFile("table", ".txt"), text);
        try {
            assertThat(Arrays.deepEquals(columns(read(DecimalMark.AUTO, file)), values))
                    .isTrue();
        } finally {
            Files.delete(file);
        }
    }

    @Property(seed = "2", tries = 400)
    void damagedTextGivesATableOrOneClearLine(@ForAll long seed) throws IOException {
        RandomGenerator random = new SplittableRandom(seed);
        List<String> forms = forms().toList();
        byte[] bytes = forms.get(random.nextInt(forms.size())).getBytes(UTF_8);
        IntStream.range(0, 3)
                .forEach(i ->
                        bytes[random.nextInt(bytes.length)] = "\"\n\r,; \t#.e-\0é".getBytes(UTF_8)[random.nextInt(14)]);
        Path file = Files.write(
                Files.createTempFile("table", ".txt"), Arrays.copyOf(bytes, bytes.length - random.nextInt(8)));
        try {
            assertThat(Arrays.stream(columns(read(DecimalMark.AUTO, file))).flatMapToDouble(Arrays::stream))
                    .allMatch(Double::isFinite);
        } catch (InputException e) {
            assertThat(e.getMessage()).doesNotContain("\n", "Exception");
        } finally {
            Files.delete(file);
        }
    }

    @Test
    void missingValuesDropTheirRowsAndKeepTheNumbersOfTheRest() throws IOException {
        Dataset data = read("a,größe,s\nNA,1,1\n1.5,-2,300.25\n1,NaN,1\n1,1,-Inf\n0.125,4e-3,6\n1,,1\n7,8.5,9\n");
        assertThat(columns(data)).isDeepEqualTo(VALUES);
        assertThat(data.table().numbers()).containsExactly(2, 5, 7);
        assertThat(data.warnings())
                .singleElement()
                .extracting(Warning::message)
                .asString()
                .contains("4 of 7 rows", "2 in größe");
    }

    @Test
    void shardsJoinByNameAndRowsCutShortAreLeftOutWithAWarning() throws IOException {
        Dataset data = read(
                "a,größe,s\n1.5,-2,300.25\n3,4",
                "",
                "s,a,größe\n6,0.125,4e-3\n1,1\ns,a,größe\n5,5,s,a,größe\n9,7,8.5\n1,1,2e-");
        assertThat(columns(data)).isDeepEqualTo(VALUES);
        assertThat(codes(data)).containsExactly("truncated-row", "empty-shard", "truncated-row");
    }

    private static String random(int rows) {
        RandomGenerator random = new SplittableRandom(1);
        return "a,größe,s\n"
                + Stream.generate(() ->
                                random.nextDouble() + "," + random.nextDouble() + "," + random.nextDouble() + "\n")
                        .limit(rows)
                        .collect(Collectors.joining());
    }

    @Test
    void aLastNumberCutInTheMiddleIsNoticedAsIsACutGzip() throws IOException {
        assertThat(read(random(50) + "0.5,0.5,0.1").table().rows()).isEqualTo(50);
        byte[] zipped = gzip(random(500).getBytes(UTF_8));
        Dataset cut =
                read(DecimalMark.AUTO, Files.write(folder.resolve("cut.gz"), Arrays.copyOf(zipped, zipped.length / 2)));
        assertThat(codes(cut)).containsExactly("truncated-row");
        assertThat(cut.table().columns()[1])
                .hasSizeGreaterThan(200)
                .containsExactly(Arrays.copyOf(
                        read(random(500)).table().columns()[1], cut.table().rows()));
    }

    @Test
    void repeatedShardsWarnWhetherSeparateOrJoined() throws IOException {
        assertThat(codes(read(random(100), random(60)))).containsExactly("duplicate-rows");
        assertThat(codes(read(random(100) + random(60)))).containsExactly("duplicate-rows");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "a,größe,s/1,2,3/4,0.3.1,6/|t0.csv, line 3, column \"größe\": \"0.3.1\" is not a number",
                "a,größe,s/1,2,3/4,1d,6/|line 3, column \"größe\"",
                "a,größe,s/1,2,3/4,5/7,8,9/|line 3: there are 2 fields but the header has 3",
                "a,größe,s/1,2,3/4,5,6,7/7,8,9/|line 3: there are 4 fields",
                "a,größe,s/1.5,2,3,4/0.5,5,6,7/|does not look like row names",
                "a größe s/1,234 2 3/5,678 5 6/|could hold a decimal comma or a thousands separator",
                "a;größe;s/1,5;2;3/1.234;5;6/|has a point",
                "a,größe,s,s/1,2,3,4/5,6,7,8/|are both named \"s\"",
                "a,größe,t/1,2,3/5,6,7/|unknown column \"s\"",
                "1,2,3/4,5,6/|no header",
                "a,größe,s/|0 usable rows",
                "n,a,größe,s/x,1,2,3/y,1,2,3/Total,2,4,6/|line 4: this looks like a row of totals",
                "PK\u0003\u0004abc|workbook"
            })
    void doubtIsAnErrorWithItsPlace(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('/', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void theDecimalOptionSettlesADoubt() throws IOException {
        Path file = Files.writeString(folder.resolve("t"), "a größe s\n1,234 2 3\n5,678 5 6\n");
        assertThat(columns(read(DecimalMark.POINT, file))[0]).containsExactly(1234, 5678);
        assertThat(columns(read(DecimalMark.COMMA, file))[0]).containsExactly(1.234, 5.678);
    }

    @Test
    void anEndlessLineAndAnEndlessHeaderAreRefused() {
        assertThatThrownBy(() -> read("1".repeat(TextSource.MAX_LINE + (4 << 20))))
                .hasMessageContaining("longer than 32 MB");
        assertThatThrownBy(() -> read("a" + ",x".repeat(300_000) + "\n1" + ",2".repeat(300_000) + "\n"))
                .hasMessageContaining("200,000 columns");
    }

    @Test
    void parametersInTheirOwnFileMatchRowForRowOrByName() throws IOException {
        Path statistics = Files.writeString(folder.resolve("s.txt"), "s\n\"1\" 1\n\"2\" 2\n\"3\" 3\n");
        Function<Path, Posterior> infer = file -> Abc.create()
                .table(statistics)
                .parameterFiles(file)
                .observed(Map.of("s", 2))
                .estimator(Fixtures.FIXED.accept(3).adjust("none"))
                .run();
        assertThat(infer.apply(Files.writeString(folder.resolve("p"), "\"\",a\n1,10\n2,20\n3,30\n"))
                        .sample("a"))
                .containsExactly(10, 20, 30);
        assertThatThrownBy(() -> infer.apply(Files.writeString(folder.resolve("p"), "a\n10\n20\n")))
                .hasMessageContaining("row for row");
        assertThat(infer.apply(Files.writeString(folder.resolve("p"), "\"\",a\n1,10\n3,30\n2,20\n"))
                        .sample("a"))
                .containsExactly(10, 20, 30);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "s,größe\n6,0.5",
                "Größe;S\n0,5;6\n",
                "\"x\"\n\"größe\" 0.5\n\"s\" 6\n",
                "\"\",\"x\"\n\"s\",6\n\"größe\",0.5\n",
                "s\t6\ngröße\t0,5\n",
                "s = 6\ngröße: 0.5\n",
                "s=6, größe=0.5",
                "Observed\n\nsite,a,s,größe\nOslo,NA,6,.5\n"
            })
    void observedValuesAreMatchedByNameInAnyArrangement(String text) throws IOException {
        Posterior posterior = Abc.create()
                .table(Files.writeString(folder.resolve("t"), PLAIN))
                .parameters("a")
                .observed(Files.writeString(folder.resolve("o"), text))
                .estimator(Fixtures.FIXED.accept(2))
                .run();
        assertThat(JsonParser.parseString(posterior.toJson()).getAsJsonObject().get("observed"))
                .isEqualTo(JsonParser.parseString("{s: 6, größe: 0.5}"));
    }

    @Test
    void severalObservedRowsGiveOneResultEachAndNamesStayText() throws IOException {
        Path table = Files.writeString(folder.resolve("t"), random(300).replaceFirst("a", "=<b>x"));
        Path out = folder.resolve("out");
        List<Posterior> results = Abc.create()
                .table(table)
                .parameters("=<b>x")
                .observed(Files.writeString(folder.resolve("o"), "\"\",s\n../up,0.2\nb,0.8\n"))
                .estimator(Fixtures.FIXED.accept(99))
                .out(out)
                .runAll();
        assertThat(results).extracting(Posterior::label).containsExactly("../up", "b");
        assertThat(out.resolve("1-up/report.html"))
                .content(UTF_8)
                .contains("=&lt;b&gt;x")
                .doesNotContain("<b>");
        assertThat(out.resolve("2-b/posterior.csv")).content(UTF_8).startsWith("row,weight,\"'=<b>x\"\n");
        assertThat(JsonParser.parseString(Files.readString(out.resolve("summary.json")))
                        .getAsJsonObject()
                        .getAsJsonArray("results"))
                .hasSize(2);
    }
}

package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Text as people and their programs keep it gives what its clean twin gives. */
class KeptTextTest {
    @TempDir
    Path folder;

    private Path text(String name, String header, String line) throws IOException {
        return Twins.text(folder.resolve(name), header.replace("/", "\n"), line);
    }

    private Path small(String name, String content) throws IOException {
        return Files.writeString(folder.resolve(name), content.replace("/", "\n"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        ``            | %2$s %3$s            | ``          | %s            | 4.0 8.0/
        ``            | %2$s,%3$s            | ``          | %s            | 4,8
        ``            | %2$s;%3$s            | a/          | %s            | 4/8/
        "V1","V2"/    | %2$s,%3$s            | "V1"/       | %s            | "V1","V2"/4,8/
        "","V1","V2"/ | "%4$s",%2$s,%3$s     | "","V1"/    | "%4$s",%1$s   | "","x"/"1",4/"2",8/
        "V1" "V2"/    | "%4$s" %2$s %3$s     | "x"/        | "%4$s" %1$s   | [1] 4 8/
        ``            | "%4$s" %2$s %3$s     | ``          | "%4$s" %1$s   | V2 8/V1 4/
        ,0,1/         | %4$s,%2$s,%3$s       | ,0/         | %4$s,%1$s     | ,0,1/0,4.0,8.0/
        0,1/          | %2$s,%3$s            | 0/          | %s            | 0,1/4.0,8.0/
        X1,X2/        | %2$s,%3$s            | X1/         | %s            | pi,theta/4,8/
        ``            | %2$s %3$s            | ``          | %4$s,%1$s     | 4 8
        """)
    void columnsWithoutNamesAreMatchedByPosition(
            String header, String line, String ownHeader, String ownLine, String observed) throws IOException {
        Twins.assertSame(
                Ran.abc(
                        "infer",
                        text("x.txt", header, line),
                        "--params-file",
                        text("p.txt", ownHeader, ownLine),
                        "--observed",
                        small("o.txt", observed),
                        Twins.FIXED),
                Twins.clean(folder));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        ``        | V1    | 4 8
        ``        | V1    | 3.3 4 8
        ``        | V1    | V2,V3/4,8
        V1,V2,V3/ | V1    | V1,V2/4,8
        a,V1,V2/  | a     | 4 8
        a,0,1/    | a     | 0,1/4,8
        """)
    void soAreTheStatisticsBesideTheParameters(String header, String parameter, String observed) throws IOException {
        Twins.assertSame(
                Ran.abc(
                        "infer",
                        text("x.csv", header, "%s,%s,%s"),
                        "--params",
                        parameter,
                        "--observed",
                        small("o.txt", observed),
                        Twins.FIXED),
                Twins.clean(folder));
    }

    @Test
    void whatPositionCannotSettleIsRefused() throws IOException {
        Path bare = text("x.txt", "", "%s %s %s");
        Ran.abc("infer", bare, "--params V1 --observed", small("o.txt", "1 2 3 4"))
                .refused("o.txt", "by position", "must be 2");
        Ran.abc("infer", bare, "--params V1 --observed", small("o.txt", "4,8/5,9/"))
                .refused("o.txt", "--decimal");
        Ran.abc("infer", bare, "--params a --observed V2=4").refused("x.txt", "no header", "V1, V2, V3");
        Ran.abc("infer", bare, text("y.txt", "", "%s %s %s 1"), "--params V1 --observed V2=4")
                .refused("y.txt", "4 columns");
        Ran.abc("infer", text("named.csv", "a,s,t/", "%s,%s,%s"), "--params a --observed", small("o.txt", "4 8"))
                .refused("matched by name");
        Path whole = text("whole.txt", "", "%4$s,%4$s");
        Ran.abc("infer", whole, "--params V1 --observed V2=4").refused("whole.txt", "--decimal");
        Files.writeString(bare, "killed by the scheduler\n1 2 3\n", StandardOpenOption.APPEND);
        Ran.abc("infer", bare, "--params V1 --observed V2=4").refused("line 301");
    }

    @ParameterizedTest
    @CsvSource({"TRUE, FALSE", "True, False", "true, false"})
    void logicalValuesAreOneAndZero(String yes, String no) throws IOException {
        IntFunction<String> line =
                i -> Twins.ROWS[i][0] + "," + Twins.ROWS[i][1] + "," + (Twins.ROWS[i][2] > 8 ? "Y" : "N");
        Path kept = Twins.text(
                folder.resolve("l.csv"),
                "a,s,big\n",
                i -> line.apply(i).replace("Y", yes).replace("N", no));
        Path twin = Twins.text(
                folder.resolve("n.csv"),
                "a,s,big\n",
                i -> line.apply(i).replace("Y", "1").replace("N", "0"));
        Ran expected = Ran.abc("infer", twin, "--params a --observed s=4,big=1", Twins.FIXED);
        for (Object observed :
                List.of("s=4,big=" + yes, small("o.csv", "s,big/4," + yes), small("v.txt", "s 4/big " + yes))) {
            Twins.assertSame(Ran.abc("infer", kept, "--params a --observed", observed, Twins.FIXED), expected);
        }
        Twins.assertSame(
                Ran.abc("infer", kept, "--params a --observed s=4 --where big=TRUE", Twins.FIXED),
                Ran.abc("infer", twin, "--params a --observed s=4 --where big=1", Twins.FIXED));
    }

    @Test
    void aColumnOfNotesIsNoStatisticThoughOneOfThemIsANumber() throws IOException {
        Path file = Twins.text(
                folder.resolve("t.csv"),
                "a,s,note\n",
                i -> Twins.ROWS[i][0] + "," + Twins.ROWS[i][1] + (i == 3 ? ",7" : ",fine"));
        assertThat(Ran.abc("validate", file, "--params a --cases 2 --accept 50 --adjust none --json")
                        .json("statistics")
                        .toString())
                .isEqualTo("[\"s\"]");
        assertThat(Ran.abc("infer", file, "--params a --observed s=4 --where note!=7", Twins.FIXED)
                        .number("rows_used"))
                .isEqualTo(299);
    }

    @Test
    void aFirstRowWithoutNumbersIsNoHeader() throws IOException {
        Path statistics = Twins.text(folder.resolve("s.csv"), "id,s,t\nfailed,1,1\n", "run%4$s,%2$s,%3$s");
        Ran ran = Ran.abc(
                "infer",
                statistics,
                "--params-file",
                text("p.csv", "id,a/failed,NA/", "run%4$s,%1$s"),
                "--observed s=4,t=8",
                Twins.FIXED);
        assertThat(ran.number("parameters/a/mean"))
                .isEqualTo(Twins.clean(folder).number("parameters/a/mean"));
        assertThat(ran.warnings()).containsExactly("rows-dropped");
    }

    /** Scenario 1 lacks ta and scenario 2 lacks tb, so no row is full. */
    private Path diyabc(String name, String title, String cell, String blank) throws IOException {
        return Twins.text(folder.resolve(name), title + "scenario N1 ta tb   HET_1_1   FST_1_1.2\n", i -> {
            double[] row = Twins.ROWS[i];
            Function<Double, String> number = x -> String.format(Locale.ROOT, cell, x);
            String time = number.apply(100 - row[0] * row[0]);
            return "  " + (1 + i % 2) + number.apply(row[0]) + (i % 2 == 0 ? blank + time : time + blank)
                    + number.apply(row[1]) + number.apply(row[2]);
        });
    }

    @Test
    void diyabcsBlankCellsAreMissing() throws IOException {
        Path twin = diyabc("twin.txt", "", " %.6f", " NA");
        Path aligned = diyabc(
                "aligned.txt",
                "300 simulated data sets\n2 scenario(s)\nscenario 1 : 150 simulated data sets\nscenario 2 : 150 simulated data sets\n2 summary statistics\n\n",
                "%14.6f",
                " ".repeat(14));
        Path ragged = diyabc("ragged.txt", "", " %.6f", "");
        Path observed = small("statobs.txt", "  HET_1_1   FST_1_1.2//  4.0e+00   8.0e+00/");
        Function<Path, String> choice = file -> Ran.abc(
                        "choose", file, "--model-column scenario --accept 80 --cases 4 --json --observed", observed)
                .json("models")
                .toString();
        assertThat(choice.apply(aligned)).isEqualTo(choice.apply(twin)).isEqualTo(choice.apply(ragged));
        for (String own : List.of("--where scenario=1 --params N1,tb", "--where scenario=2 --params N1,ta")) {
            Twins.assertSame(
                    Ran.abc("infer", aligned, own, "--observed", observed, Twins.FIXED),
                    Ran.abc("infer", twin, own, "--observed", observed, Twins.FIXED));
            Ran.abc("infer", ragged, own, "--observed", observed).refused("0 usable rows");
        }
        for (Path file : List.of(aligned, ragged)) {
            List<String> lines = new ArrayList<>(Files.readAllLines(file));
            lines.set(100, lines.get(100).replaceFirst("\\s+\\S+$", ""));
            Ran.abc("choose", Files.write(file, lines), "--model-column scenario --observed", observed)
                    .refused("line 101");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        model/  | %2$s        | --model-column=model
        model/  | %2$s        | --seed=1
        ``      | %2$s        | --seed=1
        "","x"/ | "%s","%s"   | --model-column=x
        """)
    void labelsMayHaveAFileOfTheirOwn(String header, String line, String flag) throws IOException {
        IntFunction<String> label = i -> Twins.ROWS[i][0] < 4 ? "quite low" : "much higher";
        Path twin = Twins.text(folder.resolve("twin.csv"), "model,s\n", i -> label.apply(i) + "," + Twins.ROWS[i][1]);
        Path labels = Twins.text(
                folder.resolve("index.csv"),
                header.replace("/", "\n"),
                i -> String.format(line, i + 1, label.apply(i)));
        String rest = "--observed s=4 --accept 80 --cases 4 --json";
        assertThat(Ran.abc("choose", text("s.csv", "s/", "%2$s"), "--params-file", labels, flag, rest)
                        .json("models"))
                .isEqualTo(Ran.abc("choose", twin, "--model-column model", rest).json("models"));
    }

    @Test
    void aSpectrumOfFastsimcoalsIsTheModelsOwn() throws IOException {
        Path spectrum = small("pop_DAFpop0.obs", "1 observations/d0_0\td0_1\td0_2\td0_3\td0_4/900\t12\t6\t4\t1/");
        Function<String, Ran> statistics = flags -> Ran.abc("stats coalescent --observed", spectrum, flags);
        assertThat(statistics.apply("--stats sfs,S,pi").ok().out().replaceAll("\\s+", " "))
                .contains("sfs_1 12 sfs_2 6 sfs_3 4 S 22 pi 12");
        assertThat(statistics.apply("--stats sfs --set loci=2").ok().out().replaceAll("\\s+", " "))
                .contains("sfs_1 6 sfs_2 3 sfs_3 2");
        statistics.apply("--stats haplotypes").refused("which sequences");
        statistics.apply("--stats tajima_d --set loci=2").refused("its loci apart");
        Ran.abc("stats coalescent --observed", Files.copy(spectrum, folder.resolve("pop_MAFpop0.obs")))
                .refused("folded");

        Path table = text("t.csv", "a,sfs_1,sfs_2/", "%s,%s,%s");
        Twins.assertSame(
                Ran.abc(
                        "infer",
                        table,
                        "--params a --observed",
                        small("three.obs", "1 observations/d0_0 d0_1 d0_2 d0_3/90 4 8 0"),
                        Twins.FIXED),
                Twins.clean(folder));
        Ran.abc("infer", table, "--params a --observed", spectrum).refused("3 sequences");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "123 45 678\n", "// Initial random seed:\n17\n"})
    void msOutputNeedsNoCommandLine(String start) throws IOException {
        String replicates =
                "\n//\nsegsites: 0\n\n//\nsegsites: 3\npositions: 0.1 0.5 0.9\n101\n001\n010\n000\n\n//\nsegsites: 1\npositions: 0.3\n1\n1\n0\n0\n";
        Files.writeString(
                folder.resolve("g.yaml"), "time_units: generations\ndemes:\n- name: A\n  epochs: [{start_size: N}]\n");
        Path demes = Files.writeString(
                folder.resolve("d.toml"),
                "model = 'demes'\n[demes]\ngraph = 'g.yaml'\nlocus_length = 1000\nmutation_rate = 1e-7\nrecombination_rate = 0\n[prior]\nN = 'uniform(100, 1000)'\n");
        for (Object model : List.of("coalescent-growth", demes)) {
            assertThat(Ran.abc(
                                    "stats",
                                    model,
                                    "--observed",
                                    Files.writeString(folder.resolve("slim.ms"), start + replicates))
                            .ok()
                            .out())
                    .isEqualTo(Ran.abc(
                                    "stats",
                                    model,
                                    "--observed",
                                    Files.writeString(folder.resolve("ms.ms"), "ms 4 3 -t 1\n1 2 3\n" + replicates))
                            .ok()
                            .out());
        }
    }

    @Test
    void eachShardMayHaveItsOwnFileOfParameters() throws IOException {
        List<Object> arguments = new ArrayList<>(List.of("infer --observed s=4,t=8", Twins.FIXED));
        for (int half = 0; half < 2; half++) {
            int own = half;
            IntPredicate kept = i -> i / 150 == own;
            arguments.add(Twins.text(
                    folder.resolve(half + ".csv"),
                    "s,t\n",
                    i -> kept.test(i) ? Twins.ROWS[i][1] + "," + Twins.ROWS[i][2] : ""));
            arguments.add("--params-file");
            arguments.add(
                    Twins.text(folder.resolve(half + "p.csv"), "a\n", i -> kept.test(i) ? Twins.ROWS[i][0] + "" : ""));
        }
        Twins.assertSame(Ran.abc(arguments.toArray()), Twins.clean(folder));
    }

    @Test
    void numberedNamesThatAgreeAreStillNames() throws IOException {
        Ran ran = Ran.abc(
                "infer",
                text("t.csv", "a,S1,S2/", "%s,%s,%s"),
                "--params a --observed",
                small("o.csv", "S1,place,S2/4,north,8/5,south,9/"),
                Twins.FIXED);
        assertThat(ran.json("results/1/label").getAsString()).isEqualTo("south");
        assertThat(ran.number("results/0/parameters/a/mean"))
                .isEqualTo(Twins.clean(folder).number("parameters/a/mean"));
    }
}

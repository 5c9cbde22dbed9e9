package org.approxbayes.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.approxbayes.api.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginIT {
    @TempDir
    Path folder;

    private Ran simulate(String model) {
        return Ran.abc("simulate", model, "-n 2 --plugins", folder, "--out", folder.resolve(model + ".csv"));
    }

    @Test
    void eachPluginHasItsOwnLibrariesEvenGuavaAndSharesOurApi() throws IOException {
        for (int version : new int[] {1, 2}) {
            String guava =
                    "package com.google.common.base; public class Strings { public static int version() { return "
                            + version + "; } }";
            Map<String, byte[]> classes = Jars.compile(
                    guava, Jars.model("M", "m" + version, "x = com.google.common.base.Strings.version();"));
            if (version == 1) {
                classes.put(
                        "org/approxbayes/api/Model.class",
                        Model.class.getResourceAsStream("Model.class").readAllBytes());
                Jars.write(folder.resolve("fat.jar"), classes, "Model=M");
            } else {
                Jars.write(folder.resolve("group/model.jar"), Map.of("M.class", classes.remove("M.class")), "Model=M");
                Jars.write(folder.resolve("group/library.jar"), classes);
            }
        }
        for (int version : new int[] {1, 2}) {
            assertThat(simulate("m" + version).ok().err()).doesNotContain("warning");
            assertThat(folder.resolve("m" + version + ".csv")).content().endsWith("," + version + "\n");
        }
    }

    @Test
    void aNewTransformationAndANewDegreeTakePartInSelection() throws IOException {
        Jars.write(
                folder.resolve("more.jar"),
                Jars.compile(
                        Jars.source(
                                "public class Root implements Transformation { public String name() { return \"cbrt\"; } public double apply(double x) { return Math.cbrt(x); } }"),
                        Jars.source(
                                "public class Cubic implements Adjustment { public String name() { return \"cubic\"; } public int coefficients(int d) { return (d + 1) * (d + 2) * (d + 3) / 6; }"
                                        + " public Regression fit(Neighbourhood rows) { return rows.leastSquares(Basis.polynomial(3)); } }")),
                "Transformation=Root",
                "Adjustment=Cubic");
        RandomGenerator random = new SplittableRandom(1);
        Path table = Files.writeString(
                folder.resolve("t.csv"),
                "root,cube,s\n"
                        + DoubleStream.generate(random::nextGaussian)
                                .limit(2000)
                                .mapToObj(s -> (Math.cbrt(s) + 0.01 * random.nextGaussian()) + ","
                                        + (s * s * s + 0.01 * random.nextGaussian()) + "," + s + "\n")
                                .collect(Collectors.joining()));
        Ran ran = Ran.abc(
                "infer",
                table,
                "--params root,cube --observed s=0.1 --accept 1500 --param-transform none --json --plugins",
                folder);
        assertThat(ran.json("parameters/root/transformations/s").getAsString()).isEqualTo("cbrt");
        Ran plain = Ran.abc(
                "infer",
                table,
                "--params cube --observed s=0.1 --accept 1500 --param-transform none --transform none --json --plugins",
                folder);
        assertThat(plain.json("parameters/cube/adjustment").getAsString()).isEqualTo("cubic");
    }

    @Test
    void aNewStatisticSummarisesTheBuiltInCoalescent() throws IOException {
        Jars.write(
                folder.resolve("twice.jar"),
                Jars.compile(
                        Jars.source(
                                "import org.approxbayes.popgen.*; public class Twice implements Statistic<Sample> { public String name() { return \"twice\"; }"
                                        + " public Class<Sample> dataType() { return Sample.class; } public double[] compute(Sample s) { return new double[] {2 * s.mean(Locus::segregatingSites)}; } }")),
                "Statistic=Twice");
        Ran.abc("simulate coalescent -n 20 --stats S,twice --plugins", folder, "--out", folder.resolve("t.csv"))
                .ok();
        assertThat(Files.readAllLines(folder.resolve("t.csv")).stream().skip(1).map(line -> line.split(",", -1)))
                .hasSize(20)
                .allMatch(cells -> Integer.parseInt(cells[3]) == 2 * Integer.parseInt(cells[2]));
    }

    @Test
    void eachFaultyJarIsNamedWithItsMendAndStopsOnlyWhatNeedsIt() throws IOException {
        Jars.ofModel(folder.resolve("good.jar"), "good", "");
        Map<String, byte[]> plain = Jars.compile(Jars.model("M", "plain", ""));
        Jars.write(folder.resolve("bare.jar"), plain);
        Files.writeString(folder.resolve("corrupt.jar"), "not a zip");
        Jars.write(
                folder.resolve("level.jar"),
                Map.of("META-INF/MANIFEST.MF", "Manifest-Version: 1.0\nAbc-Api-Level: 99\n".getBytes(UTF_8)));
        Jars.write(folder.resolve("typo.jar"), plain, "Model=N");
        plain.get("M.class")[7] = 120;
        Jars.write(folder.resolve("java.jar"), plain, "Model=M");
        Jars.write(
                folder.resolve("api.jar"),
                Jars.compile(
                        "package org.approxbayes.api; public interface Novel {}",
                        Jars.model("M", "novel", "").replace("implements", "implements Novel,")),
                "Model=M");
        Jars.write(
                folder.resolve("throws.jar"),
                Jars.compile(Jars.model("M", "t", "")
                        .replace(
                                "public String name",
                                "public M() { throw new IllegalStateException(\"no key\"); } public String name")),
                "Model=M");
        Jars.ofModel(folder.resolve("twin.jar"), "gaussian", "");

        assertThat(simulate("good").ok().err().lines().filter(line -> line.contains("faulty-plugin")))
                .satisfiesExactly(
                        line -> assertThat(line).contains("api.jar", "newer abc API", "rebuild"),
                        line -> assertThat(line).contains("bare.jar", "META-INF/services/org.approxbayes.api.Model"),
                        line -> assertThat(line).contains("corrupt.jar", "again"),
                        line -> assertThat(line).contains("java.jar", "--release 17"),
                        line -> assertThat(line).contains("level.jar", "level 99"),
                        line -> assertThat(line).contains("throws.jar", "no key", "rebuild"),
                        line -> assertThat(line).contains("twin.jar", "duplicate", "Rename"),
                        line -> assertThat(line).contains("typo.jar", "service file must name"));
        simulate("gaussian").refused("twin.jar", "duplicate");
        simulate("plain").refused("unknown model", "bare.jar");
    }

    @Test
    void aNameThatAbcTookAfterItsFirstReleaseStaysThePlugins() throws IOException {
        Jars.ofModel(folder.resolve("mine.jar"), "bench-eight-modes", "");
        assertThat(simulate("bench-eight-modes").ok().err()).doesNotContain("duplicate");
        assertThat(Ran.abc("plugins --plugins", folder)
                        .ok()
                        .out()
                        .lines()
                        .filter(line -> line.contains("bench-eight-modes")))
                .singleElement()
                .asString()
                .contains("mine.jar");
    }

    @Test
    void aChangedJarIsNotMixedIntoItsOldTable() throws IOException {
        Jars.ofModel(folder.resolve("m.jar"), "m", "");
        simulate("m").ok();
        Jars.ofModel(folder.resolve("m.jar"), "m", "x += 1;");
        simulate("m").refused("code.m.jar");
    }

    @Test
    void aRunFileNamesAModuleInAJar() throws IOException {
        Path jar = Jars.write(
                folder.resolve("robust.jar"),
                Jars.compile(Files.readString(Ran.example("module/RobustSelection.java"))));
        Ran ran = Ran.abc("run", Ran.example("module/run.toml"), "--json --plugins", jar, "--out", folder);
        assertThat(ran.warnings()).isEmpty();
        // Residuals of variance 0.18 have a mean absolute value of 0.33.
        assertThat(ran.number("parameters/tmrca/wssr/0/value")).isBetween(0.28, 0.38);
        Ran.abc("run", Ran.example("module/run.toml"), "--out", folder).refused("run.toml, line 6", "RobustSelection");
    }
}

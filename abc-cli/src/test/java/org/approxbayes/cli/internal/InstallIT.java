package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Hashes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The paths that a new user takes, each from outside the checkout and with a space in the path. */
class InstallIT {
    private Path home;

    @BeforeEach
    void makeHome(@TempDir Path folder) throws IOException {
        home = Files.createDirectory(folder.resolve("my work"));
    }

    private static void assertTuberculosis(Ran ran) {
        assertThat(ran.ok().out())
                .startsWith("birth-death-mutation: 20,000 simulations")
                .containsPattern("transmission_rate +0\\.[4-6]");
    }

    private static Path built(String suffix) {
        return Disk.list(Ran.ROOT.resolve("abc-cli/target")).stream()
                .filter(file -> file.toString().endsWith(suffix))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void theArchiveRunsTheExamplesAndLoadsItsPluginsFolder() throws Exception {
        Ran.process(home, "tar xzf", built("-bin.tar.gz")).ok();
        Path install = Disk.list(home).get(0);
        assertThat(List.of("bin/abc.cmd", "LICENSE", "THIRD-PARTY.md", "plugins"))
                .allMatch(name -> Files.exists(install.resolve(name)));
        assertThat(Disk.list(install.resolve("lib")))
                .map(jar -> jar.getFileName().toString().replace(".jar", ""))
                .allSatisfy(name -> assertThat(name.startsWith("abc-")
                                || Files.readString(install.resolve("THIRD-PARTY.md"))
                                        .contains("`" + name + "`"))
                        .as("%s has a notice", name)
                        .isTrue());
        assertThat(Pattern.compile("licenses/[\\w-]+\\.txt")
                        .matcher(Files.readString(install.resolve("THIRD-PARTY.md")))
                        .results()
                        .map(name -> install.resolve(name.group()))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(Disk.list(install.resolve("licenses")))
                .hasSize(5);
        try (ZipFile colt = new ZipFile(install.resolve("lib/colt.jar").toFile())) {
            assertThat(colt.stream()
                            .map(entry -> entry.getName().replaceFirst("/.*", ""))
                            .distinct())
                    .containsExactlyInAnyOrder("cern", "META-INF");
        }
        assertTuberculosis(
                Ran.process(home, install.resolve("bin/abc"), "run", install.resolve("examples/tuberculosis.toml")));
        Jars.ofModel(install.resolve("plugins/a.jar"), "beside-abc", "");
        Jars.ofModel(home.resolve("plugins/b.jar"), "beside-me", "");
        assertThat(Ran.process(home, install.resolve("bin/abc"), "plugins").ok().out())
                .contains("beside-abc", "beside-me");
        Ran java = Ran.process(
                        install,
                        Path.of(System.getProperty("java.home"), "bin/java"),
                        "-cp lib/* examples/java/Overrides.java")
                .ok();
        assertThat(java.out()).matches("median TMRCA: 1[01]\\d\\d\\R");
        assertThat(java.err()).contains("20000 of 20000");
        assertThat(List.of(built("-sources.jar"), built("-bin.zip"))).allMatch(Files::isRegularFile);
    }

    @Test
    @Tag("slow")
    void aCloneBuildsOnFirstUseAndRunsFromElsewhere() throws Exception {
        Ran.needs("git");
        Ran.needs(Files.exists(Ran.ROOT.resolve(".git")), "this is a git checkout");
        Ran.process(home, "git clone -q", Ran.ROOT.toUri(), Path.of("the clone"))
                .ok();
        assertTuberculosis(Ran.process(
                home, home.resolve("the clone/abc"), "run", Path.of("the clone/examples/tuberculosis.toml")));
    }

    /** Times are never asserted; this only shows that each row is measured, or says which peer is missing. */
    @Test
    @Tag("slow")
    void theSpeedStudyMeasuresEveryRow() throws Exception {
        Ran ran = Ran.process(home, Ran.LAUNCHER, "bench speed --quick --json");
        assertThat(ran.json("speed").getAsJsonArray())
                .hasSize(15)
                .map(JsonElement::getAsJsonObject)
                .allMatch(row -> !row.get("peer").isJsonNull()
                        || row.get("peer is").getAsString().endsWith("(not installed)"))
                .filteredOn(row -> !row.get("unit").getAsString().equals("MB"))
                .allMatch(row -> row.get("ours").getAsDouble() > 0);
    }

    @Test
    @Tag("slow")
    void theScaffoldBuildsPassesItsTestAndRuns() throws Exception {
        Ran.process(home, Ran.LAUNCHER, "new incubation").ok();
        assertThat(Files.readAllLines(home.resolve("incubation/src/main/java/example/IncubationSimulator.java")))
                .hasSizeLessThanOrEqualTo(30);
        assertThat(Ran.process(home.resolve("incubation"), "mvn -B package")
                        .ok()
                        .out())
                .contains("Tests run: 1, Failures: 0");
        Ran ran = Ran.process(home, Ran.LAUNCHER, "run incubation/run.toml --plugins incubation/target --json");
        assertThat(ran.warnings()).isEmpty();
        // The shortest time exceeds the delay by an exponential whose mean is about (5.2 - 3.1) / 19.
        assertThat(ran.number("parameters/delay/mean")).isCloseTo(3.1 - 2.1 / 18, within(0.05));
        Ran.process(home, Ran.LAUNCHER, "new incubation").refused("not an empty folder");
    }

    @Test
    void aMavenProjectThatDependsOnCoreRunsAnInference() throws Exception {
        // The artifacts get a version of their own, so that no copy in the local repository can stand in for them.
        String version = "0-it" + Hashes.of(home.toString()).substring(0, 8);
        List<String> modules = List.of("parent", "api", "support", "tables", "results", "estimators", "report", "core");
        for (String module : modules) {
            Path source = module.equals("parent") ? Ran.ROOT : Ran.ROOT.resolve("abc-" + module);
            Path place =
                    Files.createDirectories(home.resolve("repository/org/approxbayes/abc-" + module + "/" + version));
            Files.writeString(
                    place.resolve("abc-" + module + "-" + version + ".pom"),
                    Files.readString(source.resolve("pom.xml"))
                            .replaceFirst("(abc-parent</artifactId>\\s*<version>)[^<]*", "$1" + version));
            if (!module.equals("parent")) {
                Files.copy(
                        Ran.DISTRIBUTION.resolve("lib/abc-" + module + ".jar"),
                        place.resolve("abc-" + module + "-" + version + ".jar"));
            }
        }
        Path client = Path.of("src/test/resources/client");
        Files.writeString(
                home.resolve("pom.xml"),
                Files.readString(client.resolve("pom.xml")).replace("@VERSION@", version));
        Files.copy(
                client.resolve("ClientTest.java"),
                Files.createDirectories(home.resolve("src/test/java")).resolve("ClientTest.java"));
        try {
            assertThat(Ran.process(home, "mvn -B test").ok().out()).contains("Tests run: 1, Failures: 0");
        } finally {
            modules.forEach(module -> Disk.delete(
                    Path.of(System.getProperty("localRepository"), "org/approxbayes/abc-" + module, version)));
        }
    }

    @Test
    void aProgramRunsUnderTmpdir() throws Exception {
        Path scratch = Files.createDirectory(home.resolve("scratch"));
        Files.writeString(
                home.resolve("run.toml"),
                "model = 'm'\n[prior]\na = 'uniform(0, 1)'\n[simulator]\ncommand = ['sh', '-c', 'pwd -P >\"$0/place\"; echo 1', '{dir}']\noutputs = ['y']");
        Ran.process(home, "env TMPDIR=scratch", Ran.LAUNCHER, "simulate run.toml -n 1 --out t.csv")
                .ok();
        assertThat(home.resolve("place")).content().startsWith(scratch.toRealPath() + "/abc-");
        assertThat(scratch).isEmptyDirectory();
    }
}

package org.approxbayes.cli.demes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.Gson;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.InputException;
import org.approxbayes.api.ModelSection;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.cli.internal.Ran;
import org.approxbayes.popgen.internal.graph.DemesFile;
import org.approxbayes.popgen.internal.graph.Graph;
import org.approxbayes.popgen.internal.graph.GraphText;
import org.approxbayes.popgen.internal.graph.Impossible;
import org.approxbayes.support.internal.formula.Formula;
import org.approxbayes.tables.internal.text.SmallFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** The cases of the Demes specification, and what a model adds to its rules. */
class DemesFileTest {
    private static final Prior NONE = Prior.of("x", Distribution.fixed(0));

    private static final ModelSection NO_FORMULAS = new ModelSection() {
        @Override
        public Value table() {
            throw new UnsupportedOperationException();
        }

        @Override
        public Optional<Prior> declaredPrior() {
            return Optional.empty();
        }

        @Override
        public ToDoubleFunction<Parameters> formula(String text) {
            return Formula.term(text, List.of()).function();
        }
    };

    @TempDir
    Path folder;

    static Graph resolve(Path file) {
        try {
            return new DemesFile(SmallFile.read(file), NO_FORMULAS).resolve(NONE.named(new double[1], 0));
        } catch (Impossible e) {
            throw e.error("");
        }
    }

    private static Map<String, String> cases(String pattern) throws IOException {
        Map<String, String> cases = new TreeMap<>();
        try (TarArchiveInputStream tar = new TarArchiveInputStream(
                new GZIPInputStream(Files.newInputStream(Runs.shared("demography/demes-spec.tar.gz"))))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                if (entry.getName().matches("(\\./)?" + pattern)) {
                    cases.put(entry.getName(), new String(tar.readAllBytes(), StandardCharsets.UTF_8));
                }
            }
        }
        return cases;
    }

    private Graph resolve(String text) {
        return resolve(new Runs(folder).write("case.yaml", text));
    }

    @Test
    void validCasesResolveAndAreWrittenAsTheyWereRead() throws IOException {
        assertThat(cases("test-cases/valid/.+")).hasSize(258).allSatisfy((name, text) -> {
            Graph graph = resolve(text);
            assertThat(resolve(new GraphText(graph).yaml())).as(name).isEqualTo(graph);
        });
    }

    @Test
    void invalidCasesAreRefusedInOneLine() throws IOException {
        Map<String, String> cases = cases("test-cases/invalid/.+");
        assertThat(cases.keySet())
                .hasSize(508)
                .allSatisfy(name -> assertThatThrownBy(() -> resolve(cases.get(name)))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining("case.yaml")
                        .hasMessageNotContaining("\n"));
    }

    @Test
    void examplesResolveAsGiven() throws IOException {
        Map<String, String> files = cases("examples/[^/]+");
        assertThat(files.keySet().stream().filter(name -> name.endsWith(".json")))
                .hasSize(18)
                .allSatisfy(name -> {
                    Object written = new Load(LoadSettings.builder()
                                    .setSchema(new CoreSchema())
                                    .build())
                            .loadFromString(
                                    new GraphText(resolve(files.get(name.replace(".resolved.json", ".yaml")))).yaml());
                    assertThat(JsonParser.parseString(new Gson().toJson(written)))
                            .as(name)
                            .isEqualTo(JsonParser.parseString(files.get(name)));
                });
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{name: B, ancestors: [A], start_time: t, epochs: [{start_size: n}]} | graph.yaml, line 4 | unknown parameter",
                "{name: B, ancestors: [A], start_time: T, epochs: [{start_size: 9, end_time: 2 * T}]} | graph.yaml, line 4 | No draw from the priors",
                "{name: B, ancestors: [C], start_time: T, epochs: [{start_size: 9}]} | graph.yaml, line 4 | C must be a deme",
                "{name: B, ancestors: [A], start_time: T, epochs: [{size: 9}]} | graph.yaml, line 4 | unknown key \"size\"",
                "{name: B, ancestors: [A], start_time: T, epochs: [{start_size: 9, selfing_rate: 0.1}]} | graph.yaml, line 4 | does not simulate",
                "{name: B, ancestors: [A], start_time: T, epochs: [{start_size: 9, cloning_rate: 0.1}]} | graph.yaml, line 4 | does not simulate",
                "{name: B, epochs: [{start_size: T}]} | run.toml, line 2 | common ancestor",
                "{name: b, epochs: [{start_size: T}]} | run.toml, line 4 | no deme \"B\""
            })
    void aFaultyHistoryGetsOneLineWithItsPlace(String deme, String place, String cause) {
        Ran.abc(
                        "simulate",
                        new Runs(folder)
                                .file(
                                        "time_units: generations\ndemes:\n- {name: A, epochs: [{start_size: 9}]}\n- "
                                                + deme,
                                        "samples = { A = 2, B = 2 };snps = 5;[prior];T = 'uniform(1, 2)'"),
                        "--out",
                        folder.resolve("t.csv"))
                .refused(place, cause);
    }

    @Test
    void oneCopyIsRefused() {
        assertThatThrownBy(new Runs(folder).model(Runs.ONE, "samples = { A = 1 };snps = 5")::simulate)
                .hasMessageContainingAll("run.toml, line 2", "at least two");
    }
}

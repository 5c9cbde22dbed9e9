package org.approxbayes.cli.demes;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.approxbayes.cli.internal.Ran;
import org.approxbayes.core.Abc;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.ReferenceTable;
import org.approxbayes.core.internal.model.LoadedModel;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.internal.request.RunFile;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Observation;

/** Writes small run files of the model "demes". */
record Runs(Path folder) {
    static final Path SHARED = Ran.ROOT.resolve("../shared/data");

    static final String ONE = "time_units: generations\ndemes: [{name: A, epochs: [{start_size: 1000}]}]";
    static final String TWO =
            "time_units: generations\ndefaults: {epoch: {start_size: 1000}}\ndemes: [{name: A}, {name: B}]\nmigrations: [{demes: [A, B], rate: 1e-3}]";

    static Path shared(String name) {
        Ran.needs(Files.exists(SHARED), "the reference data are in ../shared/data");
        return SHARED.resolve(name);
    }

    Path write(String name, String text) {
        try {
            return Files.writeString(folder.resolve(name), text + "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Keys are separated by semicolons, and further sections may follow them. */
    Path file(String graph, String keys) {
        write("graph.yaml", graph);
        return write("run.toml", "model = 'demes'\n[demes]\ngraph = 'graph.yaml'\n" + keys.replace(";", "\n"));
    }

    Analysis model(String graph, String keys) {
        return Abc.create().runFile(file(graph, keys));
    }

    /**
     * By how many of their SDs each observed statistic is from the mean of 60 simulations. These are sums over many loci, and so near
     * normal. A t of 59 degrees of freedom is beyond 5 once in 200,000 times. Rare counts, which are not normal, are left out.
     */
    static Map<String, Double> deviations(Map<String, Double> observed, Analysis analysis) {
        ReferenceTable table = analysis.simulations(60).simulate();
        assertThat(table.statistics()).containsExactlyElementsOf(observed.keySet());
        Map<String, Double> deviations = new LinkedHashMap<>();
        observed.forEach((name, value) -> {
            double[] column = table.column(name);
            double sd = Vectors.sd(column);
            if (sd > 1e-9 && (Vectors.min(column) < 0 || Vectors.mean(column) > 3 * sd)) {
                deviations.put(name, Math.abs(value - Vectors.mean(column)) / sd);
            }
        });
        return deviations;
    }

    static void assertAlike(Analysis analysis, String... among) {
        assertThat(deviations(analysis.observedStatistics(), analysis))
                .containsKeys(among)
                .allSatisfy((name, deviation) -> assertThat(deviation).as(name).isLessThan(5));
    }

    /** Of the last run file. */
    Simulator<?> simulator() {
        ModelSpec spec = RunFile.read(folder.resolve("run.toml"), Request.EMPTY)
                .request()
                .models()
                .main();
        return LoadedModel.of(spec, null, Catalog.at(List.of()), Duration.ZERO).simulator(spec);
    }

    static <D> Map<String, Double> statistics(Simulator<D> simulator, Object data) {
        return Observation.of(
                        "",
                        simulator.statisticNames(),
                        simulator.summarise(simulator.model().dataType().cast(data)))
                .values();
    }

    /** With spaces for tabs, and semicolons between records. */
    Path vcf(String samples, String records) {
        return write(
                "data.vcf",
                ("##fileformat=VCFv4.2;#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT " + samples + ";" + records)
                        .replace(' ', '\t')
                        .replace(';', '\n'));
    }
}

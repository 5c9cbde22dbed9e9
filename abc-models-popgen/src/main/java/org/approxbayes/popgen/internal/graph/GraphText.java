package org.approxbayes.popgen.internal.graph;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Writes a graph with nothing left implied, as the specification's machine data model. */
public record GraphText(Graph graph) {
    public String yaml() {
        return new Dump(DumpSettings.builder()
                        .setSchema(new CoreSchema())
                        .setDereferenceAliases(true)
                        .build())
                .dumpToString(map(
                        "description", graph.about().description(),
                        "doi", graph.about().doi(),
                        "metadata", graph.about().metadata(),
                        "time_units", graph.about().timeUnits(),
                        "generation_time", graph.generationTime(),
                        "demes", graph.demes().stream().map(this::deme).toList(),
                        "migrations",
                                graph.migrations().stream().map(this::migration).toList(),
                        "pulses", graph.pulses().stream().map(this::pulse).toList()));
    }

    private Map<String, Object> deme(Graph.Deme deme) {
        return map(
                "name",
                deme.name(),
                "description",
                deme.description(),
                "start_time",
                time(deme.start()),
                "ancestors",
                names(deme.ancestors()),
                "proportions",
                proportions(deme.ancestors()),
                "epochs",
                deme.epochs().stream().map(GraphText::epoch).toList());
    }

    private static Map<String, Object> epoch(Graph.Epoch epoch) {
        return map(
                "end_time",
                epoch.end(),
                "start_size",
                epoch.startSize(),
                "end_size",
                epoch.endSize(),
                "size_function",
                epoch.curve().word(),
                "selfing_rate",
                epoch.selfing(),
                "cloning_rate",
                epoch.cloning());
    }

    private Map<String, Object> migration(Graph.Migration migration) {
        return map(
                "source",
                name(migration.source()),
                "dest",
                name(migration.dest()),
                "start_time",
                time(migration.start()),
                "end_time",
                migration.end(),
                "rate",
                migration.rate());
    }

    private Map<String, Object> pulse(Graph.Pulse pulse) {
        return map(
                "sources",
                names(pulse.sources()),
                "dest",
                name(pulse.dest()),
                "time",
                pulse.time(),
                "proportions",
                proportions(pulse.sources()));
    }

    private String name(int deme) {
        return graph.demes().get(deme).name();
    }

    private List<String> names(List<Graph.Share> shares) {
        return shares.stream().map(share -> name(share.deme())).toList();
    }

    private static List<Double> proportions(List<Graph.Share> shares) {
        return shares.stream().map(Graph.Share::proportion).toList();
    }

    private static Object time(double time) {
        return Double.isInfinite(time) ? "Infinity" : time;
    }

    /** From keys and values in turn. */
    private static Map<String, Object> map(Object... pairs) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            map.put(pairs[i].toString(), pairs[i + 1]);
        }
        return map;
    }
}

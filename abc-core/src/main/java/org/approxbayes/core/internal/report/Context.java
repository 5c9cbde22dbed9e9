package org.approxbayes.core.internal.report;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.approxbayes.api.Extension;
import org.approxbayes.core.internal.figure.Page;
import org.approxbayes.core.internal.support.Disk;
import org.approxbayes.core.internal.support.Json;
import org.approxbayes.core.posterior.Warning;

/**
 * What a result says about the run that made it.
 *
 * @param subject the model's name, or the table's
 * @param record the fields of summary.json that identify inputs, code and settings
 * @param replay a run file that repeats the run; empty if the run used objects in memory
 */
public record Context(String subject, long simulations, JsonObject record, String replay, List<String> citations) {
    public static final int FORMAT = 1;
    private static final String PAPER =
            "Blum (2010), Approximate Bayesian Computation: A Nonparametric Perspective, JASA 105";

    public static String version() {
        return Objects.requireNonNullElse(Context.class.getPackage().getImplementationVersion(), "development");
    }

    public List<String> cite(Stream<? extends Extension> used) {
        return Stream.of(Stream.of(PAPER), citations.stream(), used.map(Extension::citation))
                .flatMap(s -> s)
                .filter(citation -> !citation.isEmpty())
                .distinct()
                .toList();
    }

    /** The common fields around a command's own. */
    public JsonObject summary(JsonObject own, List<Warning> warnings) {
        JsonObject summary = Json.object("format", FORMAT, "simulations", simulations);
        own.asMap().forEach(summary::add);
        summary.add(
                "warnings",
                Json.of(warnings.stream()
                        .map(warning -> Json.object("code", warning.code(), "message", warning.message()))
                        .toList()));
        record.asMap().forEach(summary::add);
        return summary;
    }

    /** Ends a page with how to repeat the run and what to cite, and gives its files. */
    public Map<String, Disk.Content> close(Page page, String command, List<String> cited) {
        if (replay.isEmpty()) {
            page.section(
                    "How to repeat this run",
                    "It was made from Java, with objects in memory. summary.json records its settings and seed.");
        } else {
            page.section(
                    "How to repeat this run",
                    "With abc " + version() + ", run \"abc " + command
                            + " replay.toml\" on the file below, which is beside this report. summary.json holds the hashes of the inputs and jars.");
            page.code(replay.length() > 20_000 ? replay.substring(0, 20_000) + "\n..." : replay);
        }
        page.section("What to cite", "");
        page.list(cited);
        Map<String, Disk.Content> files = page.files();
        if (!replay.isEmpty()) {
            files.put("replay.toml", Disk.text(replay));
        }
        return files;
    }
}

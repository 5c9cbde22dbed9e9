package org.approxbayes.report.internal.document;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.results.internal.RunRecord;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Json;
import org.approxbayes.tables.internal.table.Origin;
import org.approxbayes.tables.internal.table.Provenance;

/** What every result says about the run that made it, in summary.json and at the end of its page. */
public final class RunSection {
    /** Of summary.json. */
    public static final int FORMAT = 1;

    private static final String PAPER =
            "Blum (2010), Approximate Bayesian Computation: A Nonparametric Perspective, JASA 105";

    /** A run file with thousands of observed values would swamp the page; replay.toml has it whole. */
    private static final int MOST_SHOWN = 20_000;

    /** The parameters whose intervals fit across a page. */
    private static final int AIMS_SHOWN = 4;

    private RunSection() {}

    public static String version() {
        return Objects.requireNonNullElse(RunSection.class.getPackage().getImplementationVersion(), "development");
    }

    public static JsonObject versions() {
        return Json.object("abc", version(), "java", Runtime.version().toString());
    }

    static List<String> citations(RunRecord run, List<String> used) {
        return Stream.of(List.of(PAPER), run.citations(), used)
                .flatMap(List::stream)
                .filter(citation -> !citation.isEmpty())
                .distinct()
                .toList();
    }

    public static JsonElement json(List<Warning> warnings) {
        return Json.of(warnings.stream()
                .map(warning -> Json.object("code", warning.code(), "message", warning.message()))
                .toList());
    }

    /** The fields of every summary.json around a command's own. */
    static JsonObject summary(long simulations, JsonObject own, List<Warning> warnings) {
        JsonObject summary = Json.object("format", FORMAT, "simulations", simulations);
        own.asMap().forEach(summary::add);
        summary.add("warnings", json(warnings));
        return summary;
    }

    /** The same, followed by the record of the run. */
    static JsonObject summary(RunRecord run, JsonObject own, List<Warning> warnings) {
        JsonObject summary = summary(run.simulations(), own, warnings);
        origin(run.origin()).asMap().forEach(summary::add);
        RunRecord.ObservedFile observed = run.observedFile();
        Json.object(
                        "rows_held",
                        run.rowsHeld() == 0 ? null : run.rowsHeld(),
                        "observed_input",
                        observed == null
                                ? null
                                : Json.object(
                                        "file",
                                        observed.name(),
                                        "sha256",
                                        observed.sha256(),
                                        "notes",
                                        observed.notes().isEmpty() ? null : observed.notes()),
                        "seed",
                        run.seed(),
                        "settings",
                        run.settings(),
                        "modules",
                        run.modules(),
                        "versions",
                        versions(),
                        "jars",
                        run.jars(),
                        "replay",
                        run.replay().isEmpty() ? null : run.replay())
                .asMap()
                .forEach(summary::add);
        return summary;
    }

    private static JsonObject origin(Origin origin) {
        if (origin instanceof Origin.Read read) {
            Provenance provenance = read.provenance();
            return Json.object(
                    "inputs",
                    read.inputs().stream()
                            .map(file -> Json.object("file", file.name(), "sha256", file.sha256(), "rows", file.rows()))
                            .toList(),
                    "table",
                    provenance == null ? null : provenance.json());
        }
        if (origin instanceof Origin.Simulated simulated) {
            return Json.object(
                    "simulator",
                    simulated.provenance().json(),
                    "discarded",
                    simulated.discarded(),
                    "failed",
                    simulated.failed(),
                    "first_failures",
                    simulated.firstFailures().stream()
                            .map(failure -> Json.object(
                                    "row", failure.row(), "parameters", failure.parameters(), "cause", failure.cause()))
                            .toList(),
                    "rounds",
                    simulated.rounds().isEmpty()
                            ? null
                            : simulated.rounds().stream()
                                    .map(round -> Json.object(
                                            "simulations",
                                            round.simulations(),
                                            "usable",
                                            round.usable(),
                                            "from_prior",
                                            round.fromPrior(),
                                            "effective_size",
                                            round.effectiveSize(),
                                            "aim",
                                            round.aim().isEmpty() ? null : round.aim()))
                                    .toList());
        }
        if (origin instanceof Origin.Stacked stacked) {
            JsonObject tables = new JsonObject();
            stacked.tables().forEach((label, table) -> tables.add(label, origin(table)));
            return Json.object("tables", tables);
        }
        return new JsonObject();
    }

    /** What each round of a sequential sampler did, if there was one. */
    static void rounds(Page page, RunRecord run) {
        if (!(run.origin() instanceof Origin.Simulated simulated)
                || simulated.rounds().isEmpty()) {
            return;
        }
        List<String> shown = simulated.rounds().stream()
                .flatMap(round -> round.aim().keySet().stream())
                .distinct()
                .limit(AIMS_SHOWN)
                .toList();
        page.section(
                "Rounds of simulation",
                "Each round starts from the posterior of the rounds before, whose 95% intervals are shown; summary.json has those of every parameter. If they still move much in the last rounds, simulate more.");
        ReportTable table =
                new ReportTable(Stream.concat(Stream.of("round", "drawn from", "simulations", "usable"), shown.stream())
                        .toArray(String[]::new));
        for (int r = 0; r < simulated.rounds().size(); r++) {
            Origin.Round round = simulated.rounds().get(r);
            table.add(Stream.concat(
                            Stream.<Object>of(
                                    r + 1,
                                    round.fromPrior() ? "prior" : "proposal",
                                    round.simulations(),
                                    round.usable()),
                            shown.stream()
                                    .map(name -> Optional.ofNullable(round.aim().get(name))
                                            .map(q -> Numbers.show(q.get(0), 3) + " to " + Numbers.show(q.get(2), 3))
                                            .orElse("-")))
                    .toArray());
        }
        page.table(table);
    }

    /** Ends a page with how to repeat the run and what to cite, and gives its files. */
    static Map<String, Disk.Content> close(Page page, RunRecord run, String command, List<String> used) {
        RunRecord.ObservedFile observed = run.observedFile();
        if (observed != null && !observed.notes().isEmpty()) {
            page.section("How the data were read", "");
            page.list(observed.notes());
        }
        String replay = run.replay();
        if (replay.isEmpty()) {
            page.section(
                    "How to repeat this run",
                    "It was made from Java, with objects in memory. summary.json records its settings and seed.");
        } else {
            page.section(
                    "How to repeat this run",
                    "With abc " + version() + ", run \"abc " + command
                            + " replay.toml\" on the file below, which is beside this report. summary.json holds the hashes of the inputs and jars.");
            page.code(replay.length() > MOST_SHOWN ? replay.substring(0, MOST_SHOWN) + "\n..." : replay);
        }
        page.section("What to cite", "");
        page.list(citations(run, used));
        Map<String, Disk.Content> files = page.files();
        if (!replay.isEmpty()) {
            files.put("replay.toml", Disk.text(replay));
        }
        return files;
    }
}

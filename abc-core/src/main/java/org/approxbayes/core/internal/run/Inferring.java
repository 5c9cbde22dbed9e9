package org.approxbayes.core.internal.run;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.diagnostics.GoodnessOfFit;
import org.approxbayes.core.internal.inference.Estimate;
import org.approxbayes.core.internal.inference.Inference;
import org.approxbayes.core.internal.report.Checks;
import org.approxbayes.core.internal.report.Context;
import org.approxbayes.core.internal.report.Result;
import org.approxbayes.core.internal.report.ResultFolder;
import org.approxbayes.core.internal.support.Json;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.posterior.Warning;

/** The run and infer commands: a posterior for each observation. */
public final class Inferring {
    private Inferring() {}

    public static List<Result> run(Request request) {
        if (!request.hasObservation()) {
            throw new InputException(
                    "there is no observation. Give one with --observed FILE or --observed NAME=VALUE,...");
        }
        if (request.predictive > 0 && !request.simulates()) {
            throw new InputException("a predictive check needs the simulator. Use abc run with a model.");
        }
        if (request.draws > 0 && request.out == null && request.outPrefix == null) {
            throw new InputException("the draws are written to draws.csv, which needs a folder. Add --out DIR.");
        }
        try (Engine engine = new Engine(request)) {
            Source source = engine.source();
            Inference inference = new Inference(
                    source.data().with(engine.pluginWarnings()).with(aimedElsewhere(source)),
                    engine.method(),
                    source.constraint());
            List<Observation> observations = source.observations();
            List<Result> results = new ArrayList<>();
            Optional<GoodnessOfFit> fit =
                    GoodnessOfFit.of(source.data().prior(), engine.method().workers());
            for (int i = 0; i < observations.size(); i++) {
                Estimate estimate = inference.infer(observations.get(i));
                Checks checks = new Checks(
                        fit.map(f -> f.pValue(estimate.observation())).orElse(Double.NaN),
                        request.predictive == 0
                                ? null
                                : PredictiveSampler.check(engine, source, estimate, request.predictive));
                results.add(new Result(
                        estimate, source.data().prior(), checks, engine.context(source, observations.get(i))));
                if (engine.folder().isPresent()) {
                    results.get(i).write(Engine.place(engine.folder().get(), observations, i), request.draws);
                }
            }
            engine.folder()
                    .ifPresent(folder ->
                            finish(engine, folder, results.stream().map(Result::json)::toList, results.size()));
            return results;
        }
    }

    /** A sequential sampler's table has few rows, or none, near any observation but its own. */
    private static List<Warning> aimedElsewhere(Source source) {
        JsonObject aim = Optional.ofNullable(source.data().provenance().getAsJsonObject("table"))
                .map(table -> table.getAsJsonObject("sampler"))
                .map(sampler -> sampler.getAsJsonObject("observed"))
                .orElseGet(JsonObject::new);
        boolean same = source.observations().stream()
                .allMatch(observation -> aim.keySet().stream()
                        .allMatch(name -> observation.values().containsKey(name)
                                && Math.abs(observation.values().get(name)
                                                - aim.get(name).getAsDouble())
                                        <= 1e-3 * Math.abs(aim.get(name).getAsDouble())));
        return same
                ? List.of()
                : List.of(
                        new Warning(
                                "aimed-elsewhere",
                                "This table was simulated around " + Names.line(aim.toString(), 200)
                                        + ", so it may serve another observation, or fewer statistics, badly. Simulate anew for this one."));
    }

    /** Several results get a summary.json that holds them all. */
    static void finish(Engine engine, Path folder, Supplier<List<JsonObject>> summaries, int count) {
        if (count > 1) {
            ResultFolder.write(folder, Map.of(), several(summaries.get()));
        }
        engine.listener()
                .notice(
                        count > 1
                                ? "The " + count + " results are in the folders of " + folder + "."
                                : "The report is " + folder.resolve("report.html"));
    }

    public static JsonObject several(List<? extends JsonElement> summaries) {
        return Json.object("format", Context.FORMAT, "results", summaries);
    }
}

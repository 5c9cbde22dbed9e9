package org.approxbayes.core.internal.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.external.Program;
import org.approxbayes.core.internal.simulation.ModelSpec;
import org.approxbayes.core.internal.simulation.UserValue;
import org.approxbayes.core.internal.support.Json;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.text.DecimalMark;
import org.jspecify.annotations.Nullable;

/** Writes a request back as a run file, with the observation inline. */
final class Replay {
    private final StringBuilder top = new StringBuilder();
    private final StringBuilder sections = new StringBuilder();

    private Replay() {}

    /** Empty if the request holds objects that no file can name. {@code spec} is the model as it was finally set. */
    static String of(Request request, ModelSpec spec, Estimator estimator, @Nullable Observation observed) {
        if (request.instance != null || request.inMemory != null || !request.modules.isEmpty()) {
            return "";
        }
        Replay replay = new Replay();
        StringBuilder top = replay.top;
        line(top, "format", RunFile.FORMAT);
        if (request.simulates()) {
            replay.model(top, "", spec);
            line(top, "simulations", request.simulations);
            line(top, "sampler", request.sampler.text());
            line(top, "timeout", request.timeLimit.toMillis() / 1e3);
        }
        line(top, "table", absolute(request.tables));
        line(top, "params_file", absolute(request.parameterFiles));
        line(top, "params", request.targets);
        line(top, "stats", request.statistics);
        line(top, "weights", request.weights);
        line(
                top,
                "decimal",
                request.decimal == DecimalMark.AUTO
                        ? null
                        : request.decimal.name().toLowerCase(Locale.ROOT));
        line(top, "model_column", request.modelColumn);
        line(
                top,
                "method",
                request.modelColumn == null && request.candidates.isEmpty() ? null : request.choiceMethod.text());
        line(top, "seed", request.seed);
        line(top, "draws", request.draws == 0 ? null : request.draws);
        line(top, "predictive", request.predictive == 0 ? null : request.predictive);
        line(top, "cases", request.cases == Request.DEFAULT_CASES ? null : request.cases);
        line(top, "plugins", absolute(request.plugins));
        line(top, "modules", request.moduleNames.stream().map(UserValue::text).toList());
        estimator.options().forEach((option, value) -> line(top, option.replace('-', '_'), value));
        replay.section("observed", observed == null ? Map.of() : observed.values());
        replay.section("model_weights", request.modelWeights);
        request.candidates.forEach((label, candidate) -> {
            StringBuilder own = new StringBuilder("\n[models." + key(label) + "]\n");
            line(own, "simulations", candidate.simulations());
            replay.model(own, "models." + key(label) + ".", candidate.spec());
            replay.sections.insert(0, own);
        });
        return top + replay.sections.toString();
    }

    private void model(StringBuilder keys, String prefix, ModelSpec spec) {
        line(keys, "model", spec.name.text().isEmpty() ? null : spec.name.text());
        line(keys, "statistics", spec.statistics.stream().map(UserValue::text).toList());
        line(keys, "constraints", spec.constraints.stream().map(UserValue::text).toList());
        section(prefix + "settings", spec.settings);
        section(prefix + "prior", spec.priors);
        section(prefix + "fix", spec.fixed);
        section(prefix + "derived", spec.derived);
        Program program = spec.program;
        if (program != null) {
            sections.append("\n[").append(prefix).append("simulator]\n");
            line(
                    sections,
                    "command",
                    program.command().stream()
                            .map(argument -> program.locate(argument).replace("{dir}", program.folder()))
                            .toList());
            line(sections, "mode", program.worker() ? "worker" : null);
            line(sections, "format", program.format().isEmpty() ? null : program.format());
            line(sections, "outputs", program.outputs());
            line(sections, "latent", program.latent());
            line(sections, "output_file", program.outputFile().isEmpty() ? null : program.outputFile());
        }
    }

    private void section(String name, Map<String, ?> pairs) {
        if (!pairs.isEmpty()) {
            sections.append("\n[").append(name).append("]\n");
        }
        pairs.forEach((key, value) -> line(sections, key, value instanceof UserValue given ? given.text() : value));
    }

    private static List<String> absolute(List<Path> paths) {
        return paths.stream()
                .map(path -> path.toAbsolutePath().normalize().toString())
                .distinct()
                .toList();
    }

    /** JSON's strings, numbers and lists are also TOML's. */
    private static void line(StringBuilder text, String key, @Nullable Object value) {
        if (value != null && !(value instanceof List<?> list && list.isEmpty())) {
            text.append(key(key)).append(" = ").append(Json.of(value)).append('\n');
        }
    }

    private static String key(String key) {
        return key.matches("[\\w-]+") ? key : Json.of(key).toString();
    }
}

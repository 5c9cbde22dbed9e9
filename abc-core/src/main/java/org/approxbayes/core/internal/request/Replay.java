package org.approxbayes.core.internal.request;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.model.external.Program;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.OptionValues;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.support.internal.Assignments;
import org.approxbayes.support.internal.io.Json;

/** Writes a request back as a run file, with the observation inline. */
public final class Replay {
    private final StringBuilder top = new StringBuilder();
    private final StringBuilder sections = new StringBuilder();
    private final Function<ModelSpec, Map<String, Object>> ownSections;

    private Replay(Function<ModelSpec, Map<String, Object>> ownSections) {
        this.ownSections = ownSections;
    }

    /**
     * Empty if the request holds objects that no file can name.
     *
     * @param request with its model as it was finally set, and the estimator in force
     * @param ownSections gives a model's own section, with the files in it named by their full paths
     */
    public static String of(
            Request request, Map<String, Double> observed, Function<ModelSpec, Map<String, Object>> ownSections) {
        Request.JavaObjects objects = request.objects();
        if (objects.model() != null
                || objects.table() != null
                || !objects.modules().isEmpty()) {
            return "";
        }
        Replay replay = new Replay(ownSections);
        line(replay.top, "format", RunFile.FORMAT);
        ModelSpec main = request.models().main();
        if (request.simulates()) {
            replay.model(replay.top, "", main);
        } else {
            RunOptions.OF_QUANTITIES.stream()
                    .filter(main.options()::changes)
                    .forEach(option -> replay.option(replay.top, "", main.options(), option));
        }
        OptionValues options = request.options()
                .with(RunOptions.OBSERVED, new RunOptions.ObservedInput(null, observed))
                .replacing(
                        RunOptions.PLUGINS,
                        request.get(RunOptions.PLUGINS).stream()
                                .map(path -> path.toAbsolutePath().normalize())
                                .distinct()
                                .toList());
        RunOptions.OF_RUN.stream()
                .filter(option -> recorded(option, request, options))
                .forEach(option -> replay.option(replay.top, "", options, option));
        request.estimator()
                .values()
                .forEach((name, value) -> line(replay.top, name.replace('-', '_'), setting(name, value)));
        request.models().candidates().forEach((label, spec) -> {
            StringBuilder own = new StringBuilder("\n[models." + key(label) + "]\n");
            if (spec.options().has(RunOptions.SIMULATIONS)) {
                replay.option(own, "", spec.options(), RunOptions.SIMULATIONS);
            }
            replay.model(own, "models." + key(label) + ".", spec);
            replay.sections.insert(0, own);
        });
        return replay.top + replay.sections.toString();
    }

    private static boolean recorded(Option<?> option, Request request, OptionValues options) {
        return switch (option.recorded()) {
            case NEVER -> false;
            case IF_CHANGED -> options.changes(option);
            case ALWAYS -> true;
            case WITH_SIMULATIONS -> request.simulates();
            case WITH_MODEL_CHOICE -> request.comparesModels();
        };
    }

    /** A standard setting stands as its flag's text, unless a name in it would not survive that. A plug-in's stands as it was given. */
    private static Object setting(String name, Object value) {
        boolean awkward = value instanceof Map<?, ?> pairs
                && pairs.keySet().stream().anyMatch(key -> key.toString().matches(".*[,=()].*"));
        return Estimator.OPTIONS.contains(name) && !awkward ? Assignments.text(value) : value;
    }

    private void option(StringBuilder keys, String prefix, OptionValues options, Option<?> option) {
        Object value = options.recorded(option).orElseThrow();
        if (value instanceof Map<?, ?> pairs) {
            section(prefix + option.key(), pairs);
        } else {
            line(keys, option.key(), value);
        }
    }

    private void model(StringBuilder keys, String prefix, ModelSpec spec) {
        if (!spec.name().text().isEmpty()) {
            line(keys, "model", spec.name().text());
        }
        RunOptions.OF_MODEL.stream()
                .filter(spec.options()::changes)
                .forEach(option -> option(keys, prefix, spec.options(), option));
        Program program = spec.program();
        if (program != null) {
            Map<String, Object> pairs = new LinkedHashMap<>();
            pairs.put(
                    "command",
                    program.command().stream()
                            .map(argument -> program.locate(argument).replace("{dir}", program.folder()))
                            .toList());
            pairs.put(
                    "function",
                    program.function() == null ? "" : program.function().code());
            pairs.put("mode", program.worker() ? "worker" : "");
            pairs.put("format", program.format());
            pairs.put("outputs", program.outputs());
            pairs.put("latent", program.latent());
            pairs.put("output_file", program.outputFile());
            pairs.values().removeIf(value -> value.equals("") || value.equals(List.of()));
            section(prefix + "simulator", pairs);
        }
        section(prefix + key(spec.name().text()), ownSections.apply(spec));
    }

    private void section(String name, Map<?, ?> pairs) {
        if (!pairs.isEmpty()) {
            sections.append("\n[").append(name).append("]\n");
        }
        pairs.forEach((key, value) -> line(sections, key.toString(), value));
    }

    private static void line(StringBuilder text, String key, Object value) {
        text.append(key(key)).append(" = ").append(toml(value)).append('\n');
    }

    /** JSON's strings and numbers are also TOML's. */
    private static String toml(Object value) {
        if (value instanceof Map<?, ?> table) {
            return table.entrySet().stream()
                    .map(entry -> key(entry.getKey().toString()) + " = " + toml(entry.getValue()))
                    .collect(Collectors.joining(", ", "{ ", " }"));
        }
        return value instanceof List<?> items
                ? items.stream().map(Replay::toml).collect(Collectors.joining(",", "[", "]"))
                : Json.of(value instanceof Double number && !Double.isFinite(number) ? number.toString() : value)
                        .toString();
    }

    private static String key(String key) {
        return key.matches("[\\w-]+") ? key : Json.of(key).toString();
    }
}

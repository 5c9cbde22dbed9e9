package org.approxbayes.core.internal.request;

import java.util.Map;
import org.approxbayes.api.InputException;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.option.EstimatorOptions;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.support.internal.Assignments;
import org.approxbayes.support.internal.Names;

/** A distance of the user's own is one statistic that was observed at 0. It has no direction to adjust along, and keeps its units. */
public final class OwnDistance {
    private OwnDistance() {}

    /** With the observation that the distance implies, if there is one. A replay.toml spells that out. */
    public static Request observed(Request request) {
        return request.find(RunOptions.DISTANCE)
                .map(column -> {
                    RunOptions.ObservedInput given = request.get(RunOptions.OBSERVED);
                    if (given.file() != null
                            || given.values().entrySet().stream()
                                    .anyMatch(value -> value.getValue() != 0 || !same(value.getKey(), column))
                            || !request.get(RunOptions.STATS).stream().allMatch(name -> same(name, column))) {
                        throw error(
                                request,
                                "the distance takes the place of the observation and the statistics. Leave out --observed and --stats.");
                    }
                    return request.with(RunOptions.OBSERVED, new RunOptions.ObservedInput(null, Map.of(column, 0.0)));
                })
                .orElse(request);
    }

    public static Request forPosterior(Request request) {
        return settled(request, Defaults.POSTERIOR_BY_DISTANCE);
    }

    public static Request forChoice(Request request) {
        if (!request.options().has(RunOptions.DISTANCE)) {
            return request;
        }
        if (request.options().changes(RunOptions.METHOD)
                && !same(request.get(RunOptions.METHOD), Defaults.METHOD_BY_DISTANCE)) {
            throw error(
                    request,
                    "only the method \"" + Defaults.METHOD_BY_DISTANCE
                            + "\" can work from a distance. Leave out --method.");
        }
        return settled(request, Defaults.WINDOW_BY_DISTANCE).with(RunOptions.METHOD, Defaults.METHOD_BY_DISTANCE);
    }

    public static Request forValidation(Request request) {
        if (request.options().has(RunOptions.DISTANCE)) {
            throw error(
                    request,
                    "a held-out row cannot stand for the observation, since the distances to it are not known. Validate with the statistics.");
        }
        return request;
    }

    private static Request settled(Request request, Map<String, String> presets) {
        if (!request.options().has(RunOptions.DISTANCE)) {
            return request;
        }
        Estimator estimator = request.estimator();
        estimator.values().forEach((name, value) -> {
            String text = Assignments.text(value);
            if (!Defaults.FREE_BY_DISTANCE.contains(name)
                    && !name.equals(EstimatorOptions.RECIPE.name())
                    && !same(text, "auto")
                    && !same(text, presets.getOrDefault(name, "none"))) {
                throw error(
                        request,
                        name + " cannot apply, since a distance is neither scaled nor adjusted for. Leave it out.");
            }
        });
        for (Map.Entry<String, String> preset : presets.entrySet()) {
            estimator = estimator.set(preset.getKey(), preset.getValue(), RunOptions.DISTANCE.key());
        }
        return observed(request).with(estimator);
    }

    private static boolean same(String one, String other) {
        return Names.fold(one).equals(Names.fold(other));
    }

    private static InputException error(Request request, String message) {
        return new UserValue("", request.options().where(RunOptions.DISTANCE)).error(message);
    }
}

package org.approxbayes.core.internal.option;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.approxbayes.api.Extension;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Setting;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.support.internal.Assignments;
import org.approxbayes.support.internal.Names;

/** The option that names the estimator, and how its settings stand beside the options of a run. */
public final class EstimatorOptions {
    public static final Setting<String> RECIPE = Setting.of(
            "recipe",
            "NAME",
            "The posterior estimator. Default: " + Defaults.RECIPE + ".",
            Defaults.RECIPE,
            Assignments::text);

    /** Those that need no plug-in. */
    public static final List<Setting<?>> STANDARD =
            Stream.concat(Stream.of(RECIPE), Defaults.SETTINGS.stream()).toList();

    /** Keys and flags that are no options, but have a meaning of their own. */
    private static final List<String> STRUCTURAL = List.of(
            "format",
            "model",
            "models",
            "simulator",
            "estimators",
            "set",
            "json",
            "replay",
            "whole_table",
            "help",
            "version");

    private EstimatorOptions() {}

    /** Every setting that a flag or a key may name. Of several with one name, the first speaks for all. */
    public static List<Setting<?>> declared(List<PosteriorEstimator> installed) {
        Map<String, Setting<?>> byKey = new LinkedHashMap<>();
        Stream.concat(STANDARD.stream(), installed.stream().flatMap(EstimatorOptions::settings))
                .forEach(setting -> byKey.putIfAbsent(Names.foldKey(setting.name()), setting));
        return List.copyOf(byKey.values());
    }

    /** The names of the estimators that have a setting of this name. */
    public static List<String> owners(Setting<?> setting, List<PosteriorEstimator> installed) {
        return installed.stream()
                .filter(estimator -> settings(estimator)
                        .anyMatch(own -> Names.foldKey(own.name()).equals(Names.foldKey(setting.name()))))
                .map(Extension::name)
                .toList();
    }

    /** A faulty estimator stops only a run that needs it, where the same call fails again. */
    private static Stream<Setting<?>> settings(PosteriorEstimator estimator) {
        try {
            return estimator.settings().stream().filter(EstimatorOptions::usable).toList().stream();
        } catch (RuntimeException | LinkageError e) {
            return Stream.empty();
        }
    }

    /** Whether a setting's name is free to be a flag and a key. */
    public static boolean usable(Setting<?> setting) {
        String key = Names.foldKey(setting.name());
        return key.matches("[a-z]\\w*")
                && !key.startsWith("no_")
                && (setting.equals(RECIPE) || !key.equals(RECIPE.name()))
                && !STRUCTURAL.contains(key)
                && RunOptions.ALL.stream().noneMatch(option -> option.key().equals(key));
    }

    /** The one of the {@code given} settings that cannot be set together with this one, if any. */
    public static Optional<String> conflict(String name, Set<String> given) {
        return alternatives(name).stream().filter(given::contains).findFirst();
    }

    /** The settings that cannot be set together with this one. */
    public static List<String> alternatives(String name) {
        return Options.ALTERNATIVES.stream()
                .map(group -> group.stream().map(Setting::name).toList())
                .filter(group -> group.contains(name))
                .flatMap(List::stream)
                .filter(other -> !other.equals(name))
                .toList();
    }
}

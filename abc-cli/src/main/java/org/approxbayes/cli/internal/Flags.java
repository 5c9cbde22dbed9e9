package org.approxbayes.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.approxbayes.api.Extension;
import org.approxbayes.api.InputException;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Setting;
import org.approxbayes.core.Abc;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.option.EstimatorOptions;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.support.internal.Names;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The flags that come from the options of a run and the settings of the installed estimators. */
final class Flags {
    static final List<Option<?>> COMMON = List.of(
            RunOptions.OBSERVED,
            RunOptions.OBSERVED_ROW,
            RunOptions.DISTANCE,
            RunOptions.PARAMS,
            RunOptions.STATS,
            RunOptions.DECIMAL,
            RunOptions.SEED,
            RunOptions.THREADS,
            RunOptions.PLUGINS);
    static final List<Option<?>> TABLE = List.of(RunOptions.PARAMS_FILE, RunOptions.WEIGHTS, RunOptions.WHERE);
    static final List<Option<?>> SIMULATION = List.of(
            RunOptions.SIMULATIONS,
            RunOptions.SETTINGS,
            RunOptions.PRIOR,
            RunOptions.FIX,
            RunOptions.SAMPLER,
            RunOptions.GUIDE,
            RunOptions.BACKEND,
            RunOptions.MASTER,
            RunOptions.TIMEOUT);

    /** Of any other flag that is given twice, the last counts. */
    private static final Set<Option<?>> REPEATED = Set.of(
            RunOptions.SETTINGS,
            RunOptions.PRIOR,
            RunOptions.FIX,
            RunOptions.PARAMS_FILE,
            RunOptions.WHERE,
            RunOptions.GROUPS,
            RunOptions.PLUGINS);

    private final Map<Option<?>, OptionSpec> options = new LinkedHashMap<>();
    private final Map<Setting<?>, OptionSpec> settings = new LinkedHashMap<>();

    /** Adds an action's flags to its command. {@code catalog} is asked only if some flag depends on what is installed. */
    Flags(Action action, CommandSpec command, Supplier<Catalog> catalog) {
        for (Option<?> option : action.options()) {
            Option.Flag flag = option.flag().orElseThrow();
            OptionSpec.Builder spec = OptionSpec.builder(flag.names().toArray(String[]::new))
                    .paramLabel(flag.label())
                    .description(help(flag.help(), flag.choices(), catalog));
            options.put(
                    option,
                    (REPEATED.contains(option)
                                    ? spec.type(List.class).auxiliaryTypes(String.class)
                                    : spec.type(String.class))
                            .build());
        }
        for (Setting<?> setting : action.estimates()
                ? EstimatorOptions.declared(catalog.get().all(PosteriorEstimator.class))
                : List.<Setting<?>>of()) {
            OptionSpec.Builder spec = OptionSpec.builder("--" + setting.name().replace('_', '-'))
                    .description(help(
                            described(setting, catalog.get()),
                            setting.equals(EstimatorOptions.RECIPE) ? PosteriorEstimator.class : null,
                            catalog));
            settings.put(
                    setting,
                    (setting.label().isEmpty()
                                    ? spec.type(Boolean.class).negatable(true)
                                    : spec.type(String.class).paramLabel(setting.label()))
                            .build());
        }
        Stream.concat(options.values().stream(), settings.values().stream()).forEach(command::addOption);
    }

    @SafeVarargs
    static List<Option<?>> join(List<Option<?>>... groups) {
        List<Option<?>> all = new ArrayList<>();
        for (List<Option<?>> group : groups) {
            all.addAll(group);
        }
        return all;
    }

    /** A plug-in's setting says whose it is. */
    private static String described(Setting<?> setting, Catalog catalog) {
        return EstimatorOptions.STANDARD.contains(setting)
                ? setting.help()
                : "For --recipe " + Names.list(EstimatorOptions.owners(setting, catalog.all(PosteriorEstimator.class)))
                        + ": " + setting.help();
    }

    /** picocli would take % for a format, and ${ for a variable. */
    private static String help(String text, @Nullable Class<? extends Extension> choices, Supplier<Catalog> catalog) {
        return (choices == null
                        ? text
                        : text + " Installed: "
                                + Names.list(catalog.get().all(choices).stream()
                                        .map(Extension::name)
                                        .toList()) + ".")
                .replace("%", "%%")
                .replace("${", "$${");
    }

    private List<String> values(Option<?> option) {
        OptionSpec spec = options.get(option);
        List<String> all = spec == null ? List.of() : spec.originalStringValues();
        return REPEATED.contains(option) || all.isEmpty() ? all : all.subList(all.size() - 1, all.size());
    }

    /** The usual folders of plug-ins, then those named. */
    List<Path> plugins() {
        return PluginPlaces.with(values(RunOptions.PLUGINS));
    }

    Abc abc() {
        return Abc.create().withPlugins(plugins().toArray(Path[]::new));
    }

    /** Lays the flags that were given over what the run file says. */
    Analysis apply(Analysis analysis, Terminal terminal) {
        options.forEach((option, spec) -> {
            List<String> given = values(option);
            if (option.equals(RunOptions.PARAMS_FILE) && !given.isEmpty()) {
                // The flags replace the run file's list, and do not add to it.
                analysis.parameterFiles();
            }
            if (option.equals(RunOptions.GROUPS)) {
                requireEachOnce(given);
            }
            if (!option.equals(RunOptions.PLUGINS)) {
                given.forEach(text -> analysis.option(option.key(), text, spec.shortestName()));
            }
        });
        Estimator estimator = Estimator.auto();
        for (Map.Entry<Setting<?>, OptionSpec> flag : settings.entrySet()) {
            String name = flag.getKey().name();
            Object value = flag.getValue().getValue();
            if (value != null) {
                EstimatorOptions.conflict(name, estimator.values().keySet()).ifPresent(other -> {
                    throw new InputException("--" + other + " and --" + name + " are alternatives. Give one.");
                });
                estimator = estimator.set(name, value, flag.getValue().longestName());
            }
        }
        return analysis.estimator(estimator).progress(terminal);
    }

    /** A flag replaces the run file's group of its name, and would so replace an earlier flag's. */
    private static void requireEachOnce(List<String> groups) {
        Set<String> names = new HashSet<>();
        for (String group : groups) {
            String name = group.split("=", 2)[0].strip();
            if (!names.add(name)) {
                throw new InputException(
                        "--group: " + name + " is given twice. List all its models in one flag, as " + name + "=1,2.");
            }
        }
    }
}

package org.approxbayes.core.internal.run;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.approxbayes.api.DataFormat;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Model;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.simulation.ModelSpec;
import org.approxbayes.core.internal.simulation.Simulator;
import org.approxbayes.core.internal.simulation.Simulators;
import org.approxbayes.core.internal.simulation.UserValue;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.text.SmallFile;
import org.jspecify.annotations.Nullable;

/**
 * A simulator matched with the observation: raw data set its sample size, and its own statistics summarise them.
 *
 * @param statistics the columns that inference uses
 */
record Setup(
        Simulator<?> simulator,
        List<String> targets,
        List<String> statistics,
        @Nullable Observed observed) {
    static Setup of(
            Request request, ModelSpec asked, @Nullable SmallFile file, Catalog catalog, Consumer<String> notices) {
        ModelSpec spec = asked.named(asked.name);
        Supplier<Simulator<?>> build = () -> Simulators.build(spec, request.instance, catalog, request.timeLimit);
        Simulator<?> simulator = build.get();
        List<String> simulated = simulator.statisticNames();
        // Naming some of the model's statistics only narrows the inference; naming others changes what is simulated.
        boolean others = spec.statistics.isEmpty()
                && request.statistics.stream().anyMatch(name -> Names.find(simulated, name) < 0);
        if (others) {
            request.statistics.forEach(name -> spec.statistics.add(new UserValue(name, "")));
            simulator = build.get();
        }
        List<String> quantities = simulator.schema(new JsonObject()).quantityNames();
        List<String> targets = request.targets.isEmpty()
                ? quantities
                : request.targets.stream()
                        .map(name -> Names.resolve(quantities, name, "parameter"))
                        .toList();
        List<String> known = simulator.statisticNames();
        List<String> wanted = others
                ? List.of()
                : request.statistics.stream()
                        .map(name -> Names.resolve(known, name, "statistic"))
                        .toList();
        if (!request.hasObservation()) {
            return new Setup(simulator, targets, wanted.isEmpty() ? known : wanted, null);
        }
        Optional<Observed> named = Observed.named(
                request, file, known, wanted, quantities, name -> Names.resolve(known, name, "statistic"));
        if (named.isPresent()) {
            return new Setup(simulator, targets, named.get().statistics(), named.get());
        }
        Object data = raw(requireNonNull(file), simulator, catalog);
        if (adopt(simulator, data, spec, file, notices)) {
            simulator = build.get();
        }
        List<String> statistics = wanted.isEmpty() ? simulator.statisticNames() : wanted;
        Observation all = summarise(simulator, data, file);
        return new Setup(
                simulator,
                targets,
                statistics,
                new Observed(
                        statistics,
                        List.of(Observation.of("", statistics, all.in(statistics))),
                        Observed.input(request, file)));
    }

    /** A plug-in's format is asked before the built-in ones, which claim more. */
    private static Object raw(SmallFile file, Simulator<?> simulator, Catalog catalog) {
        List<DataFormat<?>> formats = new ArrayList<>();
        boolean printsStatistics = simulator.spec().program != null
                && simulator.spec().program.format().isEmpty();
        for (DataFormat<?> format : catalog.all(DataFormat.class)) {
            if (simulator.model().dataType().isAssignableFrom(format.dataType()) && !printsStatistics) {
                formats.add(0, format);
            }
        }
        DataFormat<?> format = formats.stream()
                .filter(candidate -> candidate.recognises(file))
                .findFirst()
                .orElseThrow(() -> file.error(
                        0,
                        "this names none of the statistics (" + Names.list(simulator.statisticNames()) + ")"
                                + formats.stream()
                                        .map(other -> ", and is not " + other.description())
                                        .collect(Collectors.joining())
                                + ". Put the statistics' names in a header."));
        return format.read(file);
    }

    /** Takes over the settings that the data dictate, and tells whether there were any to take. */
    private static <D> boolean adopt(
            Simulator<D> simulator, Object data, ModelSpec spec, SmallFile file, Consumer<String> notices) {
        Model<D> model = simulator.model();
        boolean changed = false;
        for (Map.Entry<String, String> implied :
                new TreeMap<>(model.settingsOf(model.dataType().cast(data))).entrySet()) {
            String name = implied.getKey();
            String current = simulator.setting(name);
            if (implied.getValue().equals(current)) {
                continue;
            }
            if (Names.find(List.copyOf(spec.settings.keySet()), name) >= 0) {
                throw file.error(
                        0,
                        "these data have " + name + " = " + implied.getValue() + ", but the model is set to " + current
                                + ". Remove that setting, or correct the data.");
            }
            spec.settings.put(
                    name, new UserValue(implied.getValue(), file.path().toString()));
            notices.accept("Using " + name + " = " + implied.getValue() + ", from the observed data.");
            changed = true;
        }
        return changed;
    }

    private static <D> Observation summarise(Simulator<D> simulator, Object data, SmallFile file) {
        try {
            return Observation.of(
                    "",
                    simulator.statisticNames(),
                    simulator.summarise(simulator.model().dataType().cast(data)));
        } catch (RuntimeException e) {
            throw file.error(
                    0,
                    "the statistics of these data cannot be computed: "
                            + (e instanceof InputException ? e.getMessage() : e + ". Check the data."));
        }
    }
}

package org.approxbayes.core.internal.input;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.DataFormat;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.model.LoadedModel;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.model.external.Program;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Names;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Provenance;
import org.approxbayes.tables.internal.text.LargeFile;

/** Builds a run's simulators. Raw data set a model's sample size, and its own statistics summarise them. */
@Singleton
public final class ModelPreparer {
    private final Request request;
    private final Catalog catalog;
    private final ObservedFile observedFile;
    private final ProgressListener listener;
    private final List<Simulator<?>> built = new ArrayList<>();
    private final Set<String> told = new HashSet<>();

    @Inject
    ModelPreparer(
            Request request,
            Catalog catalog,
            ObservedFile observedFile,
            ProgressListener listener,
            Resources resources) {
        this.request = request;
        this.catalog = catalog;
        this.observedFile = observedFile;
        this.listener = listener;
        resources.add(this::close);
    }

    /** The simulators so far. */
    public List<Simulator<?>> built() {
        return List.copyOf(built);
    }

    /** The run's one model. */
    public PreparedModel prepare() {
        if (request.models().main().name().text().isEmpty()) {
            throw new InputException("this needs one model, but the run lists "
                    + request.models().candidates().size() + ". Use `abc choose`, or name one model.");
        }
        return prepare(request.models().main());
    }

    /** The run's one model, or the first of several, with all its statistics. */
    public PreparedModel prepareToShow() {
        ModelSpec main = request.models().main();
        return prepare(
                request.models().candidates().values().stream()
                        .findFirst()
                        .filter(unused -> main.name().text().isEmpty())
                        .map(spec -> spec.over(main))
                        .orElse(main),
                true);
    }

    PreparedModel prepare(ModelSpec spec) {
        return prepare(spec, false);
    }

    private PreparedModel prepare(ModelSpec spec, boolean toShow) {
        PreparedModel prepared = prepare(
                LoadedModel.of(spec, request.objects().model(), catalog, request.get(RunOptions.TIMEOUT)),
                spec,
                toShow);
        built.add(prepared.simulator());
        return prepared;
    }

    private <D> PreparedModel prepare(LoadedModel<D> loaded, ModelSpec asked, boolean toShow) {
        LargeFile file = observedFile.get().orElse(null);
        D data = file == null
                ? null
                : read(loaded.configured(asked).model().dataFormats(), file).orElse(null);
        ModelSpec spec = data == null ? asked : adopting(loaded, asked, data, requireNonNull(file));
        Simulator<D> simulator = loaded.simulator(spec);
        List<String> named = request.get(RunOptions.STATS);
        List<String> simulated = simulator.statisticNames();
        // Naming some of the model's statistics only narrows the inference; naming others changes what is simulated.
        boolean others = spec.get(RunOptions.STATISTICS).isEmpty()
                && named.stream().anyMatch(name -> Names.find(simulated, name) < 0);
        if (others) {
            spec = spec.with(spec.options()
                    .with(
                            RunOptions.STATISTICS,
                            named.stream().map(name -> new UserValue(name, "")).toList()));
            simulator = loaded.simulator(spec);
        }
        List<String> quantities = simulator.schema(Provenance.NONE).quantityNames();
        List<String> targets = request.get(RunOptions.PARAMS).isEmpty()
                ? quantities
                : request.get(RunOptions.PARAMS).stream()
                        .map(name -> Names.resolve(quantities, name, "parameter"))
                        .toList();
        List<String> known = simulator.statisticNames();
        UnaryOperator<String> spelling = name -> Names.resolve(known, name, "statistic");
        List<String> wanted = others ? List.of() : named.stream().map(spelling).toList();
        if (!request.hasObservation()) {
            return new PreparedModel(simulator, targets, wanted.isEmpty() ? known : wanted, List.of());
        }
        if (data == null) {
            Optional<Observed> byName = Observed.named(request, file, known, wanted, quantities, spelling);
            if (byName.isPresent()) {
                return new PreparedModel(
                        simulator,
                        targets,
                        byName.get().statistics(),
                        byName.get().each());
            }
            data = readByInstalledFormat(requireNonNull(file), simulator);
            ModelSpec adopted = adopting(loaded, spec, data, file);
            simulator = adopted.equals(spec) ? simulator : loaded.simulator(adopted);
        }
        List<String> statistics = !wanted.isEmpty()
                ? wanted
                : toShow || !spec.get(RunOptions.STATISTICS).isEmpty()
                        ? simulator.statisticNames()
                        : simulator.informativeNames();
        observedFile.wasRead(simulator.model(), data);
        Observation all = summarise(simulator, data, requireNonNull(file));
        return new PreparedModel(
                simulator, targets, statistics, List.of(Observation.of("", statistics, all.in(statistics))));
    }

    private static <T> Optional<T> read(List<? extends DataFormat<? extends T>> formats, DataFile file) {
        for (DataFormat<? extends T> format : formats) {
            try {
                if (format.recognises(file)) {
                    return Optional.of(format.read(file));
                }
            } catch (InputException | Abort e) {
                throw e;
            } catch (RuntimeException e) {
                InputException fault = file.error(
                        0,
                        "the format \"" + format.name() + "\" failed on this file with " + e
                                + ". Check the file, or mend the format.");
                throw new InputException(String.valueOf(fault.getMessage()), e);
            }
        }
        return Optional.empty();
    }

    /** A plug-in's format is asked before the built-in ones, which claim more. */
    private <D> D readByInstalledFormat(LargeFile file, Simulator<D> simulator) {
        Class<D> type = simulator.model().dataType();
        Program program = simulator.spec().program();
        boolean printsStatistics = program != null && program.format().isEmpty();
        List<DataFormat<?>> formats = new ArrayList<>();
        for (DataFormat<?> format : catalog.all(DataFormat.class)) {
            if (type.isAssignableFrom(format.dataType()) && !printsStatistics) {
                formats.add(0, format);
            }
        }
        return type.cast(ModelPreparer.<Object>read(formats, file)
                .orElseThrow(() -> file.error(
                        0,
                        "this names none of the statistics (" + Names.list(simulator.statisticNames()) + ")"
                                + Stream.concat(simulator.model().dataFormats().stream(), formats.stream())
                                        .map(other -> ", and is not " + other.description())
                                        .collect(Collectors.joining())
                                + ". Put the statistics' names in a header.")));
    }

    /** The spec with the settings that the data dictate. */
    private <D> ModelSpec adopting(LoadedModel<D> loaded, ModelSpec spec, D data, LargeFile file) {
        LoadedModel.Configured<D> configured = loaded.configured(spec);
        ModelSpec adopted = spec;
        for (Map.Entry<String, String> implied :
                new TreeMap<>(configured.model().settingsOf(data)).entrySet()) {
            String name = implied.getKey();
            String current = configured.recorded().get(name);
            if (implied.getValue().equals(current)) {
                continue;
            }
            if (Names.find(List.copyOf(spec.get(RunOptions.SETTINGS).keySet()), name) >= 0) {
                throw file.error(
                        0,
                        "these data have " + name + " = " + implied.getValue() + ", but the model is set to " + current
                                + ". Remove that setting, or correct the data.");
            }
            adopted = adopted.with(
                    RunOptions.SETTINGS,
                    name,
                    new UserValue(implied.getValue(), file.path().toString()));
            String notice = "Using " + name + " = " + Names.brief(implied.getValue()) + ", from the observed data.";
            if (told.add(notice)) {
                listener.notice(notice);
            }
        }
        return adopted;
    }

    private static <D> Observation summarise(Simulator<D> simulator, D data, DataFile file) {
        try {
            return Observation.of("", simulator.statisticNames(), simulator.summarise(data));
        } catch (RuntimeException e) {
            throw file.error(
                    0,
                    "the statistics of these data cannot be computed: "
                            + (e instanceof InputException ? e.getMessage() : e + ". Check the data."));
        }
    }

    private void close() {
        built.forEach(Simulator::close);
    }
}

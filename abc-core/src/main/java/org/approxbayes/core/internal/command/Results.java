package org.approxbayes.core.internal.command;

import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.approxbayes.api.Extension;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Sampler;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.input.Input;
import org.approxbayes.core.internal.input.ModelPreparer;
import org.approxbayes.core.internal.input.ObservedFile;
import org.approxbayes.core.internal.input.OutputFolder;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.request.Replay;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.internal.simulation.Simulations;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.ReportWriter;
import org.approxbayes.estimators.internal.method.options.Idle;
import org.approxbayes.results.internal.RunRecord;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;
import org.jspecify.annotations.Nullable;

/** Gives each result the record of its run, and hands it to the report writer. */
final class Results {
    private final Request request;
    private final Estimator estimator;
    private final Catalog catalog;
    private final ModelPreparer models;
    private final Sampler sampler;
    private final ObservedFile observedFile;
    private final OutputFolder folder;
    private final ReportWriter writer;
    private final UnusedBindings bindings;
    private final Simulations simulations;
    private final Applicability applicability;
    private @Nullable Map<String, String> jars;

    @Inject
    Results(
            Request request,
            Estimator estimator,
            Catalog catalog,
            ModelPreparer models,
            Sampler sampler,
            ObservedFile observedFile,
            OutputFolder folder,
            ReportWriter writer,
            UnusedBindings bindings,
            Simulations simulations,
            Applicability applicability) {
        this.applicability = applicability;
        this.simulations = simulations;
        this.request = request;
        this.estimator = estimator;
        this.catalog = catalog;
        this.models = models;
        this.sampler = sampler;
        this.observedFile = observedFile;
        this.folder = folder;
        this.writer = writer;
        this.bindings = bindings;
    }

    static void requireObservation(Request request) {
        if (!request.hasObservation()) {
            throw new InputException(
                    "there is no observation. Give one with --observed FILE or --observed NAME=VALUE,...");
        }
    }

    Optional<Path> folder() {
        return folder.path();
    }

    /** See {@link Applicability#check}. Call it before any work is done. */
    void checkOptions(Applicability.Task task, Function<String, Optional<Idle>> idle) {
        applicability.check(task, idle);
    }

    /** The input's table, with a warning for each faulty jar, each option that had no effect, and each doubt about the observed data. */
    Dataset data(Input input) {
        return (request.options().has(RunOptions.DISTANCE) ? input.data().asDistances() : input.data())
                .with(catalog.warnings())
                .with(applicability.warnings())
                .with(observedFile.warnings());
    }

    Optional<Object> observedData() {
        return observedFile.data();
    }

    /** Whether window.csv is to be written. */
    boolean details() {
        return request.get(RunOptions.DETAILS);
    }

    /** Call this once all else about a result is known. */
    List<Warning> unusedBindings() {
        return bindings.warnings(folder().isPresent() ? Set.of(ReportWriter.class) : Set.of());
    }

    RunRecord record(Input input, @Nullable Observation observation) {
        Simulator<?> simulator = input.simulator();
        Request guided = simulations
                .adoptedGuide()
                .map(guide -> request.with(RunOptions.GUIDE, guide.label()))
                .orElse(request);
        return new RunRecord(
                input.subject(),
                input.data().simulations(),
                input.data().partial() ? input.data().table().rows() : 0,
                input.data().origin(),
                observedFile.record().orElse(null),
                request.get(RunOptions.SEED),
                estimator.options(),
                Stream.concat(
                                request.get(RunOptions.MODULES).stream().map(UserValue::text),
                                request.objects().modules().stream()
                                        .map(module -> module.getClass().getName()))
                        .toList(),
                jars(),
                Replay.of(
                        (simulator == null ? guided : guided.with(simulator.spec())).with(estimator),
                        observation == null ? Map.of() : observation.values(),
                        this::ownSection),
                Stream.<Extension>concat(models.built().stream().map(Simulator::model), Stream.of(sampler))
                        .map(Extension::citation)
                        .toList());
    }

    private Map<String, Object> ownSection(ModelSpec spec) {
        return models.built().stream()
                .filter(simulator -> simulator.spec().section().equals(spec.section()))
                .findFirst()
                .map(simulator -> simulator.definition().section().replayed())
                .orElse(Map.of());
    }

    private Map<String, String> jars() {
        if (jars == null) {
            jars = catalog.hashes();
        }
        return jars;
    }

    /** Makes and writes one result for each observation. Each of several gets a numbered folder. */
    <T extends Findings> List<T> forEach(List<Observation> observations, Function<Observation, T> compute) {
        List<T> all = new ArrayList<>();
        for (Observation observation : observations) {
            T result = compute.apply(observation);
            all.add(result);
            String number = Integer.toString(all.size());
            String label = Names.fileName(observation.label());
            folder().map(top -> observations.size() == 1
                            ? top
                            : top.resolve(label.equals(number) ? number : number + "-" + label))
                    .ifPresent(place -> write(result, place));
        }
        folder().ifPresent(top -> writer.finish(List.copyOf(all), top));
        return List.copyOf(all);
    }

    void writeAlone(Findings result, Path place) {
        write(result, place);
        writer.finish(List.of(result), place);
    }

    private void write(Findings result, Path place) {
        Disk.directory(place);
        writer.write(result, place);
    }
}

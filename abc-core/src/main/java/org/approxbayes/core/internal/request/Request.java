package org.approxbayes.core.internal.request;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.approxbayes.api.Model;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.OptionValues;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.tables.internal.table.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the user asked for. A run file gives the first; each flag or Java call gives a new one.
 *
 * @param defaultOut a folder name to which a hash of the simulations' provenance is added, if no folder is named
 */
public record Request(
        OptionValues options,
        Models models,
        Estimator estimator,
        JavaObjects objects,
        @Nullable Path defaultOut) {
    public static final Request EMPTY = new Request(
            OptionValues.NONE,
            new Models(ModelSpec.named(""), Map.of()),
            Estimator.auto(),
            new JavaObjects(null, null, List.of(), (done, total) -> {}),
            null);

    /** One model; or several {@code candidates} to choose between, by label, with what they share in {@code main}. */
    public record Models(ModelSpec main, Map<String, ModelSpec> candidates) {}

    /** What a Java program handed over, and no run file can name. */
    public record JavaObjects(
            @Nullable Model<?> model,
            @Nullable Dataset table,
            List<com.google.inject.Module> modules,
            ProgressListener listener) {}

    public <T> T get(Option<T> option) {
        return options.get(option);
    }

    public <T> Optional<T> find(Option<T> option) {
        return options.find(option);
    }

    public <T> Request with(Option<T> option, T value) {
        return with(options.with(option, value));
    }

    public Request with(OptionValues others) {
        return new Request(others, models, estimator, objects, defaultOut);
    }

    public Request with(Models others) {
        return new Request(options, others, estimator, objects, defaultOut);
    }

    public Request with(ModelSpec main) {
        return with(new Models(main, models.candidates()));
    }

    public Request with(Estimator other) {
        return new Request(options, models, other, objects, defaultOut);
    }

    private Request with(JavaObjects others) {
        return new Request(options, models, estimator, others, defaultOut);
    }

    public Request withModel(Model<?> model) {
        return with(ModelSpec.named(model.name()))
                .with(new JavaObjects(model, objects.table(), objects.modules(), objects.listener()));
    }

    public Request withTable(Dataset table) {
        return with(new JavaObjects(objects.model(), table, objects.modules(), objects.listener()));
    }

    public Request withModules(List<com.google.inject.Module> modules) {
        return with(new JavaObjects(objects.model(), objects.table(), modules, objects.listener()));
    }

    public Request withListener(ProgressListener listener) {
        return with(new JavaObjects(objects.model(), objects.table(), objects.modules(), listener));
    }

    public Request withDefaultOut(Path prefix) {
        return new Request(options, models, estimator, objects, prefix);
    }

    public boolean hasObservation() {
        return !get(RunOptions.OBSERVED).isEmpty() || options.has(RunOptions.DISTANCE);
    }

    public boolean writesResults() {
        return options.has(RunOptions.OUT) || defaultOut != null;
    }

    public boolean simulates() {
        return get(RunOptions.TABLE).isEmpty() && objects.table() == null;
    }

    /** Whether the run itself says that it is about several models. */
    public boolean comparesModels() {
        return options.has(RunOptions.MODEL_COLUMN) || !models.candidates().isEmpty();
    }
}

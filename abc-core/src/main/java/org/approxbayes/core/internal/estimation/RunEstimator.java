package org.approxbayes.core.internal.estimation;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.approxbayes.api.InputException;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.option.EstimatorOptions;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.estimators.internal.inference.Inference;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.method.options.Idle;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Dataset;

/** The run's estimator under the user's settings, with the threads and the seed that it is fitted with. */
@Singleton
public final class RunEstimator {
    private final PosteriorEstimator estimator;
    private final Map<String, String> recorded = new TreeMap<>();
    private final Workers workers;
    private final long seed;
    private final ProgressListener listener;

    @Inject
    RunEstimator(
            PosteriorEstimator chosen, Estimator given, Workers workers, Request request, ProgressListener listener) {
        this.listener = listener;
        List<Setting<?>> declared = chosen.settings();
        List<String> keys =
                declared.stream().map(setting -> Names.foldKey(setting.name())).toList();
        declared.stream()
                .filter(setting -> !EstimatorOptions.usable(setting))
                .findFirst()
                .ifPresent(setting -> {
                    throw new InputException(
                            "the estimator \"" + chosen.name() + "\" has a setting named \"" + setting.name()
                                    + "\", which is taken by abc or cannot be a flag. Rename it, and rebuild the jar.");
                });
        Settings settings = Settings.DEFAULTS;
        for (Map.Entry<String, Object> value : given.values().entrySet()) {
            String name = value.getKey();
            int index = keys.indexOf(Names.foldKey(name));
            if (index >= 0) {
                settings = settings.with(declared.get(index).name(), value.getValue(), where(given, name));
            } else if (!name.equals(EstimatorOptions.RECIPE.name())) {
                throw new InputException(
                        where(given, name) + ": the recipe \"" + chosen.name() + "\" has no setting \"" + name + "\". "
                                + (declared.isEmpty()
                                        ? "It has none"
                                        : "It has "
                                                + Names.list(declared.stream()
                                                        .map(Setting::name)
                                                        .toList()))
                                + "; leave this out, or name another --recipe.");
            }
        }
        for (Setting<?> setting : declared) {
            recorded.put(setting.name(), String.valueOf(settings.get(setting)));
        }
        this.estimator = chosen.configure(settings);
        this.workers = workers;
        this.seed = request.get(RunOptions.SEED);
    }

    /** The user's values as they are, for a stage that reads only the standard settings. */
    public static Settings settings(Estimator given) {
        Settings settings = Settings.DEFAULTS;
        for (Map.Entry<String, Object> value : given.values().entrySet()) {
            settings = settings.with(value.getKey(), value.getValue(), where(given, value.getKey()));
        }
        return settings;
    }

    private static String where(Estimator given, String name) {
        return given.source(name).isEmpty() ? "option " + name : given.source(name);
    }

    public PosteriorEstimator estimator() {
        return estimator;
    }

    /** Why a setting that the estimator has is without effect beside the others, if it is. */
    public Optional<Idle> idle(String setting) {
        return Defaults.idle(estimator, setting);
    }

    /** The value in force of each of its settings, as text. */
    public Map<String, String> settings() {
        return recorded;
    }

    public Workers workers() {
        return workers;
    }

    public TrainingData training(Dataset data, Constraint constraint) {
        return new TrainingData(data, constraint, workers, seed, listener);
    }

    public Inference fit(Dataset data, Constraint constraint) {
        return new Inference(estimator, training(data, constraint));
    }
}

package org.approxbayes.estimators.internal.method.local;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;
import org.approxbayes.api.TrainingSet;
import org.approxbayes.estimators.internal.inference.Extensions;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.method.forest.WeightingFit;
import org.approxbayes.estimators.internal.method.options.Idle;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.estimators.internal.numerics.window.DistanceWindow;
import org.approxbayes.tables.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** Regression adjustment in a window around the observation. Subclasses differ in how they choose what is left on auto. */
public abstract class LocalEstimator implements PosteriorEstimator {
    private final String name;
    private final String description;
    private final List<Setting<?>> settings;
    private final @Nullable Method method;
    private final Function<Method, LocalEstimator> copy;

    /** Without a {@code method}, as when ServiceLoader builds it, the standard one is made on first use. */
    protected LocalEstimator(
            String name,
            String description,
            List<Setting<?>> settings,
            @Nullable Method method,
            Function<Method, LocalEstimator> copy) {
        this.name = name;
        this.description = description;
        this.settings = settings;
        this.method = method;
        this.copy = copy;
    }

    protected abstract Decision.All select(Problem problem);

    /** Whether the paper's recipe makes the choices, on a table with a usual number of statistics. */
    public boolean byPaper() {
        return false;
    }

    /** Why a setting has no effect, if it has none. */
    public Optional<Idle> idle(String setting) {
        return Idle.inRegression(setting, method().options(), byPaper());
    }

    public Method method() {
        return method != null ? method : Method.standard(Extensions.CLASS_PATH);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public List<Setting<?>> settings() {
        return settings;
    }

    @Override
    public PosteriorEstimator configure(Settings given) {
        return copy.apply(method().with(given));
    }

    @Override
    public void check(List<String> quantities, List<String> statistics, long rows) {
        method().options().check(quantities, statistics, rows);
    }

    @Override
    public boolean costlyToFit() {
        return method().options().weighting != null;
    }

    /** So that these settings can be changed without simulating again. */
    @Override
    public boolean guidesSampling() {
        return false;
    }

    @Override
    public Fit fit(TrainingSet set) {
        TrainingData data = TrainingData.of(set);
        Method parts =
                data.dataset().distances() && !method().options().windowFixed() ? byDistance(data.table()) : method();
        Options options = parts.options();
        return options.weighting == null
                ? new LocalFit(set, data, parts, this::select, true)
                : new WeightingFit(
                        set,
                        data,
                        options.weighting,
                        options.trees,
                        parts.kernel().name(),
                        LocalFit.enforced(data, options.links.of(data.table())));
    }

    private Method byDistance(Table table) {
        int size = DistanceWindow.size(table.wholeRows());
        return method().with(method().options().settings.with(Options.ACCEPT, Optional.of(size)));
    }
}

package org.approxbayes.core.internal.wiring;

import com.google.inject.AbstractModule;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Provides;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Stream;
import org.approxbayes.api.Backend;
import org.approxbayes.api.Kernel;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Sampler;
import org.approxbayes.api.Settings;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.estimation.RunEstimator;
import org.approxbayes.core.internal.input.GivenTables;
import org.approxbayes.core.internal.input.Resources;
import org.approxbayes.core.internal.input.SimulatedTables;
import org.approxbayes.core.internal.input.TableSource;
import org.approxbayes.core.internal.option.EstimatorOptions;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.internal.simulation.LocalBackend;
import org.approxbayes.core.stage.AdjustmentCriterion;
import org.approxbayes.core.stage.Checks;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.core.stage.ReportWriter;
import org.approxbayes.core.stage.TableStore;
import org.approxbayes.core.stage.TransformationCriterion;
import org.approxbayes.estimators.internal.check.StandardChecks;
import org.approxbayes.estimators.internal.inference.Extensions;
import org.approxbayes.estimators.internal.method.local.LeaveOneOut;
import org.approxbayes.estimators.internal.method.local.Wssr;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.report.internal.document.FolderWriter;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.store.FileStore;

/** The default binding of each stage, made from a request. The user's modules override any of them. */
final class RunModule extends AbstractModule {
    /** Under this name a stage's default stays at hand, for a user's stage that adds to it. */
    private static final String DEFAULT = "default";

    /** The public interfaces whose replacements do a run's work. */
    static final List<Class<?>> STAGES = List.of(
            Sampler.class,
            Backend.class,
            TableStore.class,
            PosteriorEstimator.class,
            Kernel.class,
            TransformationCriterion.class,
            AdjustmentCriterion.class,
            Checks.class,
            ReportWriter.class);

    private final Request request;
    private final Catalog catalog;
    private final Resources resources;

    RunModule(Request request, Catalog catalog, Resources resources) {
        this.request = request;
        this.catalog = catalog;
        this.resources = resources;
    }

    private static <T> Key<T> byDefault(Class<T> stage) {
        return Key.get(stage, com.google.inject.name.Names.named(DEFAULT));
    }

    @Override
    protected void configure() {
        bind(Request.class).toInstance(request);
        bind(Catalog.class).toInstance(catalog);
        bind(Extensions.class).toInstance(catalog);
        bind(Resources.class).toInstance(resources);
        bind(Room.class).toInstance(Room.ofHeap());
        bind(Workers.class).toInstance(new Workers(request.get(RunOptions.THREADS)));
        bind(Estimator.class).toInstance(request.estimator());
        bind(ProgressListener.class).toInstance(request.objects().listener());
        bind(TableSource.class).to(request.simulates() ? SimulatedTables.class : GivenTables.class);

        bind(byDefault(TableStore.class)).to(FileStore.class);
        bind(byDefault(TransformationCriterion.class)).to(Wssr.class);
        bind(byDefault(AdjustmentCriterion.class)).to(LeaveOneOut.class);
        bind(byDefault(Checks.class)).to(StandardChecks.class);
        bind(byDefault(ReportWriter.class)).to(FolderWriter.class);
        STAGES.forEach(this::bindToDefault);
    }

    private <T> void bindToDefault(Class<T> stage) {
        bind(stage).to(byDefault(stage)).in(Singleton.class);
    }

    @Provides
    @Singleton
    Settings settings(Estimator estimator) {
        return RunEstimator.settings(estimator);
    }

    @Provides
    @Named(DEFAULT)
    Kernel kernel(Settings settings) {
        return Options.kernel(settings, catalog);
    }

    /** ServiceLoader's instance names the estimator. One with an injectable constructor is then built anew for this run. */
    @Provides
    @Named(DEFAULT)
    PosteriorEstimator estimator(Estimator given, Settings settings, Injector injector) {
        String name = settings.get(EstimatorOptions.RECIPE);
        PosteriorEstimator found = UserValue.at(
                given.source(EstimatorOptions.RECIPE.name()), () -> catalog.get(PosteriorEstimator.class, name));
        boolean injectable = Stream.of(found.getClass().getDeclaredConstructors())
                .anyMatch(constructor -> constructor.isAnnotationPresent(Inject.class)
                        || constructor.isAnnotationPresent(com.google.inject.Inject.class));
        return injectable ? injector.getInstance(found.getClass()) : found;
    }

    @Provides
    @Named(DEFAULT)
    Sampler sampler() {
        return request.options().use(RunOptions.SAMPLER, name -> catalog.get(Sampler.class, name));
    }

    @Provides
    @Named(DEFAULT)
    Backend backend() {
        return request.options().has(RunOptions.BACKEND)
                ? request.options().use(RunOptions.BACKEND, name -> catalog.get(Backend.class, name))
                : new LocalBackend();
    }
}

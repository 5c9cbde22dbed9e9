package org.approxbayes.core.internal.run;

import com.google.inject.AbstractModule;
import com.google.inject.CreationException;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Provides;
import com.google.inject.ProvisionException;
import com.google.inject.util.Modules;
import java.util.Collection;
import org.approxbayes.api.Backend;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Kernel;
import org.approxbayes.api.Sampler;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.selection.LeaveOneOut;
import org.approxbayes.core.internal.selection.Method;
import org.approxbayes.core.internal.selection.Options;
import org.approxbayes.core.internal.selection.Wssr;
import org.approxbayes.core.internal.simulation.UserValue;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.Workers;
import org.approxbayes.core.internal.window.Kernels;
import org.approxbayes.core.stage.AdjustmentCriterion;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.core.stage.TransformationCriterion;

/** The default binding of each stage, made from a request. The user's modules override any of them. */
public final class Stages extends AbstractModule {
    private final Request request;
    private final Catalog catalog;

    private Stages(Request request, Catalog catalog) {
        this.request = request;
        this.catalog = catalog;
    }

    /** The stages of a run. */
    public record Bound(Method method, Sampler sampler, Backend backend, ProgressListener listener) {}

    /** Modules from Java override those that a run file names, which override the defaults. */
    public static Bound bind(Request request, Catalog catalog) {
        // Guice's generated classes cost start-up time, and bring warnings on newer JDKs.
        System.getProperties().putIfAbsent("guice_bytecode_gen_option", "DISABLED");
        com.google.inject.Module module = new Stages(request, catalog);
        for (UserValue name : request.moduleNames) {
            module = Modules.override(module)
                    .with(name.<com.google.inject.Module>use(
                            text -> catalog.create(text, com.google.inject.Module.class)));
        }
        for (com.google.inject.Module user : request.modules) {
            module = Modules.override(module).with(user);
        }
        try {
            Injector injector = Guice.createInjector(module);
            Options options = new Options(injector.getInstance(Estimator.class), catalog);
            Method method = new Method(
                    options,
                    injector.getInstance(Kernel.class),
                    injector.getInstance(TransformationCriterion.class),
                    injector.getInstance(AdjustmentCriterion.class),
                    catalog,
                    new Workers(request.threads),
                    request.seed);
            return new Bound(
                    method,
                    injector.getInstance(Sampler.class),
                    injector.getInstance(Backend.class),
                    injector.getInstance(ProgressListener.class));
        } catch (CreationException e) {
            throw faulty(e, e.getErrorMessages());
        } catch (ProvisionException e) {
            throw faulty(e, e.getErrorMessages());
        }
    }

    private static InputException faulty(RuntimeException e, Collection<com.google.inject.spi.Message> messages) {
        return e.getCause() instanceof InputException own
                ? own
                : new InputException(
                        "a Guice module is faulty: "
                                + Names.line(messages.iterator().next().getMessage(), 400) + " Mend the module.",
                        e);
    }

    @Override
    protected void configure() {
        bind(Estimator.class).toInstance(request.estimator);
        bind(TransformationCriterion.class).toInstance(new Wssr());
        bind(AdjustmentCriterion.class).toInstance(new LeaveOneOut());
        bind(ProgressListener.class).toInstance(request.listener);
    }

    @Provides
    Kernel kernel(Estimator estimator) {
        return new UserValue(
                        estimator.options().getOrDefault("kernel", new Kernels.Epanechnikov().name()),
                        estimator.source("kernel"))
                .use(name -> catalog.get(Kernel.class, name));
    }

    @Provides
    Sampler sampler() {
        return request.sampler.use(name -> catalog.get(Sampler.class, name));
    }

    @Provides
    Backend backend() {
        return request.backend.use(name -> {
            if (name.equals("spark")
                    && catalog.all(Backend.class).stream()
                            .noneMatch(backend -> backend.name().equals(name))) {
                throw new InputException(
                        "the Spark backend is not installed. In a checkout, run: mvn -Pspark -DskipTests package");
            }
            return catalog.get(Backend.class, name);
        });
    }
}

package org.approxbayes.core.internal.wiring;

import com.google.inject.ConfigurationException;
import com.google.inject.CreationException;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.ProvisionException;
import com.google.inject.util.Modules;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.input.Resources;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.request.OwnDistance;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Names;

/** One run, wired. Closing it lets go of its folder and ends its simulators. */
public final class Run implements AutoCloseable {
    private final Resources resources = new Resources();
    private final Injector injector;

    /** Modules from Java override those that a run file names, which override the defaults. */
    public Run(Request request) {
        // Guice's generated classes cost start-up time, and bring warnings on newer JDKs.
        System.getProperties().putIfAbsent("guice_bytecode_gen_option", "DISABLED");
        Catalog catalog = Catalog.at(request.get(RunOptions.PLUGINS));
        List<com.google.inject.Module> modules = Stream.concat(
                        request.get(RunOptions.MODULES).stream()
                                .map(name -> name.use(text -> catalog.create(text, com.google.inject.Module.class))),
                        request.objects().modules().stream())
                .toList();
        injector = worded(() ->
                Guice.createInjector(Modules.override(new RunModule(OwnDistance.observed(request), catalog, resources))
                        .with(new UserBindings(modules))));
    }

    /** Wires a run, hands one of its parts to an action, and closes the run. */
    public static <P, R> R with(Request request, Class<P> part, Function<P, R> action) {
        try (Run run = new Run(request)) {
            return action.apply(run.get(part));
        }
    }

    public <T> T get(Class<T> part) {
        return worded(() -> injector.getInstance(part));
    }

    private static <T> T worded(Supplier<T> injection) {
        try {
            return injection.get();
        } catch (CreationException e) {
            throw faulty(e, e.getErrorMessages());
        } catch (ProvisionException e) {
            throw faulty(e, e.getErrorMessages());
        } catch (ConfigurationException e) {
            throw faulty(e, e.getErrorMessages());
        }
    }

    private static RuntimeException faulty(RuntimeException e, Collection<com.google.inject.spi.Message> messages) {
        com.google.inject.spi.Message first = messages.iterator().next();
        Throwable cause = first.getCause();
        if (cause instanceof ProvisionException inner) {
            return faulty(e, inner.getErrorMessages());
        }
        if (cause instanceof ConfigurationException inner) {
            return faulty(e, inner.getErrorMessages());
        }
        if (cause instanceof Error error && !(error instanceof LinkageError)) {
            throw error;
        }
        return cause instanceof InputException || cause instanceof Abort
                ? (RuntimeException) cause
                : new InputException(
                        "a Guice module or an injected plug-in is faulty: " + Names.line(first.getMessage(), 400)
                                + " Mend it.",
                        e);
    }

    @Override
    public void close() {
        resources.close();
    }
}

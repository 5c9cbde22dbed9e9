package org.approxbayes.core.internal.wiring;

import com.google.inject.Binder;
import com.google.inject.Binding;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.spi.Dependency;
import com.google.inject.spi.Element;
import com.google.inject.spi.Elements;
import com.google.inject.spi.HasDependencies;
import com.google.inject.spi.InstanceBinding;
import com.google.inject.spi.LinkedKeyBinding;
import com.google.inject.spi.ProviderInstanceBinding;
import com.google.inject.spi.ProviderKeyBinding;
import com.google.inject.spi.ProviderLookup;
import com.google.inject.spi.RequireAtInjectOnConstructorsOption;
import com.google.inject.spi.RequireExplicitBindingsOption;
import com.google.inject.util.Modules;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.approxbayes.api.Kernel;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.core.internal.command.UnusedBindings;
import org.approxbayes.core.internal.plugin.WatchedStage;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.AdjustmentCriterion;
import org.approxbayes.core.stage.Checks;
import org.approxbayes.core.stage.ReportWriter;
import org.approxbayes.core.stage.TransformationCriterion;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.support.internal.Names;

/** The user's modules, with each stage that they bind watched, so that one that is never consulted can be pointed out. */
final class UserBindings implements com.google.inject.Module {
    private final List<Element> elements;
    private final Map<Class<?>, AtomicBoolean> watched = new LinkedHashMap<>();
    private final List<Key<?>> others = new ArrayList<>();
    private final Set<Key<?>> lookedUp = new HashSet<>();

    /** Later modules override earlier ones. */
    UserBindings(List<com.google.inject.Module> modules) {
        this.elements = Elements.getElements(modules.stream()
                .reduce(
                        Modules.EMPTY_MODULE,
                        (earlier, later) -> Modules.override(earlier).with(later)));
    }

    @Override
    public void configure(Binder binder) {
        for (Element element : elements) {
            // These would apply to the whole injector, and refuse our own parts, which Guice binds as it meets them.
            if (element instanceof RequireExplicitBindingsOption
                    || element instanceof RequireAtInjectOnConstructorsOption) {
                continue;
            }
            if (element instanceof ProviderLookup<?> lookup) {
                lookedUp.add(lookup.getKey());
            }
            if (!(element instanceof Binding<?> binding && watch(binder.withSource(binding.getSource()), binding))) {
                element.applyTo(binder);
            }
        }
        Provider<Injector> injector = binder.getProvider(Injector.class);
        binder.bind(UnusedBindings.class).toInstance(expected -> unused(injector.get(), expected));
    }

    /** Moves a stage's binding under a key of its own, and binds a watcher in its place. Any other binding is only noted. */
    private <T> boolean watch(Binder binder, Binding<T> binding) {
        Key<T> key = binding.getKey();
        if (key.getAnnotationType() != null || !(key.getTypeLiteral().getType() instanceof Class<?>)) {
            return false;
        }
        if (!RunModule.STAGES.contains(key.getTypeLiteral().getRawType())) {
            others.add(key);
            return false;
        }
        Key<T> own = key.withAnnotation(com.google.inject.name.Names.named("user"));
        if (binding instanceof InstanceBinding<T> instance) {
            binder.bind(own).toInstance(instance.getInstance());
        } else if (binding instanceof ProviderInstanceBinding<T> provider) {
            binder.bind(own).toProvider(provider.getUserSuppliedProvider());
        } else if (binding instanceof ProviderKeyBinding<T> provider) {
            binder.bind(own).toProvider(provider.getProviderKey());
        } else if (binding instanceof LinkedKeyBinding<T> link) {
            binder.bind(own).to(link.getLinkedKey());
        } else {
            return false;
        }
        bindWatcher(binder, key.getTypeLiteral().getRawType(), binder.getProvider(own));
        return true;
    }

    private <T> void bindWatcher(Binder binder, Class<T> stage, Provider<?> users) {
        AtomicBoolean consulted = watched.computeIfAbsent(stage, unused -> new AtomicBoolean());
        Provider<T> watcher = () -> WatchedStage.of(stage, users.get(), consulted);
        binder.bind(stage).toProvider(watcher).in(Singleton.class);
    }

    private List<Warning> unused(Injector injector, Set<Class<?>> expected) {
        List<Warning> warnings = new ArrayList<>();
        watched.forEach((stage, consulted) -> {
            if (!consulted.get() && !expected.contains(stage)) {
                warnings.add(warning(stage, "this run never consulted it. " + whenConsulted(stage)));
            }
        });
        for (Key<?> key : others) {
            boolean needed = lookedUp.contains(key)
                    || injector.getAllBindings().values().stream()
                            .flatMap(binding -> binding instanceof HasDependencies dependent
                                    ? dependent.getDependencies().stream()
                                    : Stream.empty())
                            .map(Dependency::getKey)
                            .anyMatch(key::equals);
            if (!needed) {
                warnings.add(warning(
                        key.getTypeLiteral().getRawType(),
                        "nothing in this run asks for one. A module can replace "
                                + Names.list(RunModule.STAGES.stream()
                                        .map(Class::getSimpleName)
                                        .toList())
                                + "; any other extension is listed in a service file."));
            }
        }
        return warnings;
    }

    private static Warning warning(Class<?> type, String why) {
        return new Warning("unused-binding", "A module binds " + type.getSimpleName() + ", but " + why);
    }

    private static String whenConsulted(Class<?> stage) {
        if (stage == Kernel.class || stage == TransformationCriterion.class || stage == AdjustmentCriterion.class) {
            return Defaults.useOf(stage);
        }
        return stage == ReportWriter.class
                ? "Name an output folder, or remove the binding."
                : stage == Checks.class || stage == PosteriorEstimator.class
                        ? "It serves only where a posterior is inferred."
                        : "It serves only where rows are simulated.";
    }
}

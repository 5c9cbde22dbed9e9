package org.approxbayes.core.internal.model;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.approxbayes.api.DataFormat;
import org.approxbayes.api.Derived;
import org.approxbayes.api.Distribution;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Model;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;
import org.approxbayes.api.Statistic;
import org.approxbayes.api.Support;
import org.approxbayes.core.internal.model.external.ExternalModel;
import org.approxbayes.core.internal.model.external.Program;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.plugin.Plugin;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.formula.Formula;
import org.approxbayes.support.internal.io.CodeLocation;
import org.jspecify.annotations.Nullable;

/**
 * A model that has been found and has read its section. Observed data may still change its settings and statistics, so
 * it builds a simulator for any spec that differs in those.
 *
 * @param <D> the model's data
 */
public final class LoadedModel<D> {
    private final Model<D> model;
    private final SectionReader section;
    private final Catalog catalog;
    private final boolean handedOver;

    /** A model under its settings, each of which is given as it is recorded. */
    public record Configured<D>(Model<D> model, Settings settings, Map<String, String> recorded) {}

    private LoadedModel(Model<D> plain, ModelSpec spec, Catalog catalog, boolean handedOver) {
        this.section = new SectionReader(spec);
        this.model = guarded(plain, () -> requireNonNull(plain.withSection(section), "withSection returned null"));
        this.catalog = catalog;
        this.handedOver = handedOver;
        section.finish();
    }

    /** {@code instance} is the model itself if a Java program handed it over; otherwise it is looked up by name. */
    public static LoadedModel<?> of(ModelSpec spec, @Nullable Model<?> instance, Catalog catalog, Duration limit) {
        Program program = spec.program();
        Model<?> model = instance != null
                ? instance
                : program != null
                        ? external(spec, program, catalog, limit)
                        : spec.name().use(name -> catalog.get(Model.class, name));
        return new LoadedModel<>(model, spec, catalog, instance != null);
    }

    private static Model<?> external(ModelSpec spec, Program program, Catalog catalog, Duration limit) {
        Prior prior = PriorText.chain(spec.get(RunOptions.PRIOR))
                .orElseThrow(
                        () -> spec.name()
                                .error(
                                        "an external simulator needs parameters. List them under [prior], as theta = \"uniform(0, 10)\"."));
        return spec.name().use(name -> {
            if (program.format().isEmpty()) {
                return ExternalModel.printing(name, program, prior, limit);
            }
            DataFormat<?> format = catalog.get(DataFormat.class, program.format());
            return ExternalModel.writing(name, program, prior, limit, format);
        });
    }

    /** Whatever a plug-in's code throws is worded, with the jar that it came from. */
    private static <T> T guarded(Model<?> model, Supplier<T> action) {
        try {
            return action.get();
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException | LinkageError e) {
            throw new InputException(
                    "model \"" + model.name() + "\" (" + CodeLocation.describe(model.getClass()) + "): "
                            + Plugin.explain(e),
                    e);
        }
    }

    /** Defaults are filled in, for statistics to read. An external simulator declares no settings, and passes the user's on. */
    public Configured<D> configured(ModelSpec spec) {
        return guarded(model, () -> {
            List<Setting<?>> declared = model.settings();
            List<String> names = declared.stream().map(Setting::name).toList();
            Map<String, String> recorded = new TreeMap<>();
            Settings settings = Settings.DEFAULTS;
            for (Setting<?> setting : declared) {
                settings = with(settings, setting, null, recorded);
            }
            for (Map.Entry<String, UserValue> given :
                    spec.get(RunOptions.SETTINGS).entrySet()) {
                Setting<?> setting = spec.program() != null
                        ? Setting.of(given.getKey(), "", "", "", Object::toString)
                        : given.getValue().use(text -> declared.get(Names.require(names, given.getKey(), "setting")));
                settings = with(settings, setting, given.getValue(), recorded);
            }
            return new Configured<>(model.configure(settings), settings, recorded);
        });
    }

    private static <T> Settings with(
            Settings settings, Setting<T> setting, @Nullable UserValue given, Map<String, String> recorded) {
        T value = given == null ? setting.defaultValue() : given.read(setting);
        recorded.put(setting.name(), String.valueOf(value));
        return settings.with(setting, value);
    }

    public Simulator<D> simulator(ModelSpec spec) {
        Configured<D> configured = configured(spec);
        return guarded(model, () -> {
            Prior prior = prior(spec, configured.model().prior());
            List<Derived> derived = new ArrayList<>(configured.model().derived());
            spec.get(RunOptions.DERIVED)
                    .forEach((name, formula) -> derived.add(Derived.of(
                            name,
                            Support.REAL,
                            formula.use(text -> Formula.term(text, names(prior)))
                                    .function())));
            return new Simulator<>(
                    new Simulator.Definition(spec, configured.recorded(), section, handedOver),
                    configured.model(),
                    prior,
                    statistics(spec, configured),
                    derived);
        });
    }

    private static List<String> names(Prior prior) {
        return prior.parameters().stream().map(Quantity::name).toList();
    }

    private Prior prior(ModelSpec spec, Prior own) {
        Prior prior = spec.program() != null || section.priorTaken()
                ? own
                : replaced(
                        own,
                        spec.get(RunOptions.PRIOR),
                        (name, given) -> given.use(text -> new PriorText(text, List.of()).distribution()));
        prior = replaced(prior, spec.get(RunOptions.FIX), (name, given) -> Distribution.fixed(given.number(name)));
        for (UserValue constraint : spec.get(RunOptions.CONSTRAINTS)) {
            prior = prior.require(constraint.text(), constraint.use(text -> Formula.condition(text, names(own))));
        }
        return prior;
    }

    private static Prior replaced(
            Prior prior, Map<String, UserValue> replacements, BiFunction<String, UserValue, Distribution> reader) {
        Prior replaced = prior;
        for (Map.Entry<String, UserValue> entry : replacements.entrySet()) {
            String name = entry.getValue().use(unused -> Names.resolve(names(prior), entry.getKey(), "parameter"));
            replaced = replaced.replace(name, reader.apply(entry.getKey(), entry.getValue()));
        }
        return replaced;
    }

    private List<Statistic<D>> statistics(ModelSpec spec, Configured<D> configured) {
        List<Statistic<D>> own = configured.model().statistics();
        List<UserValue> asked = spec.get(RunOptions.STATISTICS);
        List<Statistic<D>> statistics = (asked.isEmpty()
                        ? own.stream()
                        : asked.stream().map(given -> given.use(name -> statistic(configured.model(), own, name))))
                .map(statistic -> statistic.configure(configured.settings()))
                .toList();
        if (statistics.isEmpty()) {
            throw new InputException("model \"" + model.name()
                    + "\" has no statistics. List some, as statistics = [\"S\", \"pi\"]; see `abc plugins`.");
        }
        return statistics;
    }

    @SuppressWarnings("unchecked") // The filter compares the data types.
    private Statistic<D> statistic(Model<D> configured, List<Statistic<D>> own, String name) {
        return named(own, name)
                .or(() -> named(configured.optionalStatistics(), name))
                .orElseGet(() -> catalog.get(
                        Statistic.class,
                        name,
                        candidate -> ((Statistic<?>) candidate).dataType().isAssignableFrom(model.dataType())));
    }

    private Optional<Statistic<D>> named(List<Statistic<D>> statistics, String name) {
        int index = Names.find(statistics.stream().map(Statistic::name).toList(), name);
        return index < 0 ? Optional.empty() : Optional.of(statistics.get(index));
    }
}

package org.approxbayes.core.internal.simulation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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
import org.approxbayes.core.internal.external.ExternalModel;
import org.approxbayes.core.internal.external.Program;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.plugin.Plugin;
import org.approxbayes.core.internal.prior.Formula;
import org.approxbayes.core.internal.prior.PriorText;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.Numbers;
import org.jspecify.annotations.Nullable;

/** Builds a simulator from what the user asked for. */
public final class Simulators {
    private Simulators() {}

    /** {@code instance} is the model itself if a Java program handed it over; otherwise it is looked up by name. */
    public static Simulator<?> build(ModelSpec spec, @Nullable Model<?> instance, Catalog catalog, Duration limit) {
        Program program = spec.program;
        Model<?> model = instance != null
                ? instance
                : program != null
                        ? external(spec, program, catalog, limit)
                        : spec.name.use(name -> catalog.get(Model.class, name));
        try {
            Simulator<?> simulator = configure(spec, model, catalog);
            simulator.handedOver = instance != null;
            return simulator;
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException | LinkageError e) {
            throw new InputException(
                    "model \"" + model.name() + "\" (" + Provenance.origin(model.getClass()) + "): "
                            + Plugin.explain(e),
                    e);
        }
    }

    private static Model<?> external(ModelSpec spec, Program program, Catalog catalog, Duration limit) {
        Prior declared = null;
        List<String> earlier = new ArrayList<>();
        for (Map.Entry<String, UserValue> entry : spec.priors.entrySet()) {
            Prior before = declared;
            declared = entry.getValue()
                    .use(text -> new PriorText(text, List.copyOf(earlier)).appendTo(before, entry.getKey()));
            earlier.add(entry.getKey());
        }
        Prior prior = declared;
        return spec.name.use(name -> {
            if (prior == null) {
                throw new InputException(
                        "an external simulator needs parameters. List them under [prior], as theta = \"uniform(0, 10)\".");
            }
            if (program.format().isEmpty()) {
                return ExternalModel.printing(name, program, prior, limit);
            }
            DataFormat<?> format = catalog.get(DataFormat.class, program.format());
            return ExternalModel.writing(name, program, prior, limit, format);
        });
    }

    private static <D> Simulator<D> configure(ModelSpec spec, Model<D> plain, Catalog catalog) {
        Map<String, String> settings = settings(spec, plain);
        Model<D> model = plain.configure(Settings.of(settings));
        Prior prior = model.prior();
        List<String> names = prior.parameters().stream().map(Quantity::name).toList();
        for (Map.Entry<String, UserValue> entry :
                spec.program == null ? spec.priors.entrySet() : Set.<Map.Entry<String, UserValue>>of()) {
            Prior before = prior;
            prior = entry.getValue()
                    .use(text -> before.replace(
                            Names.resolve(names, entry.getKey(), "parameter"),
                            new PriorText(text, List.of()).distribution()));
        }
        for (Map.Entry<String, UserValue> entry : spec.fixed.entrySet()) {
            Prior before = prior;
            prior = entry.getValue()
                    .use(text -> before.replace(
                            Names.resolve(names, entry.getKey(), "parameter"),
                            Distribution.fixed(Numbers.parse(entry.getKey(), text))));
        }
        for (UserValue constraint : spec.constraints) {
            prior = prior.require(constraint.text(), constraint.use(text -> Formula.condition(text, names)));
        }
        List<Derived> derived = new ArrayList<>(model.derived());
        spec.derived.forEach((name, formula) -> derived.add(Derived.of(
                name,
                Support.REAL,
                formula.use(text -> Formula.term(text, names)).function())));
        List<Statistic<D>> statistics = (spec.statistics.isEmpty()
                        ? model.statistics().stream()
                        : spec.statistics.stream().map(given -> given.use(name -> statistic(model, name, catalog))))
                .map(statistic -> statistic.configure(Settings.of(settings)))
                .toList();
        if (statistics.isEmpty()) {
            throw new InputException("model \"" + model.name()
                    + "\" has no statistics. List some, as statistics = [\"S\", \"pi\"]; see `abc plugins`.");
        }
        return new Simulator<>(spec, model, settings, prior, statistics, derived);
    }

    /** Every setting, in one spelling. An external simulator declares none, and passes the user's to its statistics. */
    private static Map<String, String> settings(ModelSpec spec, Model<?> model) {
        Map<String, String> values = new TreeMap<>();
        List<Setting<?>> declared = model.settings();
        declared.forEach(
                setting -> values.put(setting.name(), setting.defaultValue().toString()));
        spec.settings.forEach((name, given) -> {
            if (spec.program != null) {
                values.put(name, given.text());
            } else {
                Setting<?> setting = given.use(text -> declared.get(
                        Names.require(declared.stream().map(Setting::name).toList(), name, "setting")));
                values.put(setting.name(), given.use(setting::parse).toString());
            }
        });
        return values;
    }

    @SuppressWarnings("unchecked") // The filter compares the data types.
    private static <D> Statistic<D> statistic(Model<D> model, String name, Catalog catalog) {
        List<Statistic<D>> own = model.statistics();
        int index = Names.find(own.stream().map(Statistic::name).toList(), name);
        return index >= 0
                ? own.get(index)
                : catalog.get(
                        Statistic.class,
                        name,
                        candidate -> ((Statistic<?>) candidate).dataType().isAssignableFrom(model.dataType()));
    }
}

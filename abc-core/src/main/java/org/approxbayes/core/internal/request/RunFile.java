package org.approxbayes.core.internal.request;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.approxbayes.api.InputException;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Setting;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.option.EstimatorOptions;
import org.approxbayes.core.internal.option.OptionValues;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.Section;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.plugin.Catalog;

/**
 * A run file, read.
 *
 * @param estimators named estimators for the bench to compare
 */
public record RunFile(Request request, Map<String, Variant> estimators) {
    static final int FORMAT = 1;

    /** An estimator's settings, with the modules that it names. */
    public record Variant(Estimator estimator, List<UserValue> modules) {}

    /** Whether an argument that may also name a model or a table names a run file. */
    public static boolean isNamed(String argument) {
        return argument.toLowerCase(Locale.ROOT).endsWith(".toml");
    }

    /** Just the plug-ins that a run file names, which decide what its other keys can be. */
    public static List<Path> plugins(Path file) {
        return OptionValues.NONE
                .with(List.of(RunOptions.PLUGINS), new Section(file, TomlText.read(file)))
                .get(RunOptions.PLUGINS);
    }

    /** {@code base} has what holds before the file is read. */
    public static RunFile read(Path file, Request base) {
        Section top = new Section(file, TomlText.read(file));
        if (top.single("format")
                        .map(given -> given.read(Setting.integer("format", "", 1, 1, Integer.MAX_VALUE)))
                        .orElse(FORMAT)
                > FORMAT) {
            throw new InputException(file + ": this run file is for a newer abc, since this one reads format " + FORMAT
                    + ". Install a newer abc.");
        }
        ModelSections sections = new ModelSections(file, top);
        Request request = base.with(base.options().with(RunOptions.OF_RUN, top));

        request = request.with(sections.withTimeLimit(request.options()));
        List<Setting<?>> settings = EstimatorOptions.declared(
                Catalog.at(request.get(RunOptions.PLUGINS)).all(PosteriorEstimator.class));
        request = request.with(estimator(top, settings));
        Map<String, Variant> variants = new LinkedHashMap<>();
        top.section("estimators")
                .ifPresent(all -> all.keys().forEach(name -> {
                    Section one = all.child(name);
                    variants.put(
                            name,
                            new Variant(
                                    estimator(one, settings),
                                    OptionValues.NONE
                                            .with(List.of(RunOptions.MODULES), one)
                                            .get(RunOptions.MODULES)));
                    one.finish();
                }));
        Request.Models models = sections.models(request.simulates());
        top.finish();
        if (models.main().name().text().isEmpty() && models.candidates().isEmpty() && request.simulates()) {
            throw new InputException(file
                    + ": no model is named. Add a line model = \"NAME\" at the top; `abc plugins` lists the models.");
        }
        return new RunFile(request.with(models), variants);
    }

    private static Estimator estimator(Section section, List<Setting<?>> settings) {
        Estimator estimator = Estimator.auto();
        for (Setting<?> setting : settings) {
            UserValue given = section.get(setting.name().replace('-', '_')).orElse(null);
            if (given == null) {
                continue;
            }
            EstimatorOptions.conflict(setting.name(), estimator.values().keySet())
                    .ifPresent(other -> {
                        throw given.error(setting.name() + " and " + other + " are alternatives. Keep one.");
                    });
            estimator = estimator.set(setting.name(), given.plain(), given.where());
        }
        return estimator;
    }
}

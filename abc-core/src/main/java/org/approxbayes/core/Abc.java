package org.approxbayes.core;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.approxbayes.api.Backend;
import org.approxbayes.api.Extension;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Kernel;
import org.approxbayes.api.Model;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Sampler;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.internal.request.RunFile;
import org.approxbayes.core.stage.AdjustmentCriterion;
import org.approxbayes.core.stage.Checks;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.core.stage.ReportWriter;
import org.approxbayes.core.stage.TableStore;
import org.approxbayes.core.stage.TransformationCriterion;

/**
 * Everything that the command line does, from Java.
 *
 * <pre>{@code
 * Posterior posterior = Abc.create(new MyOverrides())
 *         .model("birth-death-mutation")
 *         .observed(Path.of("san-francisco.txt"))
 *         .simulations(20_000)
 *         .run();
 * posterior.marginal("R0").quantile(0.975);
 * }</pre>
 *
 * An instance is immutable. Bad input throws {@link InputException}.
 */
public final class Abc {
    private final List<com.google.inject.Module> modules;
    private final List<Path> plugins;

    private Abc(List<com.google.inject.Module> modules, List<Path> plugins) {
        this.modules = modules;
        this.plugins = plugins;
    }

    /**
     * With the given Guice modules laid over the default bindings, later ones over earlier. A module may bind {@link
     * Sampler}, {@link Backend}, {@link TableStore}, {@link PosteriorEstimator}, {@link Estimator}, {@link Kernel}, {@link
     * TransformationCriterion}, {@link AdjustmentCriterion}, {@link Checks}, {@link ReportWriter} and {@link
     * ProgressListener}. A result warns of any binding that its run never consulted.
     */
    public static Abc create(com.google.inject.Module... overrides) {
        return new Abc(List.of(overrides), List.of());
    }

    /** With the jars at these places too: each a jar, or a folder of jars and of folders of jars. */
    public Abc withPlugins(Path... places) {
        return new Abc(
                modules, Stream.concat(plugins.stream(), Stream.of(places)).toList());
    }

    /** Starts from an installed model. */
    public Analysis model(String name) {
        return new Analysis(base().with(ModelSpec.named(name)));
    }

    /** Starts from a model in memory. */
    public Analysis model(Model<?> model) {
        return new Analysis(base().withModel(model));
    }

    /** Starts from several installed models, to choose between them. */
    public Analysis models(String... names) {
        Map<String, ModelSpec> candidates = new LinkedHashMap<>();
        Stream.of(names).forEach(name -> candidates.put(name, ModelSpec.named(name)));
        return new Analysis(base().with(new Request.Models(ModelSpec.named(""), candidates)));
    }

    /** Starts from a table in one or more files, as text or Arrow. */
    public Analysis table(Path... files) {
        if (files.length == 0) {
            throw new InputException("no table was given. Name at least one file.");
        }
        return new Analysis(base().with(RunOptions.TABLE, List.of(files)));
    }

    /** Starts from a table in memory. */
    public Analysis table(ReferenceTable table) {
        return new Analysis(base().withTable(table.data()));
    }

    /** Starts from a run file. Later calls override what it says. */
    public Analysis runFile(Path file) {
        return new Analysis(RunFile.read(file, base()).request());
    }

    /** Every installed extension of a point, such as {@code Model.class}. */
    public <T extends Extension> List<T> extensions(Class<T> point) {
        return Catalog.at(plugins).all(point);
    }

    /** One line for each jar that could not be used in full, saying how to mend it. */
    public List<String> pluginFaults() {
        return Catalog.at(plugins).faults();
    }

    private Request base() {
        return Request.EMPTY.withModules(modules).with(RunOptions.PLUGINS, plugins);
    }
}

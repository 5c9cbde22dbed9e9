package org.approxbayes.core;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.approxbayes.api.Backend;
import org.approxbayes.api.Extension;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Kernel;
import org.approxbayes.api.Model;
import org.approxbayes.api.Sampler;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.run.Engine;
import org.approxbayes.core.internal.run.Request;
import org.approxbayes.core.internal.run.RunFile;
import org.approxbayes.core.internal.simulation.ModelSpec;
import org.approxbayes.core.internal.simulation.UserValue;
import org.approxbayes.core.stage.AdjustmentCriterion;
import org.approxbayes.core.stage.ProgressListener;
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
     * Estimator}, {@link Kernel}, {@link TransformationCriterion}, {@link AdjustmentCriterion}, {@link Sampler}, {@link
     * Backend} and {@link ProgressListener}.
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
        return start(request -> request.model = new ModelSpec(new UserValue(name, "")));
    }

    /** Starts from a model in memory. */
    public Analysis model(Model<?> model) {
        return start(request -> {
            request.model = new ModelSpec(new UserValue(model.name(), ""));
            request.instance = model;
        });
    }

    /** Starts from several installed models, to choose between them. */
    public Analysis models(String... names) {
        return start(request -> Stream.of(names)
                .forEach(name -> request.candidates.put(
                        name, new Request.Candidate(new ModelSpec(new UserValue(name, "")), null))));
    }

    /** Starts from a table in one or more files, as text or Arrow. */
    public Analysis table(Path... files) {
        if (files.length == 0) {
            throw new InputException("no table was given. Name at least one file.");
        }
        return start(request -> request.tables.addAll(List.of(files)));
    }

    /** Starts from a table in memory. */
    public Analysis table(ReferenceTable table) {
        return start(request -> request.inMemory = table.data());
    }

    /** Starts from a run file. Later calls override what it says. */
    public Analysis runFile(Path file) {
        return start(request -> RunFile.read(file, request));
    }

    /** Every installed extension of a point, such as {@code Model.class}. */
    public <T extends Extension> List<T> extensions(Class<T> point) {
        return Engine.catalog(plugins).all(point);
    }

    /** One line for each jar that could not be used in full, saying how to mend it. */
    public List<String> pluginFaults() {
        return Engine.catalog(plugins).faults();
    }

    private Analysis start(Consumer<Request> fill) {
        Request request = new Request();
        request.modules.addAll(modules);
        request.plugins.addAll(plugins);
        fill.accept(request);
        return new Analysis(request);
    }
}

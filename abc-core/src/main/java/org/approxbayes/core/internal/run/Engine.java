package org.approxbayes.core.internal.run;

import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Backend;
import org.approxbayes.api.Extension;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Sampler;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.figure.ReportTable;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.plugin.Plugin;
import org.approxbayes.core.internal.report.Context;
import org.approxbayes.core.internal.report.ResultFolder;
import org.approxbayes.core.internal.selection.Method;
import org.approxbayes.core.internal.simulation.ModelSpec;
import org.approxbayes.core.internal.simulation.Provenance;
import org.approxbayes.core.internal.simulation.Simulation;
import org.approxbayes.core.internal.simulation.SimulationPlan;
import org.approxbayes.core.internal.simulation.Simulator;
import org.approxbayes.core.internal.simulation.UserValue;
import org.approxbayes.core.internal.support.Disk;
import org.approxbayes.core.internal.support.Hashes;
import org.approxbayes.core.internal.support.Json;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.support.OutputLock;
import org.approxbayes.core.internal.table.Dataset;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.text.SmallFile;
import org.approxbayes.core.internal.text.TextSource;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.ProgressListener;
import org.jspecify.annotations.Nullable;

/** What every command shares: the plug-ins, the bound stages, the table, and the output folder, which it holds locked. */
public final class Engine implements AutoCloseable {
    /** Class loaders are costly and cannot be closed while results hold their classes, so the same jars are loaded once. */
    private static final Map<List<String>, Catalog> CATALOGS = new ConcurrentHashMap<>();

    private final Request request;
    private final Catalog catalog;
    private final Stages.Bound stages;
    private final @Nullable SmallFile observedFile;
    private final List<Simulator<?>> simulators = new ArrayList<>();
    private final Map<String, String> jars = new TreeMap<>();
    private final Set<String> told = new HashSet<>();
    private @Nullable Path folder;
    private @Nullable OutputLock lock;

    public Engine(Request request) {
        this.request = request;
        this.catalog = catalog(request.plugins);
        this.stages = Stages.bind(request, catalog);
        this.observedFile = request.observedFile == null
                ? null
                : new SmallFile(new TextSource(request.observedFile), request.decimal);
    }

    public static Catalog catalog(List<Path> places) {
        List<Plugin> plugins =
                places.stream().flatMap(place -> Plugin.at(place).stream()).toList();
        List<String> key = plugins.stream()
                .flatMap(plugin -> plugin.jars().stream())
                .map(jar -> jar.toAbsolutePath() + " " + jar.toFile().length() + " "
                        + jar.toFile().lastModified())
                .toList();
        return CATALOGS.computeIfAbsent(key, unused -> new Catalog(plugins));
    }

    public Request request() {
        return request;
    }

    public Method method() {
        return stages.method();
    }

    public ProgressListener listener() {
        return stages.listener();
    }

    public List<Warning> pluginWarnings() {
        return catalog.faults().stream()
                .map(fault -> new Warning("faulty-plugin", fault))
                .toList();
    }

    /** The output folder, if there is one. Until a table has been asked for, only one that the user named. */
    public Optional<Path> folder() {
        return Optional.ofNullable(folder);
    }

    void openFolder(String identity) {
        if (folder != null) {
            return;
        }
        folder = request.out != null || request.outPrefix == null
                ? request.out
                : Path.of(request.outPrefix + "-" + Hashes.of(identity).substring(0, 8));
        if (folder != null) {
            Disk.directory(folder);
            lock = OutputLock.on(folder.resolve(ResultFolder.SUMMARY));
        }
    }

    /** The table of a command that works on one model. */
    public Source source() {
        if (!request.simulates()) {
            return stored(null);
        }
        Setup setup = setup(request.model);
        method().options().check(setup.targets(), setup.statistics(), request.simulations);
        Simulation simulation = simulation(setup, request.simulations, request.seed);
        openFolder(simulation.provenance().toString());
        Dataset data = simulation
                .run(folder == null ? null : folder.resolve("table.arrow"))
                .dataset(setup.targets(), setup.statistics());
        return Source.of(setup.simulator().model().name(), data, setup.observed(), setup.simulator());
    }

    Source stored(@Nullable String modelColumn) {
        openFolder(request.tables.toString());
        return Source.read(request, observedFile, modelColumn, method().workers());
    }

    Setup setup(ModelSpec spec) {
        if (spec.name.text().isEmpty()) {
            throw new InputException("this needs one model, but the run lists " + request.candidates.size()
                    + ". Use `abc choose`, or name one model.");
        }
        Setup setup = Setup.of(request, spec, observedFile, catalog, message -> {
            if (told.add(message)) {
                listener().notice(message);
            }
        });
        simulators.add(setup.simulator());
        return setup;
    }

    Simulation simulation(Setup setup, int rows, long seed) {
        Observation aim =
                setup.observed() == null ? null : setup.observed().single().orElse(null);
        return simulation(setup.simulator(), aim, stages.sampler(), rows, seed);
    }

    Simulation simulation(Simulator<?> simulator, @Nullable Observation aim, Sampler sampler, int rows, long seed) {
        SimulationPlan plan = new SimulationPlan(
                rows,
                seed,
                request.shard,
                request.shards,
                sampler,
                aim,
                stages.backend(),
                request.master,
                request.threads,
                request.timeLimit);
        return new Simulation(simulator, plan, catalog, listener(), new InterimEstimator(simulator, method()));
    }

    /** Simulates the request's model into a file. */
    public void simulate(Path file) {
        Setup setup = setup(request.model);
        pluginWarnings()
                .forEach(warning -> listener().notice("warning [" + warning.code() + "]: " + warning.message()));
        Simulation.Finished finished =
                simulation(setup, request.simulations, request.seed).run(file);
        listener().notice(Numbers.grouped(finished.rows()) + " rows are in " + file + finished.losses() + ".");
    }

    /** Simulates one row again, alone, and describes what happened. */
    public String replay(int row) {
        Simulator<?> simulator = setup(request.model).simulator();
        if (stages.sampler().sequential()) {
            throw new InputException(
                    "this sampler chose the row's parameters. Replay it with --sampler prior and --fix NAME=VALUE,... as the failures file lists them.");
        }
        Simulator.Row result = simulator.simulate(
                request.seed,
                row,
                null,
                (parameters, discards) -> listener()
                        .notice("Row " + row + ": simulating at "
                                + simulator.prior().named(parameters, row)));
        ReportTable grid = new ReportTable("column", "value");
        List<String> columns = simulator.schema(new JsonObject()).columns();
        IntStream.range(0, columns.size()).forEach(j -> grid.add(columns.get(j), Numbers.exact(result.values()[j])));
        StringWriter trace = new StringWriter();
        if (result.failure() != null) {
            result.failure().printStackTrace(new PrintWriter(trace));
        }
        return grid.text() + trace;
    }

    public Context context(Source source, @Nullable Observation observation) {
        Estimator estimator = method().options().estimator;
        Simulator<?> simulator = source.simulator();
        String replay =
                Replay.of(request, simulator == null ? request.model : simulator.spec(), estimator, observation);
        JsonObject record = source.data().provenance().deepCopy();
        Json.object(
                        "observed_input",
                        source.observedInput(),
                        "seed",
                        request.seed,
                        "settings",
                        estimator.options(),
                        "modules",
                        Stream.concat(
                                        request.moduleNames.stream().map(UserValue::text),
                                        request.modules.stream()
                                                .map(module -> module.getClass().getName()))
                                .toList(),
                        "versions",
                        Json.object(
                                "abc",
                                Context.version(),
                                "java",
                                Runtime.version().toString()),
                        "jars",
                        jars(),
                        "replay",
                        replay.isEmpty() ? null : replay)
                .asMap()
                .forEach(record::add);
        Stream<Extension> cited = Stream.concat(simulators.stream().map(Simulator::model), Stream.of(stages.sampler()));
        return new Context(
                source.subject(),
                source.data().simulations(),
                record,
                replay,
                cited.map(Extension::citation).toList());
    }

    private Map<String, String> jars() {
        if (jars.isEmpty()) {
            catalog.entries().stream()
                    .filter(entry -> entry.plugin() == null)
                    .flatMap(entry -> Provenance.location(entry.extension().getClass()).stream())
                    .distinct()
                    .filter(Files::isRegularFile)
                    .forEach(jar -> jars.put(jar.getFileName().toString(), Hashes.of(jar)));
            // A backend changes no result, and Spark's jars would take longer to hash than most runs take.
            catalog.plugins().stream()
                    .filter(plugin -> catalog.entries().stream()
                            .noneMatch(entry -> plugin.equals(entry.plugin()) && entry.point() == Backend.class))
                    .forEach(plugin -> jars.putAll(plugin.hashes()));
        }
        return jars;
    }

    /** Where the result for one of several observations goes. */
    static Path place(Path folder, List<Observation> all, int index) {
        String label = Names.fileName(all.get(index).label());
        return all.size() == 1
                ? folder
                : folder.resolve((index + 1) + (label.equals(Integer.toString(index + 1)) ? "" : "-" + label));
    }

    @Override
    public void close() {
        simulators.forEach(Simulator::close);
        if (lock != null) {
            lock.close();
        }
    }
}

package org.approxbayes.core.internal.command;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Sampler;
import org.approxbayes.core.internal.estimation.RunEstimator;
import org.approxbayes.core.internal.input.ModelPreparer;
import org.approxbayes.core.internal.input.ObservedFile;
import org.approxbayes.core.internal.input.OutputFolder;
import org.approxbayes.core.internal.input.PreparedModel;
import org.approxbayes.core.internal.input.TableSource;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.internal.simulation.LargeSimulations;
import org.approxbayes.core.internal.simulation.SimulationPlan;
import org.approxbayes.core.internal.simulation.Simulations;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.store.GrowingTable;
import org.approxbayes.tables.internal.store.ShardFolder;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Provenance;

/** The commands that stop at the table. Having no result to put warnings in, they tell the listener. */
public final class Simulate {
    private final Request request;
    private final TableSource source;
    private final ModelPreparer models;
    private final Simulations simulations;

    private final Sampler sampler;
    private final Catalog catalog;
    private final ProgressListener listener;
    private final OutputFolder folder;
    private final UnusedBindings bindings;
    private final Applicability applicability;
    private final ObservedFile observedFile;
    private final LargeSimulations large;
    private final Room room;

    @Inject
    Simulate(
            Request request,
            TableSource source,
            ModelPreparer models,
            Simulations simulations,
            Provider<RunEstimator> estimator,
            Sampler sampler,
            Catalog catalog,
            ProgressListener listener,
            OutputFolder folder,
            UnusedBindings bindings,
            Applicability applicability,
            ObservedFile observedFile,
            LargeSimulations large,
            Room room) {
        this.large = large;
        this.room = room;
        this.observedFile = observedFile;
        this.applicability = applicability;
        this.request = request;
        this.source = source;
        this.models = models;
        this.simulations = simulations;
        // A fault in a run file's estimator is better found now than after a long simulation.
        estimator.get();
        this.sampler = sampler;
        this.catalog = catalog;
        this.listener = listener;
        this.folder = folder;
        this.bindings = bindings;
    }

    /** In the output folder, if there is one. */
    public Dataset table() {
        checkOptions(Applicability.Task.TABULATE);
        Dataset data = source.table();
        folder.path().ifPresent(path -> listener.notice("The table is in " + path + "."));
        tell(bindings.warnings(Set.of()));
        return data;
    }

    public void into(Path file) {
        checkOptions(Applicability.Task.SIMULATE);
        PreparedModel model = models.prepare();
        tell(catalog.warnings());
        tell(observedFile.warnings());
        SimulationPlan plan = simulations.plan(
                model.simulator(),
                model.observation(),
                request.get(RunOptions.SIMULATIONS),
                request.get(RunOptions.SEED));
        int rows = plan.rows().count();
        long discarded;
        if (ShardFolder.isMeant(file)) {
            discarded = large.intoFolder(plan, file).origin().discarded();
        } else if (large.exceeds(room.rows(LargeSimulations.columns(plan)), plan, file)) {
            discarded = large.intoFile(plan, file).origin().discarded();
        } else {
            GrowingTable table = simulations.run(plan, file).table();
            rows = table.rows();
            discarded = table.origin().discarded();
        }
        listener.notice(Numbers.grouped(rows) + " rows are in " + file
                + (discarded == 0 ? "" : " (" + Numbers.grouped(discarded) + " simulations were discarded)") + ".");
        listener.notice("Its statistics are " + Names.list(model.simulator().statisticNames()) + ".");
        tell(bindings.warnings(Set.of()));
    }

    private void checkOptions(Applicability.Task task) {
        applicability.check(task, setting -> Optional.empty());
        tell(applicability.warnings());
    }

    private void tell(List<Warning> warnings) {
        tell(listener, warnings);
    }

    /** For a command that has no result to put them in. */
    static void tell(ProgressListener listener, List<Warning> warnings) {
        warnings.forEach(warning -> listener.notice("warning [" + warning.code() + "]: " + warning.message()));
    }

    /** Simulates one row again, alone, and describes what happened. */
    public String replay(int row) {
        Simulator<?> simulator = models.prepare().simulator();
        if (sampler.sequential()) {
            throw new InputException("this sampler chose the row's parameters. Replay it with --sampler "
                    + Defaults.SAMPLER + " and --fix NAME=VALUE,... as the failures file lists them.");
        }
        Simulator.Row result = simulator.simulate(
                request.get(RunOptions.SEED),
                row,
                null,
                (parameters, discards) -> listener.notice(
                        "Row " + row + ": simulating at " + simulator.prior().named(parameters, row)));
        ReportTable values = new ReportTable("column", "value");
        List<String> columns = simulator.schema(Provenance.NONE).columns();
        IntStream.range(0, columns.size()).forEach(j -> values.add(columns.get(j), Numbers.exact(result.values()[j])));
        StringWriter trace = new StringWriter();
        if (result.failure() != null) {
            result.failure().printStackTrace(new PrintWriter(trace));
        }
        return values.text() + trace;
    }
}

package org.approxbayes.core.internal.input;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.estimation.RunEstimator;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.option.OptionValues;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.internal.simulation.LargeSimulations;
import org.approxbayes.core.internal.simulation.SimulationPlan;
import org.approxbayes.core.internal.simulation.Simulations;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.estimators.internal.excerpt.Excerpts;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Hashes;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Observation;
import org.approxbayes.tables.internal.table.Origin;

/** Tables that the run simulates, or finds stored from an earlier run. */
public final class SimulatedTables implements TableSource {
    private static final String TABLE = "table.arrow";

    private final Request request;
    private final ModelPreparer models;
    private final Simulations simulations;
    private final Provider<RunEstimator> estimator;
    private final OutputFolder folder;
    private final LargeSimulations writer;
    private final LargeTables large;
    private final Resources resources;

    @Inject
    SimulatedTables(
            Request request,
            ModelPreparer models,
            Simulations simulations,
            Provider<RunEstimator> estimator,
            OutputFolder folder,
            LargeSimulations writer,
            LargeTables large,
            Resources resources) {
        this.writer = writer;
        this.large = large;
        this.resources = resources;
        this.request = request;
        this.models = models;
        this.simulations = simulations;
        this.estimator = estimator;
        this.folder = folder;
    }

    @Override
    public Input oneModel(Reduction reduction) {
        return oneModel(large.room, reduction);
    }

    @Override
    public Dataset table() {
        return oneModel(large.room.withoutWork(), Reduction.sampleFor("A table that is handed over"))
                .data();
    }

    /** Whether a table is to be read from its files: it has more than {@code most} rows, or is stored as shards. */
    private boolean isLarge(int most, SimulationPlan plan, String name) {
        Path file = folder.file(name);
        return writer.exceeds(most, plan, file)
                || (file != null && writer.canWrite(plan) && Files.isDirectory(LargeSimulations.shardsOf(file)));
    }

    /** In the run's folder, or else in one that lasts as long as the run. */
    private LargeSimulations.Written written(SimulationPlan plan, String name) {
        return writer.beside(plan, Objects.requireNonNullElseGet(folder.file(name), () -> {
            Path scratch = Disk.temporaryFolder("abc-table-");
            resources.add(() -> Disk.delete(scratch));
            return scratch.resolve(name);
        }));
    }

    private Input oneModel(Room room, Reduction reduction) {
        PreparedModel model = models.prepare();
        if (request.get(RunOptions.FORECAST) > 0 && !model.simulator().model().forecasts()) {
            throw new UserValue("", request.options().where(RunOptions.FORECAST))
                    .error("forecast cannot apply, since the model \""
                            + model.simulator().model().name() + "\" makes none. Leave it out.");
        }
        int rows = request.get(RunOptions.SIMULATIONS);
        estimator.get().estimator().check(model.targets(), model.statistics(), rows);
        SimulationPlan plan =
                simulations.plan(model.simulator(), model.observation(), rows, request.get(RunOptions.SEED));
        folder.open(simulations.identities(plan));
        Dataset data;
        if (isLarge(room.rows(LargeSimulations.columns(plan)), plan, TABLE)) {
            LargeSimulations.Written written = written(plan, TABLE);
            data = large.reduce(
                            List.of(written),
                            List.of(),
                            model.targets(),
                            model.statistics(),
                            table -> reduction.of(table, model.observations()))
                    .from(written.origin());
        } else {
            data = simulations.run(plan, folder.file(TABLE)).dataset(model.targets(), model.statistics());
        }
        Simulator<?> simulator = model.simulator();
        return new Input(
                simulator.model().name(),
                data,
                model.observations(),
                simulator,
                Constraint.of(simulator.prior(), simulator.derived(), model.targets()));
    }

    /** Each model gets a table and a seed of its own, by its label, so adding a model leaves the others' tables as they are. */
    @Override
    public Input allModels(Reduction reduction) {
        Map<String, ModelSpec> candidates = new TreeMap<>(request.models().candidates());
        List<String> listed = List.copyOf(candidates.keySet());
        request.get(RunOptions.LEAVE_OUT).forEach(name -> candidates.remove(Names.resolve(listed, name, "model")));
        if (candidates.size() < 2) {
            throw new InputException(
                    "model choice needs several models. List them in the run file, as models = [\"a\", \"b\"], or give tables.");
        }
        List<String> labels = List.copyOf(candidates.keySet());
        List<PreparedModel> prepared = candidates.values().stream()
                .map(spec -> models.prepare(spec.over(request.models().main())))
                .toList();
        List<String> statistics = prepared.get(0).statistics();
        List<SimulationPlan> plans = new ArrayList<>();
        for (int m = 0; m < labels.size(); m++) {
            if (!prepared.get(m).statistics().equals(statistics)) {
                throw new InputException(labels.get(0) + " has the statistics " + Names.list(statistics) + " but "
                        + labels.get(m) + " has " + Names.list(prepared.get(m).statistics())
                        + ". List common ones at the top of the run file, as statistics = [\"S\", \"pi\"].");
            }
            plans.add(plan(labels.get(m), prepared.get(m)));
        }
        Map<String, List<String>> groups = request.get(RunOptions.GROUPS);
        groups.values().forEach(members -> members.forEach(name -> Names.require(labels, name, "model")));
        request.get(RunOptions.MODEL_WEIGHTS).keySet().stream()
                .filter(name -> !groups.containsKey(name))
                .forEach(name -> Names.require(listed, name, "model"));
        folder.open(IntStream.range(0, 2)
                .mapToObj(age -> plans.stream()
                        .map(plan -> simulations.identities(plan).get(age))
                        .collect(Collectors.joining()))
                .toList());
        List<Observation> observations = prepared.get(0).observations();
        return new Input(
                labels.size() + " models",
                stacked(labels, plans, statistics, table -> reduction.of(table, observations)),
                observations,
                null,
                Constraint.NONE);
    }

    private Dataset stacked(
            List<String> labels,
            List<SimulationPlan> plans,
            List<String> statistics,
            Function<Excerpts, Dataset> reduction) {
        List<Integer> all = IntStream.range(0, labels.size()).boxed().toList();

        boolean fits =
                plans.stream().mapToLong(plan -> plan.rows().count()).sum() <= large.room.rows(statistics.size() + 1)
                        && all.stream()
                                .noneMatch(m -> isLarge(
                                        large.room.rows(LargeSimulations.columns(plans.get(m))),
                                        plans.get(m),
                                        fileName(labels.get(m))));
        if (fits || !plans.stream().allMatch(writer::canWrite)) {
            return Dataset.stacked(
                    labels,
                    all.stream()
                            .map(m -> simulations
                                    .run(plans.get(m), folder.file(fileName(labels.get(m))))
                                    .dataset(List.of(), statistics))
                            .toList());
        }
        List<LargeSimulations.Written> tables = all.stream()
                .map(m -> written(plans.get(m), fileName(labels.get(m))))
                .toList();
        Map<String, Origin> origins = new LinkedHashMap<>();
        all.forEach(m -> origins.put(labels.get(m), tables.get(m).origin()));
        return large.reduce(tables, labels, List.of(), statistics, reduction).from(new Origin.Stacked(origins));
    }

    private SimulationPlan plan(String label, PreparedModel model) {
        OptionValues own = model.simulator().spec().options();
        SimulationPlan plan = simulations.plan(
                model.simulator(),
                model.observation(),
                (own.has(RunOptions.SIMULATIONS) ? own : request.options()).get(RunOptions.SIMULATIONS),
                RandomStream.mix(request.get(RunOptions.SEED) + RandomStream.mix(label.hashCode())) >>> 16);
        if (plan.sampler().sequential()) {
            throw new InputException(
                    "model choice needs tables drawn from the priors. Use --sampler " + Defaults.SAMPLER + ".");
        }
        return plan;
    }

    /** Labels that differ only in what a file's name cannot hold are told apart by a hash. */
    private static String fileName(String label) {
        String name = Names.fileName(label);
        return "table-" + name
                + (name.equals(label) ? "" : "-" + Hashes.of(label).substring(0, 6)) + ".arrow";
    }
}

package org.approxbayes.core.internal.input;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
import org.approxbayes.core.internal.simulation.SimulationPlan;
import org.approxbayes.core.internal.simulation.Simulations;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.io.Hashes;
import org.approxbayes.tables.internal.table.Dataset;

/** Tables that the run simulates, or finds stored from an earlier run. */
public final class SimulatedTables implements TableSource {
    private final Request request;
    private final ModelPreparer models;
    private final Simulations simulations;
    private final Provider<RunEstimator> estimator;
    private final OutputFolder folder;

    @Inject
    SimulatedTables(
            Request request,
            ModelPreparer models,
            Simulations simulations,
            Provider<RunEstimator> estimator,
            OutputFolder folder) {
        this.request = request;
        this.models = models;
        this.simulations = simulations;
        this.estimator = estimator;
        this.folder = folder;
    }

    @Override
    public Input oneModel() {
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
        Dataset data = simulations.run(plan, folder.file("table.arrow")).dataset(model.targets(), model.statistics());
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
    public Input allModels() {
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
        List<Dataset> parts = IntStream.range(0, labels.size())
                .mapToObj(m -> simulations
                        .run(plans.get(m), folder.file(fileName(labels.get(m))))
                        .dataset(List.of(), statistics))
                .toList();
        return new Input(
                labels.size() + " models",
                Dataset.stacked(labels, parts),
                prepared.get(0).observations(),
                null,
                Constraint.NONE);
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

package org.approxbayes.core.internal.command;

import jakarta.inject.Inject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.input.Input;
import org.approxbayes.core.internal.input.ModelPreparer;
import org.approxbayes.core.internal.input.TableSource;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.option.EstimatorOptions;
import org.approxbayes.core.internal.option.OptionValues;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.posterior.ModelChoice;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.estimators.internal.choice.ModelComparison;
import org.approxbayes.estimators.internal.choice.ModelTable;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.estimators.internal.inference.TrainingData;
import org.approxbayes.estimators.internal.likelihood.Evidence;
import org.approxbayes.estimators.internal.method.local.Method;
import org.approxbayes.estimators.internal.method.options.Idle;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.report.internal.document.ChoiceReport;
import org.approxbayes.results.internal.ChoiceResult;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.ModelGroups;
import org.approxbayes.tables.internal.table.Origin;
import org.approxbayes.tables.internal.table.Table;

/** The choose command. */
public final class Choose {
    private final Request request;
    private final TableSource source;
    private final Workers workers;
    private final Method method;
    private final Estimator given;
    private final Catalog catalog;
    private final Results results;
    private final ModelPreparer simulators;

    @Inject
    Choose(
            Request request,
            TableSource source,
            Workers workers,
            Method method,
            Estimator given,
            Catalog catalog,
            Results results,
            ModelPreparer simulators) {
        this.simulators = simulators;
        this.request = request;
        this.source = source;
        this.workers = workers;
        this.method = method;
        this.catalog = catalog;
        this.results = results;
        this.given = given;
    }

    public List<ModelChoice> run() {
        Results.requireObservation(request);

        Optional<Classifier> named = Optional.of(request.get(RunOptions.METHOD))
                .filter(name -> !name.equalsIgnoreCase(OptionValues.NONE.get(RunOptions.METHOD)))
                .map(name -> request.options().use(RunOptions.METHOD, text -> catalog.get(Classifier.class, text)));
        Classifier classifier = named.orElse(null);
        if (!namesWindowRecipe()) {
            throw new UserValue("", given.source(EstimatorOptions.RECIPE.name()))
                    .error(
                            "this recipe is for parameters, and cannot apply. --method picks the method of model choice.");
        }
        results.checkOptions(
                Applicability.Task.CHOOSE,
                setting -> Idle.inModelChoice(
                        setting, method.options(), classifier, classifier != null && Defaults.growsTrees(classifier)));
        Input all = source.allModels((table, observations) -> table.forChoice(
                method, classifier, observations, request.options().has(RunOptions.DISTANCE)));
        // A model that the run would simulate has been left out before that.
        Dataset grouped = new ModelGroups(
                        request.get(RunOptions.GROUPS),
                        request.simulates() ? List.of() : request.get(RunOptions.LEAVE_OUT))
                .apply(all.data());
        Input input = new Input(all.subject(), grouped, all.observations(), all.simulator(), all.constraint());
        method.options()
                .check(
                        List.of(),
                        input.data().table().statistics(),
                        input.data().simulations());
        ModelComparison comparison = new ModelComparison(
                models(results.data(input)),
                classifier,
                request.get(RunOptions.CASES),
                request.options().has(RunOptions.CASES));
        return results.forEach(
                input.observations(),
                observation -> new ChoiceReport(
                        classifier == null
                                        && given.values().isEmpty()
                                        && request.get(RunOptions.GROUPS).isEmpty()
                                ? byEvidence(comparison.choose(observation), input)
                                : comparison.choose(observation),
                        results.data(input).with(results.unusedBindings()).warnings(),
                        results.record(input, observation),
                        results.details()));
    }

    /** If every model has a likelihood. The simulators were built in the order of the models. */
    private ChoiceResult byEvidence(ChoiceResult result, Input input) {
        List<Simulator<?>> built = simulators.built();
        List<Evidence.Candidate> candidates = IntStream.range(0, built.size())
                .boxed()
                .flatMap(m -> built
                        .get(m)
                        .model()
                        .likelihood(result.observation().values())
                        .stream()
                        .map(likelihood -> new Evidence.Candidate(
                                built.get(m).prior(),
                                likelihood,
                                discarded(input, result.models().get(m).name()))))
                .toList();
        return candidates.size() == result.models().size()
                ? Evidence.refine(result, candidates, workers, request.get(RunOptions.SEED))
                : result;
    }

    private static long discarded(Input input, String label) {
        return input.data().origin() instanceof Origin.Stacked all
                        && all.tables().get(label) instanceof Origin.Simulated own
                ? own.discarded()
                : 0;
    }

    /** A run file may serve several commands, so a recipe that has a window is let pass. Any other would seem to pick the method. */
    private boolean namesWindowRecipe() {
        return UserValue.at(
                        given.source(EstimatorOptions.RECIPE.name()),
                        () -> catalog.get(
                                PosteriorEstimator.class,
                                method.options().settings.get(EstimatorOptions.RECIPE)))
                .settings()
                .contains(Options.ACCEPT);
    }

    /** The table under the run's options and model weights. */
    public ModelTable models(Dataset data) {
        Table table = data.table().withTargets(List.of());
        return new ModelTable(
                new TrainingData(data.with(table, table), Constraint.NONE, workers, request.get(RunOptions.SEED)),
                weights(),
                method);
    }

    private Map<String, Double> weights() {
        Map<String, Double> weights = new LinkedHashMap<>(request.get(RunOptions.MODEL_WEIGHTS));
        weights.keySet().removeIf(model -> Names.find(request.get(RunOptions.LEAVE_OUT), model) >= 0);
        return weights;
    }
}

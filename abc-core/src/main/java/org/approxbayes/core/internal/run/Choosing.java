package org.approxbayes.core.internal.run;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.choice.Chooser;
import org.approxbayes.core.internal.choice.Logistic;
import org.approxbayes.core.internal.diagnostics.GoodnessOfFit;
import org.approxbayes.core.internal.forest.ForestClassifier;
import org.approxbayes.core.internal.report.ChoiceResult;
import org.approxbayes.core.internal.selection.Method;
import org.approxbayes.core.internal.simulation.Simulation;
import org.approxbayes.core.internal.support.Hashes;
import org.approxbayes.core.internal.support.Json;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.RandomStream;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.table.Dataset;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.core.posterior.Warning;

/** The choose command. */
public final class Choosing {
    /** With more statistics than this, no window is local, and a forest is the default. */
    private static final int MANY_STATISTICS = 12;

    private Choosing() {}

    public static List<ChoiceResult> run(Request request) {
        if (!request.hasObservation()) {
            throw new InputException(
                    "there is no observation. Give one with --observed FILE or --observed NAME=VALUE,...");
        }
        try (Engine engine = new Engine(request)) {
            Method method = engine.method();
            Stream.of("adjust", "summaries", "heteroscedastic", "recalibrate", "param-transform")
                    .filter(method.options().estimator.options()::containsKey)
                    .findFirst()
                    .ifPresent(option -> {
                        throw method.options()
                                .fault(
                                        option,
                                        "this is for parameters, not for model choice. Leave it out; --method picks the method.");
                    });
            Optional<Classifier> named = request.choiceMethod.use(name -> name.equalsIgnoreCase("auto")
                    ? Optional.empty()
                    : Optional.of(method.catalog().get(Classifier.class, name)));
            Source source = source(engine);
            Table table = source.data().table().withTargets(List.of());
            method.options().check(List.of(), table.statistics(), source.data().simulations());
            Classifier classifier = named.orElseGet(
                    () -> table.statistics().size() > MANY_STATISTICS ? new ForestClassifier() : new Logistic());
            Chooser chooser = new Chooser(table, request.modelWeights, classifier, method);
            int[][] confusion = chooser.confusion(request.cases);
            int[] labels = requireNonNull(table.labels());
            List<Optional<GoodnessOfFit>> fits = IntStream.range(
                            0, table.models().size())
                    .mapToObj(m -> GoodnessOfFit.of(
                            table.subset(Vectors.where(labels.length, i -> labels[i] == m)), method.workers()))
                    .toList();
            List<ChoiceResult> results = new ArrayList<>();
            for (Observation observation : source.observations()) {
                Chooser.Answer answer = chooser.choose(observation);
                double[] pValues = fits.stream()
                        .mapToDouble(fit -> fit.map(f -> f.pValue(observation)).orElse(Double.NaN))
                        .toArray();
                int best = Vectors.argmax(answer.probabilities());
                List<Warning> warnings = Stream.of(
                                answer.warnings().stream(),
                                GoodnessOfFit.warning(
                                        pValues[best],
                                        "the best model, " + table.models().get(best))
                                        .stream(),
                                source.data().with(engine.pluginWarnings()).warnings().stream())
                        .flatMap(s -> s)
                        .toList();
                ChoiceResult result = new ChoiceResult(
                        chooser,
                        observation,
                        answer,
                        confusion,
                        pValues,
                        warnings,
                        engine.context(source, observation));
                engine.folder()
                        .ifPresent(folder -> result.write(Engine.place(folder, source.observations(), results.size())));
                results.add(result);
            }
            engine.folder()
                    .ifPresent(folder -> Inferring.finish(
                            engine, folder, results.stream().map(ChoiceResult::json)::toList, results.size()));
            return results;
        }
    }

    /** The table of all the models, with each row's label. */
    public static Source source(Engine engine) {
        Request request = engine.request();
        return request.simulates()
                ? simulate(request, engine)
                : engine.stored(Objects.requireNonNullElse(request.modelColumn, ""));
    }

    /** Each model gets a table and a seed of its own, by its label, so adding a model leaves the others' tables as they are. */
    private static Source simulate(Request request, Engine engine) {
        if (request.candidates.size() < 2) {
            throw new InputException(
                    "model choice needs several models. List them in the run file, as models = [\"a\", \"b\"], or give tables.");
        }
        List<String> labels = request.candidates.keySet().stream().sorted().toList();
        List<Setup> setups = labels.stream()
                .map(label -> engine.setup(
                        requireNonNull(request.candidates.get(label)).spec().over(request.model)))
                .toList();
        List<String> statistics = setups.get(0).statistics();
        List<Simulation> simulations = new ArrayList<>();
        for (int m = 0; m < labels.size(); m++) {
            if (!setups.get(m).statistics().equals(statistics)) {
                throw new InputException(labels.get(0) + " has the statistics " + Names.list(statistics) + " but "
                        + labels.get(m) + " has " + Names.list(setups.get(m).statistics())
                        + ". List common ones at the top of the run file, as statistics = [\"S\", \"pi\"].");
            }
            int rows = Objects.requireNonNullElse(
                    requireNonNull(request.candidates.get(labels.get(m))).simulations(), request.simulations);
            simulations.add(engine.simulation(
                    setups.get(m),
                    rows,
                    RandomStream.mix(request.seed
                                    + RandomStream.mix(labels.get(m).hashCode()))
                            >>> 16));
            if (simulations.get(m).plan().sampler().sequential()) {
                throw new InputException("model choice needs tables drawn from the priors. Use --sampler prior.");
            }
        }
        request.modelWeights.keySet().forEach(name -> Names.require(labels, name, "model"));
        engine.openFolder(simulations.stream()
                .map(simulation -> simulation.provenance().toString())
                .collect(Collectors.joining()));
        List<Dataset> parts = IntStream.range(0, labels.size())
                .mapToObj(m -> {
                    String name = Names.fileName(labels.get(m))
                            + (Names.fileName(labels.get(m)).equals(labels.get(m))
                                    ? ""
                                    : "-" + Hashes.of(labels.get(m)).substring(0, 6));
                    return simulations
                            .get(m)
                            .run(engine.folder()
                                    .map(folder -> folder.resolve("table-" + name + ".arrow"))
                                    .orElse(null))
                            .dataset(List.of(), statistics);
                })
                .toList();
        return Source.of(
                labels.size() + " models", stacked(labels, parts), setups.get(0).observed(), null);
    }

    private static Dataset stacked(List<String> labels, List<Dataset> parts) {
        List<String> statistics = parts.get(0).table().statistics();
        double[][] columns = IntStream.range(0, statistics.size())
                .mapToObj(j -> parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.table().columns()[j]))
                        .toArray())
                .toArray(double[][]::new);
        int[] codes = IntStream.range(0, parts.size())
                .flatMap(m ->
                        IntStream.generate(() -> m).limit(parts.get(m).table().rows()))
                .toArray();
        Table table = new Table(List.of(), statistics, columns, null, null, labels, codes);
        JsonObject tables = new JsonObject();
        List<Warning> warnings = new ArrayList<>();
        for (int m = 0; m < parts.size(); m++) {
            tables.add(labels.get(m), parts.get(m).provenance());
            for (Warning warning : parts.get(m).warnings()) {
                warnings.add(new Warning(warning.code(), labels.get(m) + ": " + warning.message()));
            }
        }
        return new Dataset(
                table,
                table,
                parts.stream().mapToLong(Dataset::simulations).sum(),
                warnings,
                Json.object("tables", tables));
    }
}

package org.approxbayes.core.internal.command;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.estimation.RunEstimator;
import org.approxbayes.core.internal.input.Input;
import org.approxbayes.core.internal.input.TableSource;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.internal.simulation.SimulationPlan;
import org.approxbayes.core.internal.simulation.Simulations;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.Checks;
import org.approxbayes.core.stage.Verdict;
import org.approxbayes.estimators.internal.check.PredictiveCheck;
import org.approxbayes.estimators.internal.check.SelfChecks;
import org.approxbayes.estimators.internal.inference.Estimate;
import org.approxbayes.estimators.internal.inference.Inference;
import org.approxbayes.estimators.internal.likelihood.KnownLikelihood;
import org.approxbayes.report.internal.document.PosteriorReport;
import org.approxbayes.results.internal.ModelAccount;
import org.approxbayes.results.internal.PosteriorResult;
import org.approxbayes.results.internal.PredictiveResult;
import org.approxbayes.results.internal.RunRecord;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Json;
import org.approxbayes.tables.internal.store.RowNumbers;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Origin;
import org.approxbayes.tables.internal.table.Provenance;

/** The run and infer commands: a posterior for each observation. */
public final class Infer {
    /** Observed values that agree to this share are taken for the same, rounded differently. */
    private static final double ROUNDING = 1e-3;

    private final Request request;
    private final TableSource source;
    private final RunEstimator estimator;
    private final Checks checks;
    private final Simulations simulations;
    private final Results results;

    @Inject
    Infer(
            Request request,
            TableSource source,
            RunEstimator estimator,
            Checks checks,
            Simulations simulations,
            Results results) {
        this.request = request;
        this.source = source;
        this.estimator = estimator;
        this.checks = checks;
        this.simulations = simulations;
        this.results = results;
    }

    public List<Posterior> run() {
        Results.requireObservation(request);
        if (request.options().has(RunOptions.PREDICTIVE) && !request.simulates()) {
            throw new UserValue("", request.options().where(RunOptions.PREDICTIVE))
                    .error("a predictive check needs the simulator. Use abc run with a model.");
        }
        results.checkOptions(Applicability.Task.INFER, estimator::idle);
        if (request.options().has(RunOptions.DRAWS) && !request.writesResults()) {
            throw new InputException("the draws are written to draws.csv, which needs a folder. Add --out DIR.");
        }
        Input input = source.oneModel((table, observations) -> table.forPosterior(
                estimator.estimator(), observations, request.options().has(RunOptions.DISTANCE)));
        Inference inference = estimator.fit(results.data(input).with(simulatedElsewhere(input)), input.constraint());
        Checks.Prepared prepared = checks.prepare(inference.data().fair());
        SelfChecks selfChecks = new SelfChecks(inference);
        boolean stored =
                input.constraint().prior() != null && !request.options().has(RunOptions.PREDICTIVE);
        return results.forEach(input.observations(), observation -> {
            Estimate estimate = inference.estimate(observation);
            // No row can stand for the observation if only the distances to it are known.
            Supplier<PosteriorResult> fromTable = () -> request.get(RunOptions.SELF_CHECK)
                            && !inference.data().dataset().distances()
                    ? selfChecks.checked(observation, estimate, stored)
                    : inference.result(observation, estimate);
            return checked(
                    input,
                    Optional.ofNullable(input.simulator())
                            .filter(unused -> KnownLikelihood.effort(inference).isPresent())
                            .flatMap(simulator -> simulator.model().likelihood(observation.values()))
                            .map(likelihood ->
                                    KnownLikelihood.answer(inference, observation, estimate, likelihood, fromTable))
                            .orElseGet(fromTable),
                    prepared);
        });
    }

    private Posterior checked(Input input, PosteriorResult result, Checks.Prepared prepared) {
        RunRecord record = results.record(input, result.observation());
        int draws = request.find(RunOptions.DRAWS).orElse(0);
        Verdict verdict =
                prepared.check(result.observation().values(), new PosteriorReport(result, record, estimator.workers()));
        Optional<PredictiveResult> predictive =
                request.find(RunOptions.PREDICTIVE).map(count -> predict(input, result, count));
        for (Warning warning : Stream.concat(
                        predictive.flatMap(PredictiveCheck::warning).stream(), results.unusedBindings().stream())
                .toList()) {
            verdict = verdict.withWarning(warning);
        }
        if (results.details()
                && result.quantities().get(0).explanation().window().isEmpty()) {
            verdict = verdict.withWarning(new Warning(
                    "unused-option",
                    "There is no window.csv, since " + result.recipe()
                            + " has no window. Fix one with --accept or --tolerance."));
        }
        Simulator<?> simulator = input.simulator();
        ModelAccount account = simulator == null
                ? ModelAccount.NONE
                : new AccountWriter(
                                result,
                                new AccountWriter.Given(
                                        simulator.prior(),
                                        results.observedData().orElse(null)),
                                input.constraint(),
                                request.get(RunOptions.FORECAST),
                                estimator.workers(),
                                request.get(RunOptions.SEED))
                        .of(simulator.model());
        return new PosteriorReport(
                result,
                verdict,
                predictive.orElse(null),
                account,
                record,
                new PosteriorReport.Extras(draws, results.details()),
                estimator.workers());
    }

    private PredictiveResult predict(Input input, PosteriorResult result, int count) {
        Simulator<?> simulator = input.simulator();
        if (simulator == null || input.constraint().prior() == null) {
            throw new InputException(
                    "a predictive check needs the simulator and all of its parameters. Use abc run, without --params.");
        }
        double[][] draws = Vectors.transpose(
                Vectors.pick(result.draws().apply(count), input.constraint().positions()));
        long seed = RandomStream.of(request.get(RunOptions.SEED), RandomStream.Use.PREDICTIVE)
                .nextLong();
        Dataset simulated = simulations
                .runUnstored(new SimulationPlan(
                        simulator, new RowNumbers(count, 1, 1), seed, new PredictiveSampler(draws), null))
                .dataset(List.of(), result.table().statistics());
        return PredictiveCheck.of(simulated.table(), result.observation());
    }

    /** A sequential sampler's table has few rows, or none, near any observation but its own. */
    private static List<Warning> simulatedElsewhere(Input input) {
        Provenance provenance = input.data().origin() instanceof Origin.Read read ? read.provenance() : null;
        Map<String, Double> own = provenance == null ? Map.of() : provenance.observation();
        boolean same = input.observations().stream()
                .allMatch(observation -> own.entrySet().stream()
                        .allMatch(value -> Math.abs(observation.values().getOrDefault(value.getKey(), Double.NaN)
                                        - value.getValue())
                                <= ROUNDING * Math.abs(value.getValue())));
        return same
                ? List.of()
                : List.of(
                        new Warning(
                                "aimed-elsewhere",
                                "This table was simulated around "
                                        + Names.line(Json.of(own).toString(), 200)
                                        + ", so it may serve another observation, or fewer statistics, badly. Simulate anew for this one."));
    }
}

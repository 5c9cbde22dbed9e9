package org.approxbayes.core.internal.command;

import jakarta.inject.Inject;
import java.nio.file.Files;
import java.util.List;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.estimation.RunEstimator;
import org.approxbayes.core.internal.input.Input;
import org.approxbayes.core.internal.input.TableSource;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.posterior.Validation;
import org.approxbayes.estimators.internal.validation.Validator;
import org.approxbayes.report.internal.document.ValidationReport;
import org.approxbayes.results.internal.ValidationResult;
import org.approxbayes.tables.internal.table.Observation;

/** The validate command. */
public final class Validate {
    private final Request request;
    private final TableSource source;
    private final RunEstimator estimator;
    private final Results results;

    @Inject
    Validate(Request request, TableSource source, RunEstimator estimator, Results results) {
        this.request = request;
        this.source = source;
        this.estimator = estimator;
        this.results = results;
    }

    public Validation run(boolean near) {
        if (near && !request.hasObservation()) {
            throw new InputException("there is no observation to validate near. Give one with --observed.");
        }
        results.checkOptions(Applicability.Task.VALIDATE, estimator::idle);
        Input input = source.oneModel(TableSource.Reduction.sampleFor("Validation"));
        if (near && input.observations().size() != 1) {
            throw new InputException("there are " + input.observations().size()
                    + " observations to validate near. Pick one with --observed-row.");
        }
        Observation observation =
                input.observations().isEmpty() ? null : input.observations().get(0);
        Validator validator = new Validator(
                estimator.estimator(), estimator.training(input.data(), input.constraint()), results.details());
        List<Integer> listed = request.get(RunOptions.CASE_ROWS);
        ValidationResult result = listed.isEmpty()
                ? validator.validate(request.get(RunOptions.CASES), near ? observation : null)
                : validator.validate(listed);
        Validation report = new ValidationReport(
                result,
                results.data(input).with(results.unusedBindings()).warnings(),
                results.record(input, observation));
        // A run's folder holds its posterior, which a validation should not replace.
        results.folder()
                .map(folder -> Files.exists(folder.resolve("posterior.csv")) || request.simulates()
                        ? folder.resolve("validation")
                        : folder)
                .ifPresent(folder -> results.writeAlone(report, folder));
        return report;
    }
}

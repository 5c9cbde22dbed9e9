package org.approxbayes.core.internal.run;

import java.nio.file.Files;
import java.util.List;
import org.approxbayes.api.InputException;
import org.approxbayes.core.internal.report.ValidationResult;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.validation.Calibration;
import org.approxbayes.core.internal.validation.Validator;

/** The validate command. */
public final class Validating {
    private Validating() {}

    public static ValidationResult run(Request request, boolean near) {
        if (near && !request.hasObservation()) {
            throw new InputException("there is no observation to validate near. Give one with --observed.");
        }
        try (Engine engine = new Engine(request)) {
            Source source = engine.source();
            if (near && source.observations().size() != 1) {
                throw new InputException("there are " + source.observations().size()
                        + " observations to validate near. Pick one with --observed-row.");
            }
            Observation observation = source.observations().isEmpty()
                    ? null
                    : source.observations().get(0);
            List<Calibration> calibrations = new Validator(source.data(), engine.method(), source.constraint())
                    .validate(request.cases, near ? observation : null);
            ValidationResult result = new ValidationResult(
                    calibrations,
                    near,
                    source.data().with(engine.pluginWarnings()).warnings(),
                    engine.context(source, observation));
            // A run's folder holds its posterior, which a validation should not replace.
            engine.folder()
                    .map(folder -> Files.exists(folder.resolve("posterior.csv")) || request.simulates()
                            ? folder.resolve("validation")
                            : folder)
                    .ifPresent(folder -> {
                        result.write(folder);
                        Inferring.finish(engine, folder, List::of, 1);
                    });
            return result;
        }
    }
}

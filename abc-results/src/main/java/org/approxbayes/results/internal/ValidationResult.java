package org.approxbayes.results.internal;

import java.util.List;
import org.approxbayes.core.posterior.Warning;

/** How an estimator did on held-out rows: those {@code near} the observation, or from the whole table. */
public record ValidationResult(
        List<Calibration> calibrations, List<String> statistics, boolean near, List<Warning> warnings) {}

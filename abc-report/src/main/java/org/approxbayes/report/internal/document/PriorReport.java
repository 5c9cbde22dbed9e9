package org.approxbayes.report.internal.document;

import java.util.List;
import java.util.Map;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.support.internal.io.Json;

/** The result of a run without an observation: quantiles of what the model gives under its prior. */
public record PriorReport(int rows, ReportTable quantiles, List<Warning> warnings) implements Findings {
    @Override
    public String label() {
        return "";
    }

    @Override
    public String toJson() {
        return Json.pretty(RunSection.summary(rows, Json.object("parameters", Map.of()), warnings));
    }

    @Override
    public String toText() {
        return quantiles.text();
    }
}

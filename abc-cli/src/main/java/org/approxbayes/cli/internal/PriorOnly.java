package org.approxbayes.cli.internal;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.approxbayes.core.ReferenceTable;
import org.approxbayes.core.internal.density.WeightedSample;
import org.approxbayes.core.internal.figure.ReportTable;
import org.approxbayes.core.internal.report.Context;
import org.approxbayes.core.internal.support.Json;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.core.posterior.Warning;

/** The result of a run without an observation: what the model gives under its prior. */
record PriorOnly(ReferenceTable table) implements Findings {
    @Override
    public String label() {
        return "";
    }

    @Override
    public List<Warning> warnings() {
        return Stream.concat(
                        table.warnings().stream(),
                        Stream.of(
                                new Warning(
                                        "no-observation",
                                        "There is no observation, so there is no posterior. Add one with --observed or in the run file; the simulations will be reused.")))
                .toList();
    }

    @Override
    public String toJson() {
        return Json.pretty(new Context("", table.rows(), new JsonObject(), "", List.of())
                .summary(Json.object("parameters", Map.of()), warnings()));
    }

    @Override
    public String toText() {
        ReportTable grid = new ReportTable("under the prior", "2.5%", "median", "97.5%");
        Stream.concat(table.quantities().stream(), table.statistics().stream()).forEach(name -> {
            WeightedSample sample = new WeightedSample(table.column(name), table.weights(), true);
            grid.add(name, sample.quantile(0.025), sample.quantile(0.5), sample.quantile(0.975));
        });
        return grid.text();
    }
}

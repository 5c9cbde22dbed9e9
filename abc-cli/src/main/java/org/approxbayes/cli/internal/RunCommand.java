package org.approxbayes.cli.internal;

import java.util.List;
import java.util.stream.Stream;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.ReferenceTable;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.report.internal.document.PriorReport;
import org.approxbayes.report.internal.figure.ReportTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Simulate, infer and report, as a run file says. Flags override the file.")
final class RunCommand extends EstimatingCommand {
    @picocli.CommandLine.Parameters(paramLabel = "RUN.toml")
    private String file = "";

    @Mixin
    private ReplayFlag replay = new ReplayFlag();

    @Override
    List<Option<?>> ownOptions() {
        return Flags.join(
                List.of(RunOptions.DRAWS, RunOptions.PREDICTIVE, RunOptions.FORECAST, RunOptions.SELF_CHECK),
                Flags.SIMULATION);
    }

    @Override
    List<? extends Findings> results(Flags flags, Terminal terminal) {
        Analysis analysis = flags.apply(Subjects.openRunFile(flags.abc(), file), terminal);
        if (replay.replayed(analysis, terminal)) {
            return List.of();
        }
        if (analysis.hasSeveralModels()) {
            return analysis.chooseAll();
        }
        return analysis.hasObservation() ? analysis.runAll() : List.of(underThePrior(analysis.simulate()));
    }

    private static Findings underThePrior(ReferenceTable table) {
        ReportTable quantiles = new ReportTable("under the prior", "2.5%", "median", "97.5%");
        Stream.concat(table.quantities().stream(), table.statistics().stream()).forEach(name -> {
            WeightedSample sample = new WeightedSample(table.column(name), table.weights(), true);
            quantiles.add(name, sample.quantile(0.025), sample.quantile(0.5), sample.quantile(0.975));
        });
        Warning none = new Warning(
                "no-observation",
                "There is no observation, so there is no posterior. Add one with --observed or in the run file; the simulations will be reused.");
        return new PriorReport(
                table.rows(),
                quantiles,
                Stream.concat(table.warnings().stream(), Stream.of(none)).toList());
    }
}

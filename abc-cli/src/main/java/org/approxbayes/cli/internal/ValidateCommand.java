package org.approxbayes.cli.internal;

import java.util.List;
import org.approxbayes.core.Analysis;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Measure error and coverage on rows held out of a table; with an observation, on rows near it.")
final class ValidateCommand implements Action {
    @Option(names = "--cases", paramLabel = "N", description = "How many rows to hold out. Default: 200.")
    private @Nullable Integer cases;

    @Option(
            names = "--whole-table",
            description = "Draw the cases from the whole table even if there is an observation.")
    private boolean wholeTable;

    @Mixin
    private TableFlags table = new TableFlags();

    @Mixin
    private CommonFlags common = new CommonFlags();

    @Mixin
    private EstimatorFlags estimator = new EstimatorFlags();

    @Mixin
    private SimulationFlags simulation = new SimulationFlags();

    @Mixin
    private PluginFlags plugins = new PluginFlags();

    @Override
    public void run(Terminal terminal) {
        Analysis analysis = estimator.apply(common.apply(table.open(plugins.abc()), terminal));
        simulation.apply(analysis);
        Flag.apply("--cases", cases, analysis::cases);
        if (!simulation.replayed(analysis, terminal)) {
            terminal.show(
                    List.of(
                            analysis.hasObservation() && !wholeTable
                                    ? analysis.validateNearObservation()
                                    : analysis.validate()),
                    estimator.json);
        }
    }
}

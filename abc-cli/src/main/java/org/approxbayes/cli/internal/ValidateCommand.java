package org.approxbayes.cli.internal;

import java.util.List;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.posterior.Validation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Measure error and coverage on rows held out of a table; with an observation, on rows near it.")
final class ValidateCommand extends EstimatingCommand {
    @picocli.CommandLine.Option(
            names = "--whole-table",
            description = "Draw the cases from the whole table even if there is an observation.")
    private boolean wholeTable;

    @Mixin
    private Subjects subjects = new Subjects();

    @Mixin
    private ReplayFlag replay = new ReplayFlag();

    @Override
    List<Option<?>> ownOptions() {
        return Flags.join(List.of(RunOptions.CASES, RunOptions.CASE_ROWS), Flags.TABLE, Flags.SIMULATION);
    }

    @Override
    List<Validation> results(Flags flags, Terminal terminal) {
        Analysis analysis = subjects.open(flags, terminal);
        return replay.replayed(analysis, terminal)
                ? List.of()
                : List.of(
                        analysis.hasObservation() && !wholeTable
                                ? analysis.validateNearObservation()
                                : analysis.validate());
    }
}

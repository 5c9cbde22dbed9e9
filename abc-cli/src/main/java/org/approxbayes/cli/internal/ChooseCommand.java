package org.approxbayes.cli.internal;

import java.util.List;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.posterior.ModelChoice;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Give the posterior probability of each of several models.")
final class ChooseCommand extends EstimatingCommand {
    @Mixin
    private Subjects subjects = new Subjects();

    @Mixin
    private ReplayFlag replay = new ReplayFlag();

    @Override
    List<Option<?>> ownOptions() {
        return Flags.join(
                List.of(
                        RunOptions.MODEL_COLUMN,
                        RunOptions.GROUPS,
                        RunOptions.LEAVE_OUT,
                        RunOptions.METHOD,
                        RunOptions.MODEL_WEIGHTS,
                        RunOptions.CASES),
                Flags.TABLE,
                Flags.SIMULATION);
    }

    @Override
    List<ModelChoice> results(Flags flags, Terminal terminal) {
        Analysis analysis = subjects.open(flags, terminal);
        return replay.replayed(analysis, terminal) ? List.of() : analysis.chooseAll();
    }
}

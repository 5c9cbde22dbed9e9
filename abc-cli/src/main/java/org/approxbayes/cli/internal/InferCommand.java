package org.approxbayes.cli.internal;

import java.util.List;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.posterior.Posterior;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Infer a posterior from any table of simulations.")
final class InferCommand extends EstimatingCommand {
    @Mixin
    private Subjects subjects = new Subjects();

    @Override
    List<Option<?>> ownOptions() {
        return Flags.join(
                Flags.TABLE, List.of(RunOptions.DRAWS, RunOptions.SELF_CHECK, RunOptions.BACKEND, RunOptions.MASTER));
    }

    @Override
    List<Posterior> results(Flags flags, Terminal terminal) {
        return subjects.open(flags, terminal).runAll();
    }
}

package org.approxbayes.cli.internal;

import java.util.List;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.posterior.Findings;

/** A command that gives results from an estimator's settings. */
abstract class EstimatingCommand implements Action {
    @picocli.CommandLine.Option(names = "--json", description = "Print summary.json instead of a table.")
    private boolean json;

    /** Those beside the flags that all such commands have. */
    abstract List<Option<?>> ownOptions();

    /** Empty if the command did something else instead. */
    abstract List<? extends Findings> results(Flags flags, Terminal terminal);

    @Override
    public final List<Option<?>> options() {
        return Flags.join(ownOptions(), Flags.COMMON, List.of(RunOptions.OUT, RunOptions.DETAILS));
    }

    @Override
    public final boolean estimates() {
        return true;
    }

    @Override
    public final void run(Flags flags, Terminal terminal) {
        List<? extends Findings> results = results(flags, terminal);
        if (!results.isEmpty()) {
            terminal.show(results, json);
        }
    }
}

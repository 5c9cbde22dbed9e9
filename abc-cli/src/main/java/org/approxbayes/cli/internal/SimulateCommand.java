package org.approxbayes.cli.internal;

import java.util.List;
import org.approxbayes.api.InputException;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.support.internal.io.Disk;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Write a reference table. Repeat the command to resume it, or raise -n to extend it.")
final class SimulateCommand implements Action {
    @picocli.CommandLine.Parameters(paramLabel = "MODEL", description = "A model's name, or a run file.")
    private String model = "";

    @picocli.CommandLine.Option(
            names = "--out",
            paramLabel = "FILE",
            description = "The table: .arrow or .csv, or a folder for its shards.")
    private @Nullable String out;

    @Mixin
    private ReplayFlag replay = new ReplayFlag();

    @Override
    public List<Option<?>> options() {
        return Flags.join(List.of(RunOptions.SHARD), Flags.SIMULATION, Flags.COMMON);
    }

    @Override
    public void run(Flags flags, Terminal terminal) {
        Analysis analysis = flags.apply(Subjects.openModel(flags.abc(), model), terminal);
        if (replay.replayed(analysis, terminal)) {
            return;
        }
        if (out == null) {
            throw new InputException("--out is missing. Name the table to write, as --out sims.arrow.");
        }
        analysis.simulateTo(Disk.path(out));
    }
}

package org.approxbayes.cli.internal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.approxbayes.api.InputException;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.internal.support.Disk;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Write a reference table. Repeat the command to resume it, or raise -n to extend it.")
final class SimulateCommand implements Action {
    private static final Pattern SHARD = Pattern.compile("(\\d{1,9})/(\\d{1,9})");

    @picocli.CommandLine.Parameters(paramLabel = "MODEL", description = "A model's name, or a run file.")
    private String model = "";

    @Option(names = "--out", paramLabel = "FILE", description = "The table: .arrow or .csv.")
    private @Nullable String out;

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            description = "Only piece I, from 1, of N disjoint pieces of the table.")
    private @Nullable String shard;

    @Mixin
    private SimulationFlags simulation = new SimulationFlags();

    @Mixin
    private CommonFlags common = new CommonFlags();

    @Mixin
    private PluginFlags plugins = new PluginFlags();

    @Override
    public void run(Terminal terminal) {
        Analysis analysis = common.apply(
                RunCommand.isRunFile(model)
                        ? plugins.abc().runFile(Disk.path(model))
                        : plugins.abc().model(model),
                terminal);
        simulation.apply(analysis);
        Flag.apply("--shard", shard, text -> {
            Matcher match = SHARD.matcher(text);
            if (!match.matches()) {
                throw new InputException("\"" + text + "\" is not of the form I/N, as in 3/10.");
            }
            analysis.shard(Integer.parseInt(match.group(1)), Integer.parseInt(match.group(2)));
        });
        if (simulation.replayed(analysis, terminal)) {
            return;
        }
        if (out == null) {
            throw new InputException("--out is missing. Name the table to write, as --out sims.arrow.");
        }
        analysis.simulateTo(Disk.path(out));
    }
}

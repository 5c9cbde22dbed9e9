package org.approxbayes.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.approxbayes.core.Abc;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.internal.support.Disk;
import org.approxbayes.core.internal.support.Names;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Simulate, infer and report, as a run file says. Flags override the file.")
final class RunCommand implements Action {
    @picocli.CommandLine.Parameters(paramLabel = "RUN.toml")
    private String file = "";

    @Option(
            names = "--draws",
            paramLabel = "N",
            description = "Also write N smoothed, equally weighted draws to draws.csv.")
    private @Nullable Integer draws;

    @Option(
            names = "--predictive",
            paramLabel = "N",
            description = "Also simulate at N draws from the posterior, and compare with the observation.")
    private @Nullable Integer predictive;

    @Mixin
    private CommonFlags common = new CommonFlags();

    @Mixin
    private SimulationFlags simulation = new SimulationFlags();

    @Mixin
    private EstimatorFlags estimator = new EstimatorFlags();

    @Mixin
    private PluginFlags plugins = new PluginFlags();

    static boolean isRunFile(String name) {
        return name.toLowerCase(Locale.ROOT).endsWith(".toml");
    }

    /** Simulations are never only in memory, so a run file has an output folder even if it names none. */
    static Analysis open(Abc abc, String file) {
        Path path = Disk.path(file);
        return abc.runFile(path)
                .defaultOut(Path.of(
                        "abc-out",
                        Names.fileName(String.valueOf(path.getFileName()).replaceFirst("\\.\\w+$", ""))));
    }

    @Override
    public void run(Terminal terminal) {
        Analysis analysis = estimator.apply(common.apply(open(plugins.abc(), file), terminal));
        simulation.apply(analysis);
        Flag.apply("--draws", draws, analysis::draws);
        Flag.apply("--predictive", predictive, analysis::predictiveChecks);
        if (simulation.replayed(analysis, terminal)) {
            return;
        }
        if (analysis.hasSeveralModels()) {
            terminal.show(analysis.chooseAll(), estimator.json);
        } else if (!analysis.hasObservation()) {
            terminal.show(List.of(new PriorOnly(analysis.simulate())), estimator.json);
        } else {
            terminal.show(analysis.runAll(), estimator.json);
        }
    }
}

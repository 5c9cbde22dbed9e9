package org.approxbayes.cli.internal;

import org.approxbayes.core.Analysis;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Infer a posterior from any table of simulations.")
final class InferCommand implements Action {
    @Option(
            names = "--draws",
            paramLabel = "N",
            description = "Also write N smoothed, equally weighted draws to draws.csv in --out.")
    private @Nullable Integer draws;

    @Mixin
    private TableFlags table = new TableFlags();

    @Mixin
    private CommonFlags common = new CommonFlags();

    @Mixin
    private EstimatorFlags estimator = new EstimatorFlags();

    @Mixin
    private PluginFlags plugins = new PluginFlags();

    @Override
    public void run(Terminal terminal) {
        Analysis analysis = estimator.apply(common.apply(table.open(plugins.abc()), terminal));
        Flag.apply("--draws", draws, analysis::draws);
        terminal.show(analysis.runAll(), estimator.json);
    }
}

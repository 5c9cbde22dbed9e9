package org.approxbayes.cli.internal;

import org.approxbayes.core.Analysis;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Give the posterior probability of each of several models.")
final class ChooseCommand implements Action {
    @Option(
            names = "--model-column",
            paramLabel = "NAME",
            description = "The column that names each row's model. Default: each file is a model.")
    private @Nullable String column;

    @Option(
            names = "--method",
            paramLabel = "NAME",
            description =
                    "rejection, logistic, forest or forest-lda. Default: logistic; forest for over 12 statistics.")
    private @Nullable String method;

    @Option(
            names = "--model-weights",
            paramLabel = "NAME=W,...",
            description = "Prior weights. Default: equal, whatever the numbers of rows.")
    private @Nullable String weights;

    @Option(names = "--cases", paramLabel = "N", description = "Held-out rows for the confusion matrix. Default: 200.")
    private @Nullable Integer cases;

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
        Flag.apply("--model-column", column, analysis::modelColumn);
        Flag.apply("--method", method, analysis::choiceMethod);
        Flag.apply("--model-weights", weights, text -> Flag.numbers(text).forEach(analysis::modelWeight));
        Flag.apply("--cases", cases, analysis::cases);
        if (!simulation.replayed(analysis, terminal)) {
            terminal.show(analysis.chooseAll(), estimator.json);
        }
    }
}

package org.approxbayes.cli.internal;

import java.util.List;
import java.util.Map;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.io.Json;
import picocli.CommandLine.Command;

@Command(description = "Print a model's statistics of the observed data, in a form that --observed reads.")
final class StatsCommand implements Action {
    @picocli.CommandLine.Parameters(paramLabel = "MODEL", description = "A model's name, or a run file.")
    private String model = "";

    @picocli.CommandLine.Option(names = "--json", description = "Print them as JSON.")
    private boolean json;

    @Override
    public List<Option<?>> options() {
        return List.of(
                RunOptions.OBSERVED,
                RunOptions.OBSERVED_ROW,
                RunOptions.STATS,
                RunOptions.SETTINGS,
                RunOptions.DECIMAL,
                RunOptions.PLUGINS);
    }

    @Override
    public void run(Flags flags, Terminal terminal) {
        Map<String, Double> values =
                flags.apply(Subjects.openModel(flags.abc(), model), terminal).observedStatistics();
        ReportTable table = new ReportTable("statistic", "value");
        values.forEach((name, value) -> table.add(name, Numbers.exact(value)));
        terminal.out().print(json ? Json.pretty(Json.of(values)) : table.text());
    }
}

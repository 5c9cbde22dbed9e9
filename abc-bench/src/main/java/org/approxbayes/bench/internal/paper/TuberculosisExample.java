package org.approxbayes.bench.internal.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.approxbayes.bench.internal.study.Spread;
import org.approxbayes.bench.internal.study.Study;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.method.local.Decision;
import org.approxbayes.report.internal.figure.PlotAxis;
import org.approxbayes.tables.internal.table.Observation;

/** Example 3: Figure 4, Table 3, and the other rows of Tables 1 and 2. */
final class TuberculosisExample {
    private static final Observation OBSERVED =
            Observation.of("", List.of("G", "H"), new double[] {326, 2411.0 / (473 * 473)});

    /** What the paper prints for a quantity, and the transformations that it chose. */
    private record Printed(
            String quantity, String transform, String table3, String table1, String table2, PlotAxis axis) {}

    private static final List<Printed> PAPER = List.of(
            new Printed(
                    "transmission_rate",
                    "G=log,H=log",
                    "0.01 9.97 0.56 0.16 0.95",
                    "0.48 0.48 0.15 0.47 0.48 0.15 0.47 0.48 0.14",
                    "1.92 0.31 0.34",
                    new PlotAxis("transmission rate per year", 0, 1.6, false)),
            new Printed(
                    "doubling_time",
                    "G=log,H=log",
                    "0.06 57.85 1.16 0.73 4.35",
                    "",
                    "",
                    new PlotAxis("doubling time in years", 0, 6, false)),
            new Printed(
                    "R0",
                    "H=log",
                    "1.27 123.32 4.00 2.24 117.45",
                    "1.53 1.54 1.33 1.51 1.49 1.34 1.51 1.47 1.34",
                    "2.15 1.53 1.65",
                    new PlotAxis("R0", 0.8, 500, true)));

    private record Run(Margin chosen, Margin validated) {}

    private TuberculosisExample() {}

    static void run(StudyOptions conditions, Study study) {
        List<Replicate> replicates = conditions.repeat(
                "Example 3, simulating",
                conditions.replicates(20, 2),
                r -> Replicate.of("birth-death-mutation", conditions, r));
        SelectionTables table1 = new SelectionTables();
        SelectionTables table2 = new SelectionTables();
        SelectionTables table3 = new SelectionTables();
        List<String> choices = new ArrayList<>();
        for (Printed printed : PAPER) {
            List<Run> runs = conditions.repeat(
                    "Example 3, " + printed.quantity(),
                    replicates.size(),
                    r -> new Run(
                            replicates.get(r).margin(printed.quantity(), OBSERVED, Estimator.auto()),
                            replicates
                                    .get(r)
                                    .margin(
                                            printed.quantity(),
                                            OBSERVED,
                                            Replicate.fixed(printed.transform(), "auto")
                                                    .with("cv", printed.table2().isEmpty() ? "window" : "all"))));
            List<Margin> chosen = runs.stream().map(Run::chosen).toList();
            List<Map.Entry<String, ToDoubleFunction<Margin>>> figures = List.of(
                    Map.entry("prior 2.5%", m -> m.priorQuantile(0.025)),
                    Map.entry("prior 97.5%", m -> m.priorQuantile(0.975)),
                    Map.entry("mode", Margin::mode),
                    Map.entry("2.5%", m -> m.quantile(0.025)),
                    Map.entry("97.5%", m -> m.quantile(0.975)));
            List<String> values = List.of(printed.table3().split(" ", -1));
            IntStream.range(0, figures.size())
                    .forEach(i -> table3.add(
                            printed.quantity() + ": " + figures.get(i).getKey(),
                            values.get(i),
                            Spread.of(chosen, figures.get(i).getValue()),
                            Double.NaN));
            if (!printed.table1().isEmpty()) {
                table1.wssr(printed.quantity(), chosen, printed.table1());
                table2.crossValidation(
                        printed.quantity() + ", all rows",
                        runs.stream().map(Run::validated).toList(),
                        printed.table2());
                choices.add("For " + printed.quantity() + " the paper chooses " + printed.transform() + ". We chose "
                        + SelectionTables.tally(chosen, Decision.Criterion.WSSR) + ".");
            }
        }
        study.section("Example 3, Table 3 and Figure 4: tuberculosis in San Francisco");
        table3.show(study, "table3");
        study.say("Figure 4 is from the first table; the transformations are those that the paper chose.");
        study.figures(PAPER.stream()
                .map(printed -> replicates
                        .get(0)
                        .densities(
                                "figure 4, " + printed.quantity(),
                                printed.quantity(),
                                OBSERVED,
                                printed.axis(),
                                List.of(
                                        Map.entry("no adjustment", Replicate.fixed("none", "none")),
                                        Map.entry("linear", Replicate.fixed("none", "linear")),
                                        Map.entry(
                                                "linear, transformed",
                                                Replicate.fixed(printed.transform(), "linear")))))
                .toList());
        study.section("Table 1 for tuberculosis: mean squared residuals");
        table1.show(study, "table1_tuberculosis");
        choices.forEach(study::say);
        study.section("Table 2 for tuberculosis: cross-validation");
        table2.show(study, "table2_tuberculosis");
    }
}

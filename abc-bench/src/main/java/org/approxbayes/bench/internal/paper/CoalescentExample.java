package org.approxbayes.bench.internal.paper;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.bench.internal.study.Spread;
import org.approxbayes.bench.internal.study.Study;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.model.LoadedModel;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.method.local.Decision;
import org.approxbayes.estimators.internal.numerics.density.WeightedSample;
import org.approxbayes.report.internal.figure.PlotAxis;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Observation;

/** Example 2: Figure 3, and the first rows of Tables 1 and 2. */
final class CoalescentExample {
    private static final Observation OBSERVED = Observation.of("", List.of("S", "rho"), new double[] {6, 2.1});
    private static final String TMRCA = "tmrca";

    private record Run(Margin chosen, Margin near, Margin all) {}

    private CoalescentExample() {}

    static void run(StudyOptions conditions, Study study) {
        List<Run> runs = conditions.repeat("Example 2", conditions.replicates(20, 2), r -> {
            Replicate replicate = Replicate.of("coalescent", conditions, r);
            Function<String, Margin> validated = rows -> replicate.margin(
                    TMRCA, OBSERVED, Replicate.fixed("rho=log", "auto").with("cv", rows));
            return new Run(
                    replicate.margin(TMRCA, OBSERVED, Estimator.auto()),
                    validated.apply("near"),
                    validated.apply("all"));
        });
        List<Margin> chosen = runs.stream().map(Run::chosen).toList();
        double[] matches = exactMatches(conditions);
        WeightedSample exact = new WeightedSample(matches, Vectors.filled(matches.length, 1), false);
        study.section("Example 2, Figure 3: the time to the most recent common ancestor");
        study.say("The exact posterior is from " + Numbers.grouped(matches.length)
                + " simulations that match the observation exactly.");
        SelectionTables intervals = new SelectionTables();
        intervals.add("prior 2.5%", "3e2", Spread.of(chosen, m -> m.priorQuantile(0.025)), Double.NaN);
        intervals.add("prior 97.5%", "3.08e4", Spread.of(chosen, m -> m.priorQuantile(0.975)), Double.NaN);
        intervals.add("posterior 2.5%", "4.0e2", Spread.of(chosen, m -> m.quantile(0.025)), exact.quantile(0.025));
        intervals.add("posterior 97.5%", "2.45e3", Spread.of(chosen, m -> m.quantile(0.975)), exact.quantile(0.975));
        intervals.show(study, "tmrca_intervals");
        Replicate first = Replicate.of("coalescent", conditions, 0);
        PlotAxis axis = new PlotAxis("TMRCA in generations", 0, 4000, false);
        study.say(
                "Figure 3A compares transformations under linear adjustment, and 3B degrees under log rho, on the first table.");
        study.figures(List.of(
                first.densities(
                        "figure 3A",
                        TMRCA,
                        OBSERVED,
                        axis,
                        List.of(
                                Map.entry("rho, S", Replicate.fixed("none", "linear")),
                                Map.entry("log rho, S", Replicate.fixed("rho=log", "linear")),
                                Map.entry("log rho, log S", Replicate.fixed("rho=log,S=log", "linear")))),
                first.densities(
                        "figure 3B",
                        TMRCA,
                        OBSERVED,
                        axis,
                        Stream.of("none", "linear", "quadratic")
                                .map(degree -> Map.entry(degree, Replicate.fixed("rho=log", degree)))
                                .toList())));
        study.section("Table 1 for the TMRCA: mean squared residuals");
        SelectionTables wssr = new SelectionTables();
        wssr.wssr(TMRCA, chosen, "0.19 0.19 0.18 0.18 0.18 0.18 0.16 0.17 0.17");
        wssr.show(study, "table1_tmrca");
        study.say("The paper chooses log(rho), S. We chose " + SelectionTables.tally(chosen, Decision.Criterion.WSSR)
                + ".");
        study.section("Table 2 for the TMRCA: cross-validation");
        SelectionTables errors = new SelectionTables();
        errors.crossValidation("all rows", runs.stream().map(Run::all).toList(), "0.90 0.624 0.620");
        errors.crossValidation("accepted rows", runs.stream().map(Run::near).toList(), "0.90 0.624 0.620");
        errors.show(study, "table2_tmrca");
    }

    private static double[] exactMatches(StudyOptions conditions) {
        int chunk = 200_000;
        ModelSpec spec = ModelSpec.named("coalescent");
        Simulator<?> simulator =
                LoadedModel.of(spec, null, Catalog.at(List.of()), Duration.ZERO).simulator(spec);
        return conditions
                .repeat(
                        "Exact matches, 200,000 simulations at a time",
                        conditions.quick ? 2 : 100,
                        c -> IntStream.rangeClosed(c * chunk + 1, (c + 1) * chunk)
                                .mapToObj(row -> simulator
                                        .simulate(conditions.seedOf(-1), row, null, (parameters, discards) -> {})
                                        .values())
                                .filter(values -> values[2] == 6 && Math.abs(values[3] - 2.1) < 1e-9)
                                .mapToDouble(values -> values[1])
                                .toArray())
                .stream()
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}

package org.approxbayes.core.internal.report;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.core.internal.figure.ReportTable;
import org.approxbayes.core.internal.inference.Estimate;
import org.approxbayes.core.internal.inference.Margin;
import org.approxbayes.core.internal.selection.Decision;
import org.approxbayes.core.internal.selection.Specification;
import org.approxbayes.core.internal.support.Json;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.table.Observation;

/** A posterior as summary.json and as a table. */
final class Summary {
    static final List<Double> LEVELS = List.of(0.025, 0.25, 0.5, 0.75, 0.975);
    private static final List<Double> PRIOR_LEVELS = List.of(0.025, 0.5, 0.975);

    private Summary() {}

    static JsonObject json(Estimate estimate) {
        JsonObject parameters = new JsonObject();
        List<JsonObject> described = estimate.problem()
                .method()
                .workers()
                .map(
                        estimate.margins().size(),
                        q -> margin(estimate, estimate.margins().get(q)));
        IntStream.range(0, described.size())
                .forEach(q -> parameters.add(estimate.margins().get(q).name(), described.get(q)));
        String label = estimate.observation().label();
        return Json.object(
                "label",
                label.isEmpty() ? null : label,
                "rows_used",
                estimate.table().rows(),
                "observed",
                estimate.observation().values(),
                "recipe",
                estimate.recipe(),
                "kernel",
                estimate.problem().method().kernel().name(),
                "parameters",
                parameters);
    }

    private static JsonObject margin(Estimate estimate, Margin margin) {
        double mode = margin.mode();
        JsonObject json = Json.object(
                "mean",
                margin.mean(),
                "sd",
                margin.sd(),
                "mode",
                mode,
                "accepted",
                margin.accepted(),
                "ess",
                margin.effectiveSampleSize(),
                "quantiles",
                byLevel(LEVELS, margin::quantile),
                "quantile_errors",
                byLevel(LEVELS, margin::quantileError),
                "prior_quantiles",
                byLevel(PRIOR_LEVELS, margin::priorQuantile),
                "density_at_mode",
                margin.density(mode),
                "density_error_at_mode",
                margin.densityError(mode),
                "adjustment",
                margin.adjustment(),
                "transformations",
                margin.transformations());
        if (margin.origin() instanceof Margin.Weighed weighed) {
            json.add("out_of_bag_error", Json.of(weighed.error()));
            json.add("importance", Json.of(weighed.importance()));
        }
        margin.decision().ifPresent(decision -> {
            Specification specification = decision.specification();
            Json.object(
                            "parameter_transformation",
                            margin.adjusted().link().name(),
                            "heteroscedastic",
                            specification.heteroscedastic(),
                            "summaries",
                            specification.space().summaries(),
                            "ranking",
                            specification.space().ranking().isEmpty()
                                    ? null
                                    : specification.space().ranking(),
                            "modes",
                            specification.modes().parts(),
                            "radius",
                            specification.window().radius(),
                            "effective_local_size",
                            estimate.effectiveLocalSize(specification),
                            "reason",
                            decision.reason())
                    .asMap()
                    .forEach(json::add);
            decision.tables()
                    .forEach((criterion, scores) -> json.add(
                            criterion,
                            Json.of(scores.stream()
                                    .map(score -> Json.object(
                                            "candidate",
                                            score.candidate(),
                                            "settings",
                                            score.settings().isEmpty() ? null : score.settings(),
                                            "value",
                                            score.value(),
                                            "chosen",
                                            score.chosen()))
                                    .toList())));
        });
        return json;
    }

    static ReportTable importance(Map<String, Double> ranked) {
        ReportTable grid = new ReportTable("statistic", "importance");
        ranked.entrySet().stream().limit(30).forEach(entry -> grid.add(entry.getKey(), entry.getValue()));
        return grid;
    }

    static Map<Double, Double> byLevel(List<Double> levels, DoubleUnaryOperator function) {
        Map<Double, Double> values = new TreeMap<>();
        levels.forEach(level -> values.put(level, function.applyAsDouble(level)));
        return values;
    }

    static ReportTable answer(Estimate estimate) {
        ReportTable grid = new ReportTable(
                "quantity", "mode", "median", "mean", "sd", "2.5%", "97.5%", "prior 2.5%", "prior 97.5%");
        for (Margin m : estimate.margins()) {
            grid.add(
                    m.name(),
                    m.mode(),
                    m.quantile(0.5),
                    m.mean(),
                    m.sd(),
                    m.quantile(0.025),
                    m.quantile(0.975),
                    m.priorQuantile(0.025),
                    m.priorQuantile(0.975));
        }
        return grid;
    }

    static ReportTable method(Estimate estimate) {
        ReportTable grid = new ReportTable("quantity", "accepted", "effective", "adjustment", "statistics");
        for (Margin margin : estimate.margins()) {
            Optional<Specification> specification = margin.decision().map(Decision::specification);
            grid.add(
                    margin.name(),
                    margin.accepted(),
                    Math.round(margin.effectiveSampleSize()),
                    specification.map(Specification::describeAdjustment).orElse(margin.adjustment()),
                    Names.line(specification.map(Specification::describeSpace).orElse("all"), 70));
        }
        return grid;
    }

    static String observed(Observation observation) {
        return Names.list(observation.values().entrySet().stream()
                .map(value -> value.getKey() + " = " + Numbers.show(value.getValue()))
                .toList());
    }
}

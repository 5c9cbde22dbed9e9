package org.approxbayes.report.internal.document;

import com.google.gson.JsonObject;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.results.internal.Explanation;
import org.approxbayes.results.internal.PosteriorResult;
import org.approxbayes.results.internal.QuantityResult;
import org.approxbayes.results.internal.RecipeChoice;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.io.Json;
import org.approxbayes.tables.internal.table.Observation;
import org.jspecify.annotations.Nullable;

/** A posterior as summary.json and as a table. */
final class Summary {
    static final List<Double> LEVELS = List.of(0.025, 0.25, 0.5, 0.75, 0.975);
    private static final List<Double> PRIOR_LEVELS = List.of(0.025, 0.5, 0.975);

    private static final List<Double> HPD_LEVELS = List.of(0.5, 0.95);

    /** A line of text holds about this many values with their probabilities. */
    private static final int MASSES_SHOWN = 8;

    private Summary() {}

    private static double massError(Marginal margin, double probability) {
        return Math.sqrt(Math.max(0, probability * (1 - probability)) / margin.effectiveSampleSize());
    }

    /** To two digits. */
    static double rough(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).round(new MathContext(2)).doubleValue()
                : value;
    }

    /** What a table of quantiles would hide: values with a probability of their own, and regions that are in several pieces. */
    static List<String> shapes(PosteriorResult estimate) {
        List<String> lines = new ArrayList<>();
        for (QuantityResult quantity : estimate.quantities()) {
            Marginal margin = quantity.marginal();
            if (!quantity.target().atoms().isEmpty()) {
                SortedMap<Double, Double> masses = margin.pointMasses();
                lines.add(margin.name() + " is exactly "
                        + masses.entrySet().stream()
                                .sorted(Map.Entry.<Double, Double>comparingByValue()
                                        .reversed())
                                .limit(MASSES_SHOWN)
                                .sorted(Map.Entry.comparingByKey())
                                .map(mass -> Numbers.show(mass.getKey()) + " with probability "
                                        + Numbers.show(Math.round(1e3 * mass.getValue()) / 1e3))
                                .collect(Collectors.joining(", "))
                        + (masses.size() > MASSES_SHOWN ? "; summary.json has the less probable values." : "."));
            } else if (margin.highestDensity(0.95).size() > 1) {
                lines.add("The densest 95% of " + margin.name() + " is in pieces: "
                        + Names.list(margin.highestDensity(0.95).stream()
                                .map(ends -> Numbers.show(ends[0], 3)
                                        + (ends[0] < ends[1] ? " to " + Numbers.show(ends[1], 3) : ""))
                                .toList())
                        + ".");
            }
        }
        return lines;
    }

    static JsonObject json(PosteriorResult estimate, Workers workers) {
        JsonObject parameters = new JsonObject();
        List<QuantityResult> quantities = estimate.quantities();
        List<JsonObject> described = workers.map(quantities.size(), q -> quantity(quantities.get(q), estimate));
        IntStream.range(0, described.size())
                .forEach(q -> parameters.add(quantities.get(q).target().name(), described.get(q)));
        String label = estimate.observation().label();
        return Json.object(
                "label",
                label.isEmpty() ? null : label,
                "rows_used",
                estimate.table().wholeRows(),
                "observed",
                estimate.observation().values(),
                "statistics",
                estimate.table().statistics(),
                "recipe",
                estimate.recipe(),
                "recipe_choice",
                choice(estimate.choice(), "recipe"),
                "self_check",
                estimate.check() == null ? null : CheckSection.json(estimate.check()),
                "kernel",
                estimate.kernel(),
                "parameters",
                parameters);
    }

    /** {@code kind} is the key of a candidate's name. */
    static @Nullable JsonObject choice(@Nullable RecipeChoice choice, String kind) {
        return choice == null
                ? null
                : Json.object(
                        "reason",
                        choice.reason(),
                        "held_out_rows",
                        choice.rows(),
                        "candidates",
                        choice.candidates().stream()
                                .map(each -> Json.object(
                                        kind, each.recipe(), "loss", each.loss(), "standard_error", each.error()))
                                .toList());
    }

    /** With the one that answered marked. */
    static ReportTable candidates(RecipeChoice choice, String recipe) {
        ReportTable table = new ReportTable("estimator", "loss against the best, in nats", "s.e.");
        for (RecipeChoice.Candidate each : choice.candidates()) {
            table.add(each.recipe(), Math.round(1e3 * each.loss()) / 1e3, Math.round(1e3 * each.error()) / 1e3);
            if (each.recipe().equals(recipe)) {
                table.mark();
            }
        }
        return table;
    }

    private static JsonObject quantity(QuantityResult quantity, PosteriorResult estimate) {
        Marginal margin = quantity.marginal();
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
                "hpd",
                HPD_LEVELS.stream()
                        .collect(Collectors.toMap(level -> level, margin::highestDensity, (a, b) -> a, TreeMap::new)),
                "point_masses",
                margin.pointMasses().entrySet().stream()
                        .map(mass -> Json.object(
                                "value",
                                mass.getKey(),
                                "probability",
                                mass.getValue(),
                                "error",
                                massError(margin, mass.getValue())))
                        .toList(),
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
        quantity.explanation().evidence().fields().forEach((name, value) -> json.add(name, Json.of(value)));
        RecipeChoice choice = estimate.choice();
        // A default result has always had this table, whichever estimator gave it.
        if (choice != null && !choice.candidates().isEmpty() && !json.has("held_out")) {
            double chosen = choice.candidates().stream()
                    .filter(each -> each.recipe().equals(estimate.recipe()))
                    .mapToDouble(RecipeChoice.Candidate::loss)
                    .sum();
            json.add(
                    "held_out",
                    Json.of(choice.candidates().stream()
                            .map(each -> Json.object(
                                    "candidate",
                                    each.recipe(),
                                    "settings",
                                    Map.of("standard_error", Numbers.show(each.error(), 2)),
                                    "value",
                                    each.loss() - chosen,
                                    "chosen",
                                    each.recipe().equals(estimate.recipe())))
                            .toList()));
        }
        return json;
    }

    static ReportTable table(Explanation.Ranking ranking) {
        ReportTable table = new ReportTable(ranking.kind(), ranking.figure());
        for (Explanation.Ranked row : ranking.rows()) {
            table.add(row.name(), row.value());
            if (row.chosen()) {
                table.mark();
            }
        }
        return table;
    }

    static Map<Double, Double> byLevel(List<Double> levels, DoubleUnaryOperator function) {
        Map<Double, Double> values = new TreeMap<>();
        levels.forEach(level -> values.put(level, function.applyAsDouble(level)));
        return values;
    }

    static ReportTable answer(PosteriorResult estimate, Workers workers) {
        ReportTable grid = new ReportTable(
                "quantity", "mode", "median", "mean", "sd", "2.5%", "97.5%", "prior 2.5%", "prior 97.5%");
        workers.map(estimate.quantities().size(), q -> {
                    Marginal m = estimate.quantities().get(q).marginal();
                    return new Object[] {
                        m.name(),
                        m.mode(),
                        m.quantile(0.5),
                        m.mean(),
                        m.sd(),
                        m.quantile(0.025),
                        m.quantile(0.975),
                        m.priorQuantile(0.025),
                        m.priorQuantile(0.975)
                    };
                })
                .forEach(grid::add);
        return grid;
    }

    static ReportTable method(PosteriorResult estimate) {
        ReportTable grid = new ReportTable("quantity", "accepted", "effective", "adjustment", "statistics");
        for (QuantityResult quantity : estimate.quantities()) {
            Marginal margin = quantity.marginal();
            grid.add(
                    margin.name(),
                    margin.accepted(),
                    Math.round(margin.effectiveSampleSize()),
                    quantity.explanation().method(),
                    Names.line(quantity.explanation().statistics(), 70));
        }
        return grid;
    }

    static String observed(Observation observation) {
        return Names.list(observation.values().entrySet().stream()
                .map(value -> value.getKey() + " = " + Numbers.show(value.getValue()))
                .toList());
    }
}

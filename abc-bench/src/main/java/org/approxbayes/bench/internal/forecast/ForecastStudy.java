package org.approxbayes.bench.internal.forecast;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.bench.internal.study.Scratch;
import org.approxbayes.bench.internal.study.Spread;
import org.approxbayes.bench.internal.study.Study;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.ReferenceTable;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Disk;

/** Simulates outbreaks from the prior, fits each to its first weeks as a user would, and counts how often the later weeks fall in the forecast. */
public final class ForecastStudy {
    private static final int SEEN = 6;
    private static final int AHEAD = 4;

    /** The answer comes from the likelihood, and the table only starts its sampler, so a small one saves time. */
    private static final int ROWS = 400;

    private static final String MODEL = """
        model = "compartments"

        [compartments]
        start = 0
        step = 0.5
        initial = { S = 50000, E = 10, I = 10 }

        [compartments.transitions]
        infection = "S -> E: R0 * I / 5 * S / 50000"
        onset = "E -> I: E / 4"
        recovery = "I -> : I / 5"

        [compartments.observe]
        cases = "negbinomial(mean = reported * onset, size = 20)"

        [prior]
        R0 = "uniform(1.5, 3)"
        reported = "uniform(0.3, 0.9)"
        """;

    /** An interval, by the names of its ends in a forecast. */
    private record Interval(String name, String lower, String upper) {}

    private static final List<Interval> INTERVALS = List.of(
            new Interval("50%", "25%", "75%"), new Interval("90%", "5%", "95%"), new Interval("95%", "2.5%", "97.5%"));

    /** {@code held} is {@code [interval][week ahead]}, as 1 or 0. */
    private record Scored(double[][] held, List<String> warnings) {}

    private ForecastStudy() {}

    public static Study run(StudyOptions conditions) {
        Study study = new Study("Forecasts", conditions);
        int outbreaks = conditions.replicates(200, 2);
        List<Scored> scores;
        try (Scratch scratch = new Scratch()) {
            Path file = scratch.resolve("model.toml");
            Disk.write(file, Disk.text(MODEL));
            ReferenceTable truths = weeks(conditions, file, SEEN + AHEAD)
                    .seed(conditions.seed)
                    .simulations(outbreaks)
                    .simulate();
            scores = conditions.repeat(
                    "Forecasts",
                    outbreaks,
                    r -> score(
                            weeks(conditions, file, SEEN).seed(conditions.seedOf(r)),
                            week -> truths.column("cases_" + week)[r]));
        }
        ReportTable table = new ReportTable("interval", "weeks ahead", "covers", "s.e.");
        for (int k = 0; k < INTERVALS.size(); k++) {
            int interval = k;
            for (int week = 0; week <= AHEAD; week++) {
                int ahead = week;
                Spread held = Spread.of(
                        scores,
                        one -> ahead < AHEAD ? one.held()[interval][ahead] : Vectors.mean(one.held()[interval]));
                table.add(
                        INTERVALS.get(k).name(),
                        week < AHEAD ? Integer.toString(week + 1) : "all",
                        held.mean(),
                        held.error());
            }
        }
        study.say(outbreaks + " outbreaks of a stochastic SEIR model with noisy weekly reports, each fitted to " + SEEN
                + " weeks and forecast for " + AHEAD
                + ". The data come from the same model with the same steps, so a miss is the method's or chance.");
        scores.stream()
                .flatMap(one -> one.warnings().stream())
                .collect(Collectors.groupingBy(code -> code, TreeMap::new, Collectors.counting()))
                .forEach((code, count) -> study.say(count + " of the fits warned with " + code + "."));
        study.table("coverage", table);
        return study;
    }

    private static Analysis weeks(StudyOptions conditions, Path file, int count) {
        return conditions
                .abc()
                .runFile(file)
                .set("times", "7.." + 7 * count + " by 7")
                .threads(1);
    }

    private static Scored score(Analysis analysis, IntToDoubleFunction cases) {
        Map<String, Double> seen = new LinkedHashMap<>();
        IntStream.rangeClosed(1, SEEN).forEach(week -> seen.put("cases_" + week, cases.applyAsDouble(week)));
        Posterior posterior =
                analysis.observed(seen).simulations(ROWS).forecast(AHEAD).run();
        JsonArray rows = JsonParser.parseString(posterior.toJson())
                .getAsJsonObject()
                .getAsJsonObject("tables")
                .getAsJsonArray("forecast");
        return new Scored(
                INTERVALS.stream()
                        .map(interval -> IntStream.range(0, AHEAD)
                                .mapToDouble(k -> {
                                    JsonObject row = rows.get(k).getAsJsonObject();
                                    double truth = cases.applyAsDouble(SEEN + k + 1);
                                    return row.get(interval.lower()).getAsDouble() <= truth
                                                    && truth
                                                            <= row.get(interval.upper())
                                                                    .getAsDouble()
                                            ? 1
                                            : 0;
                                })
                                .toArray())
                        .toArray(double[][]::new),
                posterior.warnings().stream().map(Warning::code).toList());
    }
}

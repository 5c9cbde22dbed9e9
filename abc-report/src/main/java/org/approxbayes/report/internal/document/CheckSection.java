package org.approxbayes.report.internal.document;

import com.google.gson.JsonObject;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.Plot;
import org.approxbayes.report.internal.figure.PlotAxis;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.results.internal.SelfCheck;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Json;
import org.jspecify.annotations.Nullable;

/** The verdict on a posterior, and what its check of itself found. */
final class CheckSection {
    /** More curves than the colours could tell apart are shown by the worst. */
    private static final int CURVES = 5;

    private static final String TOGETHER = "all together";

    private CheckSection() {}

    private static String name(SelfCheck.Coverage coverage) {
        return Objects.requireNonNullElse(coverage.quantity(), TOGETHER);
    }

    static JsonObject json(SelfCheck check) {
        JsonObject each = new JsonObject();
        check.coverage().stream().filter(own -> own.quantity() != null).forEach(own -> each.add(name(own), json(own)));
        return Json.object(
                "parameters",
                each,
                "joint",
                check.coverage().stream()
                        .filter(own -> own.quantity() == null)
                        .map(CheckSection::json)
                        .findFirst()
                        .orElse(null),
                "rivals",
                check.agreement().stream()
                        .map(own -> Json.object(
                                "name",
                                own.rival(),
                                "quantity",
                                own.quantity(),
                                "outside_interval",
                                own.outside(),
                                "off_centre",
                                own.offCentre(),
                                "strain",
                                own.strain()))
                        .toList(),
                "likelihood_power",
                check.tempering(),
                "likelihood_draws",
                check.likelihoodDraws() > 0 ? check.likelihoodDraws() : null);
    }

    private static JsonObject json(SelfCheck.Coverage coverage) {
        return Json.object(
                "held_out_rows", coverage.rows(),
                "effective_rows", coverage.worth(),
                "coverage",
                        Summary.byLevel(SelfCheck.LEVELS, level -> coverage.shares()[SelfCheck.LEVELS.indexOf(level)]),
                "above_median", coverage.quantity() == null ? null : coverage.aboveMedian());
    }

    /** In a sentence or two. */
    static String finding(SelfCheck check) {
        if (check.likelihoodDraws() > 0) {
            return "The answer is exact for this model, up to the error of "
                    + Numbers.grouped(Math.round(check.likelihoodDraws())) + " independent draws.";
        }
        if (check.coverage().isEmpty()) {
            return "Too few rows near the observation could be held out, so the intervals were not tested.";
        }
        DoubleSummaryStatistics held = check.coverage().stream()
                .mapToDouble(SelfCheck.Coverage::ofWidest)
                .summaryStatistics();
        return (check.tempering() < 1
                        ? "The learned likelihood was too sure of itself, so the answer was widened by raising it to the power "
                                + Numbers.show(check.tempering(), 2) + ". "
                        : "")
                + "On "
                + check.coverage().stream()
                        .mapToInt(SelfCheck.Coverage::rows)
                        .max()
                        .orElseThrow()
                + " held-out rows near the observation, the 95% intervals held the truth in "
                + Stream.of(held.getMin(), held.getMax())
                        .map(share -> Math.round(100 * share) + "%")
                        .distinct()
                        .collect(Collectors.joining(" to "))
                + " of cases.";
    }

    /** The top of the page. */
    static void open(Page page, @Nullable SelfCheck check, List<Warning> warnings) {
        page.verdict(
                warnings.isEmpty(),
                warnings.isEmpty()
                        ? "No check raised a warning."
                        : "Read the " + (warnings.size() == 1 ? "warning" : warnings.size() + " warnings")
                                + " before you use this answer.",
                check == null ? "The result did not test itself on held-out rows." : finding(check));
        page.warnings(warnings);
        if (check != null && !check.coverage().isEmpty()) {
            page.beside(
                    coverage(check),
                    "Simulations like the observation were hidden from the estimator and given to it as data. A curve below the grey band means intervals that are too narrow or misplaced; one above it, intervals that are wider than they need be. This tests the estimator, not the model or the choice of statistics.");
        }
    }

    private static Page.Figure coverage(SelfCheck check) {
        double[] levels = SelfCheck.LEVELS.stream().mapToDouble(level -> level).toArray();
        double worth = check.coverage().stream()
                .mapToDouble(SelfCheck.Coverage::worth)
                .min()
                .orElseThrow();
        DoubleFunction<double[]> band = errors -> Vectors.map(
                levels, level -> Math.max(0, Math.min(1, level + errors * Math.sqrt(level * (1 - level) / worth))));
        Plot plot = new Plot(
                        new PlotAxis("probability of the interval", 0, 1, false),
                        new PlotAxis("held the truth", 0, 1, false))
                .band("chance", levels, band.apply(-2.5), band.apply(2.5), Plot.GREY);
        List<SelfCheck.Coverage> worst = check.coverage().stream()
                .sorted(Comparator.comparingDouble(SelfCheck.Coverage::ofWidest))
                .limit(CURVES)
                .toList();
        List<SelfCheck.Coverage> shown =
                check.coverage().stream().filter(worst::contains).toList();
        for (int k = 0; k < shown.size(); k++) {
            plot.line(
                    name(shown.get(k)),
                    levels,
                    shown.get(k).shares(),
                    Plot.COLOURS.get(k),
                    shown.get(k).quantity() == null);
        }
        return new Page.Figure("coverage near the observation", plot);
    }

    static void details(Page page, @Nullable SelfCheck check) {
        if (check == null || (check.coverage().isEmpty() && check.agreement().isEmpty())) {
            return;
        }
        page.section("How the result checked itself", "");
        if (!check.coverage().isEmpty()) {
            ReportTable table =
                    new ReportTable("quantity", "held-out rows", "50% covers", "95% covers", "truth above the median");
            check.coverage()
                    .forEach(own -> table.add(
                            name(own),
                            own.rows(),
                            own.shares()[SelfCheck.LEVELS.indexOf(0.5)],
                            own.ofWidest(),
                            own.aboveMedian()));
            page.table(table);
        }
        if (!check.agreement().isEmpty()) {
            page.paragraph(
                    "Other answers should put about 0.05 outside this one's 95% interval, and have the same median. The quantity that differs most is shown.");
            ReportTable table = new ReportTable(
                    "other answer",
                    "quantity",
                    "outside the interval",
                    "between the medians",
                    "share of what is allowed");
            check.agreement()
                    .forEach(own -> table.add(
                            own.rival(),
                            own.quantity(),
                            Summary.rough(own.outside()),
                            Summary.rough(own.offCentre()),
                            Summary.rough(own.strain())));
            page.table(table);
        }
    }
}

package org.approxbayes.core.internal.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.approxbayes.core.internal.figure.Page;
import org.approxbayes.core.internal.figure.ReportTable;
import org.approxbayes.core.internal.inference.Estimate;
import org.approxbayes.core.internal.inference.Margin;
import org.approxbayes.core.internal.selection.Decision;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.support.Workers;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.core.posterior.Warning;

/** The report of one posterior. */
final class PosteriorPage {
    /** Quantities after this many are in the tables but get no figures. */
    private static final int DRAWN = 60;

    private static final int IN_WORDS = 8;
    private static final int TABLE_ROWS = 30;

    private final Estimate estimate;
    private final Context context;
    private final Figures figures;
    private final Page page;
    private final int drawn;

    PosteriorPage(Estimate estimate, Table prior, Context context) {
        this.estimate = estimate;
        this.context = context;
        this.figures = new Figures(estimate, prior);
        this.drawn = Math.min(DRAWN, estimate.margins().size());
        String label = estimate.observation().label();
        this.page = new Page("Posterior for " + context.subject() + (label.isEmpty() ? "" : ", observation " + label));
    }

    Page build(List<Warning> warnings) {
        answer(warnings);
        Workers workers = estimate.problem().method().workers();
        page.section(
                "Prior and posterior",
                "The data say much about a quantity where the posterior is narrow beside the prior. On a log scale the curves are densities of the logarithm, so their peaks are not the modes."
                        + (drawn < estimate.margins().size() ? " The first " + DRAWN + " quantities are drawn." : ""));
        page.figures(workers.map(drawn, figures::priorAndPosterior));
        optional(
                "The adjustments side by side",
                "Each curve comes from the same window. Where they agree, the choice of adjustment does not matter.",
                present(workers.map(drawn, figures::degrees)));
        optional(
                "Pairs of parameters",
                "Draws from the joint posterior. Of many pairs, the most correlated are shown.",
                figures.pairs());
        page.section(
                "The observation among the simulations",
                "The observation should lie inside the grey cloud, with the accepted rows around it. Of many pairs of statistics, the most correlated are shown.");
        page.figures(figures.cloud());
        optional(
                "Residuals",
                "Adjustment assumes that the residuals look alike from left to right. A fan or a curve calls for a smaller window, a transformation, or the variance correction.",
                present(workers.map(drawn, figures::residuals)));
        choices();
        errors();
        return page;
    }

    private static List<Page.Figure> present(List<Optional<Page.Figure>> figures) {
        return figures.stream().flatMap(Optional::stream).toList();
    }

    private void optional(String heading, String introduction, List<Page.Figure> row) {
        if (!row.isEmpty()) {
            page.section(heading, introduction);
            page.figures(row);
        }
    }

    private void answer(List<Warning> warnings) {
        page.paragraph("From " + Numbers.grouped(context.simulations()) + " simulations, given "
                + Summary.observed(estimate.observation()) + "."
                + (warnings.isEmpty() ? " No check raised a warning." : ""));
        page.warnings(warnings);
        if (estimate.margins().size() <= IN_WORDS) {
            page.list(estimate.margins().stream()
                    .map(m -> m.name() + " is about " + Numbers.show(m.quantile(0.5), 3)
                            + ", and with 95% probability between " + Numbers.show(m.quantile(0.025), 3) + " and "
                            + Numbers.show(m.quantile(0.975), 3) + ".")
                    .toList());
        }
        page.table(Summary.answer(estimate));
    }

    private void choices() {
        page.section(
                "What was chosen, and why",
                "In the tables of candidates a lower value is better, and the choice is marked.");
        page.table(Summary.method(estimate));
        for (int q = 0; q < drawn; q++) {
            Margin margin = estimate.margins().get(q);
            List<ReportTable> grids = new ArrayList<>();
            if (margin.origin() instanceof Margin.Weighed weighed) {
                page.tables(
                        margin.name(),
                        "Out-of-bag mean squared error: " + Numbers.show(weighed.error())
                                + ". Importance is its rise when a statistic is shuffled.",
                        List.of(Summary.importance(weighed.importance())),
                        q < 2);
                continue;
            }
            Decision decision = margin.decision().orElseThrow();
            decision.tables().forEach((criterion, scores) -> grids.add(scores(criterion, scores)));
            List<String> ranking = decision.specification().space().ranking();
            if (!ranking.isEmpty()) {
                ReportTable grid = new ReportTable("statistic", "rank");
                IntStream.range(0, Math.min(TABLE_ROWS, ranking.size())).forEach(i -> grid.add(ranking.get(i), i + 1));
                grids.add(grid);
            }
            if (!grids.isEmpty()) {
                page.tables(margin.name(), decision.reason(), grids, q < 2);
            }
        }
    }

    private static ReportTable scores(String criterion, List<Decision.Score> scores) {
        ReportTable grid = switch (criterion) {
            case "wssr" -> new ReportTable("transformations", "WSSR");
            case "cross_validation" -> new ReportTable("adjustment", "cross-validation error");
            default -> new ReportTable("candidate", "held-out loss against the choice");
        };
        Comparator<Decision.Score> bestFirst = Comparator.comparing((Decision.Score score) -> !score.chosen())
                .thenComparingDouble(Decision.Score::value);
        for (Decision.Score score : scores.size() <= TABLE_ROWS
                ? scores
                : scores.stream().sorted(bestFirst).limit(TABLE_ROWS).toList()) {
            grid.add(score.candidate(), score.value());
            if (score.chosen()) {
                grid.mark();
            }
        }
        return grid;
    }

    private void errors() {
        page.section(
                "Monte Carlo error",
                "How much each quantile would vary with another seed, as a standard error. It shrinks with more simulations, and leaves out any bias from the window or the statistics.");
        ReportTable grid = new ReportTable(
                "quantity",
                "2.5%",
                "s.e.",
                "median",
                "s.e.",
                "97.5%",
                "s.e.",
                "effective sample size",
                "effective local size");
        for (Margin m : estimate.margins()) {
            grid.add(
                    m.name(),
                    m.quantile(0.025),
                    rough(m.quantileError(0.025)),
                    m.quantile(0.5),
                    rough(m.quantileError(0.5)),
                    m.quantile(0.975),
                    rough(m.quantileError(0.975)),
                    Math.round(m.effectiveSampleSize()),
                    m.decision()
                            .map(decision -> estimate.effectiveLocalSize(decision.specification()))
                            .orElse(Double.NaN));
        }
        page.table(grid);
    }

    private static double rough(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).round(new MathContext(2)).doubleValue()
                : value;
    }
}

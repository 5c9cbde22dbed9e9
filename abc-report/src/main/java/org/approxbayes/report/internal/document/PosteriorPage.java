package org.approxbayes.report.internal.document;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.results.internal.Explanation;
import org.approxbayes.results.internal.PosteriorResult;
import org.approxbayes.results.internal.QuantityResult;
import org.approxbayes.results.internal.RecipeChoice;
import org.approxbayes.results.internal.RunRecord;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Workers;

/** The report of one posterior. */
final class PosteriorPage {
    /** Quantities after this many are in the tables but get no figures. */
    private static final int DRAWN = 60;

    /** For more quantities, the table is easier to read than sentences. */
    private static final int IN_WORDS = 8;

    private final PosteriorResult estimate;
    private final List<Marginal> margins;
    private final List<Explanation.Evidence> evidence;
    private final RunRecord run;
    private final Workers workers;
    private final Figures figures;
    private final Page page;
    private final int drawn;

    PosteriorPage(PosteriorResult estimate, RunRecord run, Workers workers) {
        this.estimate = estimate;
        this.margins =
                estimate.quantities().stream().map(QuantityResult::marginal).toList();
        this.evidence = workers.map(
                margins.size(), q -> estimate.quantities().get(q).explanation().evidence());
        this.run = run;
        this.workers = workers;
        this.figures = new Figures(estimate);
        this.drawn = Math.min(DRAWN, margins.size());
        String label = estimate.observation().label();
        this.page = new Page("Posterior for " + run.subject() + (label.isEmpty() ? "" : ", observation " + label));
    }

    Page build(List<Warning> warnings, AccountSection account) {
        answer(warnings);
        account.describe(page);

        page.section(
                "Prior and posterior",
                "The data say much about a quantity where the posterior is narrow beside the prior. On a log scale the curves are densities of the logarithm, so their peaks are not the modes."
                        + (drawn < margins.size() ? " The first " + DRAWN + " quantities are drawn." : ""));
        page.figures(workers
                .map(
                        drawn,
                        q -> Stream.concat(Stream.of(figures.priorAndPosterior(q)), figures.pointMasses(q).stream())
                                .toList())
                .stream()
                .flatMap(List::stream)
                .toList());
        optional(
                "The adjustments side by side",
                "Each curve comes from the same window, or from one of the networks alone. Where they agree, the choice among them does not matter.",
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
                "The residuals should centre on 0 from left to right. A regression also assumes that they spread alike: there a fan or a curve calls for a smaller window, a transformation, or the variance correction.",
                present(workers.map(drawn, figures::residuals)));
        CheckSection.details(page, estimate.check());
        choices();
        RunSection.rounds(page, run);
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
        page.paragraph("From " + Numbers.grouped(run.simulations()) + " simulations, given "
                + Summary.observed(estimate.observation()) + ".");
        CheckSection.open(page, estimate.check(), warnings);
        page.section("The answer", "");
        if (margins.size() <= IN_WORDS) {
            page.list(margins.stream()
                    .map(m -> m.name() + " is about " + Numbers.show(m.quantile(0.5), 3)
                            + ", and with 95% probability between " + Numbers.show(m.quantile(0.025), 3) + " and "
                            + Numbers.show(m.quantile(0.975), 3) + ".")
                    .toList());
        }
        page.table(Summary.answer(estimate, workers));
        Summary.shapes(estimate).forEach(page::paragraph);
    }

    private void choices() {
        boolean chose = evidence.stream()
                .anyMatch(grounds -> !grounds.rankings().isEmpty() || !Double.isNaN(grounds.localSize()));
        page.section(
                "What was chosen, and why",
                !chose ? "" : "In the tables of candidates a lower value is better, and the choice is marked.");
        RecipeChoice choice = estimate.choice();
        if (choice != null) {
            page.paragraph(choice.reason());
            if (!choice.candidates().isEmpty()) {
                page.table(Summary.candidates(choice, estimate.recipe()));
            }
        }
        page.table(Summary.method(estimate));
        for (int q = 0; q < drawn; q++) {
            Explanation.Evidence grounds = evidence.get(q);
            if (!grounds.note().isEmpty()) {
                page.tables(
                        margins.get(q).name(),
                        grounds.note(),
                        grounds.rankings().stream().map(Summary::table).toList(),
                        q < 2);
            }
        }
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
        for (int q = 0; q < margins.size(); q++) {
            Marginal m = margins.get(q);
            grid.add(
                    m.name(),
                    m.quantile(0.025),
                    Summary.rough(m.quantileError(0.025)),
                    m.quantile(0.5),
                    Summary.rough(m.quantileError(0.5)),
                    m.quantile(0.975),
                    Summary.rough(m.quantileError(0.975)),
                    Math.round(m.effectiveSampleSize()),
                    evidence.get(q).localSize());
        }
        page.table(grid);
    }
}

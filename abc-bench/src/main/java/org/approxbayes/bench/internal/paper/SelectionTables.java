package org.approxbayes.bench.internal.paper;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.approxbayes.bench.internal.study.Spread;
import org.approxbayes.bench.internal.study.Study;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.method.local.Decision;
import org.approxbayes.report.internal.figure.ReportTable;

/** A table of the paper's values beside ours. */
final class SelectionTables {
    private static final List<String> DEGREES = List.of("none", "linear", "quadratic");

    final ReportTable grid = new ReportTable("figure", "paper", "ours", "sd", "exact", "reproduces");
    private int misses;

    /** {@code printed} is the paper's value as it prints it, so that its rounding is known. */
    void add(String figure, String printed, Spread ours, double exact) {
        BigDecimal paper = new BigDecimal(printed);
        boolean agrees = Math.abs(paper.doubleValue() - ours.median())
                <= 3 * ours.sd() + paper.ulp().doubleValue() / 2;
        misses += agrees ? 0 : 1;
        grid.add(figure, paper.doubleValue(), ours.median(), ours.sd(), exact, agrees ? "yes" : "NO");
    }

    /** One row of the paper's Table 1. */
    void wssr(String quantity, List<Margin> margins, String printed) {
        List<String> values = List.of(printed.split(" ", -1));
        for (int c = 0; c < values.size(); c++) {
            int candidate = c;
            add(
                    quantity + ": "
                            + Replicate.scores(margins.get(0), Decision.Criterion.WSSR)
                                    .get(c)
                                    .candidate(),
                    values.get(c),
                    Spread.of(
                            margins,
                            m -> Replicate.scores(m, Decision.Criterion.WSSR)
                                    .get(candidate)
                                    .value()),
                    Double.NaN);
        }
    }

    /** One row of its Table 2. */
    void crossValidation(String label, List<Margin> margins, String printed) {
        List<String> values = List.of(printed.split(" ", -1));
        for (int d = 0; d < values.size(); d++) {
            int degree = d;
            add(
                    label + ": " + DEGREES.get(d),
                    values.get(d),
                    Spread.of(
                            margins,
                            m -> Replicate.scores(m, Decision.Criterion.CROSS_VALIDATION)
                                    .get(degree)
                                    .value()),
                    Double.NaN);
        }
    }

    void show(Study study, String name) {
        study.table(name, grid);
        study.say(
                misses == 0
                        ? "All of these reproduce."
                        : misses + " of these " + grid.rows().size() + " values do not reproduce.");
    }

    /** As "log(rho), S in 14; ...", most frequent first. */
    static String tally(List<Margin> margins, Decision.Criterion criterion) {
        Map<String, Long> counts = margins.stream()
                .flatMap(m -> Replicate.scores(m, criterion).stream())
                .filter(Decision.Score::chosen)
                .collect(Collectors.groupingBy(Decision.Score::candidate, TreeMap::new, Collectors.counting()));
        return counts.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .map(count -> count.getKey() + " in " + count.getValue())
                .collect(Collectors.joining("; "));
    }
}

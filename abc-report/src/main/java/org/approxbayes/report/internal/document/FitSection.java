package org.approxbayes.report.internal.document;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.Plot;
import org.approxbayes.report.internal.figure.PlotAxis;
import org.approxbayes.results.internal.PredictiveResult;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Json;
import org.approxbayes.tables.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Whether the model suits the observation.
 *
 * @param fit the goodness-of-fit p-value; NaN if the table cannot give one
 */
record FitSection(double fit, @Nullable PredictiveResult predictive) {
    private static final int BINS = 24;

    JsonObject json() {
        return Json.object(
                "goodness_of_fit",
                Double.isNaN(fit) ? null : Json.object("p_value", fit),
                "predictive",
                predictive == null
                        ? null
                        : Json.object("simulations", predictive.simulated().rows(), "p_values", predictive.pValues()));
    }

    void describe(Page page) {
        if (!Double.isNaN(fit)) {
            page.section(
                    "Does the model fit?",
                    "Of the simulations from the prior, " + Numbers.percent(fit)
                            + " are at least as isolated as the observation (p = " + Numbers.show(fit, 2)
                            + "). A small share speaks against the model or its prior.");
        }
        if (predictive != null) {
            Table simulated = predictive.simulated();
            page.section(
                    "Posterior predictive checks",
                    "Statistics of " + Numbers.grouped(simulated.rows())
                            + " new simulations from the posterior. The observation should lie well inside each histogram.");
            double[] observed = predictive.observation().in(simulated.statistics());
            List<Double> pValues = List.copyOf(predictive.pValues().values());
            page.figures(IntStream.range(0, Math.min(60, observed.length))
                    .mapToObj(j -> histogram(
                            simulated.statistics().get(j), simulated.columns()[j], observed[j], pValues.get(j)))
                    .toList());
        }
    }

    private static Page.Figure histogram(String name, double[] values, double observed, double pValue) {
        PlotAxis x = PlotAxis.robust(name, values, observed);
        // Bins of counts hold whole numbers, or some would be empty by construction.
        boolean whole = !x.log() && Arrays.stream(values).allMatch(value -> value == Math.rint(value));
        double step = Math.ceil((x.high() - x.low()) / BINS);
        double[] edges = IntStream.rangeClosed(0, BINS + 1)
                .mapToDouble(i -> whole ? Math.floor(x.low()) - 0.5 + i * step : x.at(i / (double) BINS))
                .toArray();
        double[] counts = IntStream.rangeClosed(0, BINS)
                .mapToDouble(i -> (double) Arrays.stream(values)
                        .filter(value -> value >= edges[i] && value < edges[i + 1])
                        .count())
                .toArray();
        Plot plot = new Plot(x, new PlotAxis("simulations", 0, 1.08 * Vectors.max(counts), false));
        IntStream.rangeClosed(0, BINS)
                .filter(i -> counts[i] > 0)
                .forEach(i -> plot.box("predicted", edges[i], edges[i + 1], 0, counts[i], Plot.BLUE));
        return new Page.Figure(
                "predictive check of " + name,
                plot.vertical("observed (p = " + Numbers.show(pValue, 2) + ")", observed, Plot.RED));
    }
}

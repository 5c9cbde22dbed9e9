package org.approxbayes.core.internal.report;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.core.internal.algebra.Canonical;
import org.approxbayes.core.internal.algebra.Matrices;
import org.approxbayes.core.internal.choice.Chooser;
import org.approxbayes.core.internal.figure.Page;
import org.approxbayes.core.internal.figure.Plot;
import org.approxbayes.core.internal.figure.PlotAxis;
import org.approxbayes.core.internal.figure.ReportTable;
import org.approxbayes.core.internal.support.Json;
import org.approxbayes.core.internal.support.Names;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.core.posterior.ModelChoice;
import org.approxbayes.core.posterior.Warning;

/**
 * The outcome of model choice for one observation, with the record of its run.
 *
 * @param fits each model's goodness-of-fit p-value; NaN where it has too few rows
 */
public record ChoiceResult(
        Chooser chooser,
        Observation observation,
        Chooser.Answer answer,
        int[][] counts,
        double[] fits,
        List<Warning> warnings,
        Context context)
        implements ModelChoice {
    private int index(String model) {
        return Names.require(models(), model, "model");
    }

    @Override
    public String label() {
        return observation.label();
    }

    @Override
    public List<String> models() {
        return chooser.table().models();
    }

    @Override
    public double probability(String model) {
        return answer.probabilities()[index(model)];
    }

    @Override
    public double bayesFactor(String model, String against) {
        return index(model) == index(against)
                ? 1
                : probability(model)
                        / chooser.priors()[index(model)]
                        / (probability(against) / chooser.priors()[index(against)]);
    }

    @Override
    public int confusion(String truth, String chosen) {
        return counts[index(truth)][index(chosen)];
    }

    @Override
    public double errorRate() {
        return chooser.errorRate(counts);
    }

    private <T> Map<String, T> byModel(Function<String, T> figure) {
        Map<String, T> values = new LinkedHashMap<>();
        models().forEach(model -> values.put(model, figure.apply(model)));
        return values;
    }

    public JsonObject json() {
        Map<String, JsonObject> models = byModel(model -> {
            int m = index(model);
            return Json.object(
                    "probability",
                    probability(model),
                    "prior",
                    chooser.priors()[m],
                    "rows",
                    chooser.counts()[m],
                    "accepted",
                    answer.accepted().length == 0 ? null : answer.accepted()[m],
                    "votes",
                    answer.votes().length == 0 ? null : answer.votes()[m],
                    "goodness_of_fit",
                    fits[m],
                    "bayes_factors",
                    byModel(other -> bayesFactor(model, other)));
        });
        return context.summary(
                Json.object(
                        "label",
                        label().isEmpty() ? null : label(),
                        "observed",
                        observation.values(),
                        "method",
                        chooser.classifier().name(),
                        "models",
                        models,
                        "confusion",
                        byModel(truth -> byModel(chosen -> confusion(truth, chosen))),
                        "error_rate",
                        errorRate(),
                        "out_of_bag_error",
                        chooser.outOfBag() ? errorRate() : null,
                        "importance",
                        chooser.importance().isEmpty() ? null : chooser.importance(),
                        "cite",
                        citations()),
                warnings);
    }

    private List<String> citations() {
        return context.cite(Stream.of(chooser.classifier()));
    }

    @Override
    public String toJson() {
        return Json.pretty(json());
    }

    private String best() {
        return models().get(Vectors.argmax(answer.probabilities()));
    }

    private ReportTable probabilities() {
        ReportTable grid = new ReportTable(
                "model", "probability", "prior", "rows", "Bayes factor for " + Names.brief(best()), "fit p-value");
        for (String model : models()) {
            grid.add(
                    model,
                    probability(model),
                    chooser.priors()[index(model)],
                    chooser.counts()[index(model)],
                    bayesFactor(best(), model),
                    fits[index(model)]);
            if (model.equals(best())) {
                grid.mark();
            }
        }
        return grid;
    }

    private ReportTable confusionGrid() {
        ReportTable grid = new ReportTable(Stream.of(
                        List.of("true model"),
                        models().stream().map(model -> "chose " + model).toList(),
                        List.of("error"))
                .flatMap(List::stream)
                .toList());
        models().forEach(truth -> grid.addAll(Stream.of(
                        List.of(truth),
                        Arrays.stream(counts[index(truth)]).boxed().toList(),
                        List.of(Chooser.error(counts, index(truth))))
                .flatMap(List::stream)
                .toList()));
        return grid;
    }

    private String errorSentence() {
        return "On " + (chooser.outOfBag() ? "out-of-bag" : "held-out") + " rows the method chooses wrongly "
                + Numbers.percent(errorRate()) + " of the time.";
    }

    @Override
    public String toText() {
        return context.subject() + (label().isEmpty() ? "" : ", observation " + Names.brief(label())) + ": "
                + chooser.classifier().name() + " on " + Numbers.grouped(context.simulations()) + " simulations\n\n"
                + probabilities().text() + "\n" + errorSentence() + "\n\n"
                + confusionGrid().text();
    }

    public void write(Path folder) {
        Page page = new Page(
                "Model choice for " + context.subject() + (label().isEmpty() ? "" : ", observation " + label()));
        page.paragraph("The most probable model is " + best() + ", at " + Numbers.percent(probability(best()))
                + ", by the " + chooser.classifier().name() + " method, given " + Summary.observed(observation) + ".");
        page.warnings(warnings);
        page.table(probabilities());
        page.paragraph(
                "A small fit p-value says that a model rarely gives data like these, even if it is the best of those compared.");
        Plot bars = Plot.categorical("model", models(), new PlotAxis("probability", 0, 1, false));
        IntStream.range(0, models().size())
                .forEach(m -> bars.box("prior", m - 0.35, m, 0, chooser.priors()[m], Plot.GREY)
                        .box("posterior", m, m + 0.35, 0, answer.probabilities()[m], Plot.BLUE));
        page.figures(List.of(new Page.Figure("model probabilities", bars), cloud()));
        page.section("Can the models be told apart?", errorSentence());
        page.table(confusionGrid());
        if (!chooser.importance().isEmpty()) {
            page.section(
                    "Importance of the statistics",
                    "How much the out-of-bag error of a tree rises when a statistic is shuffled.");
            page.table(Summary.importance(chooser.importance()));
        }
        ResultFolder.write(folder, context.close(page, "choose", citations()), json());
    }

    /** With more than two statistics, the plane is that of the linear discriminants, which separates the models best. */
    private Page.Figure cloud() {
        Table sample = chooser.table().subset(chooser.table().canonicalSample(2000));
        int[] labels = requireNonNull(sample.labels());
        double[][] x = sample.columns();
        double[] observed = observation.in(sample.statistics());
        List<String> titles = sample.statistics();
        if (x.length > 2) {
            double[][] indicators = IntStream.range(0, models().size())
                    .mapToObj(m -> Arrays.stream(labels)
                            .mapToDouble(label -> label == m ? 1 : 0)
                            .toArray())
                    .toArray(double[][]::new);
            double[][] axes = Arrays.stream(Canonical.of(x, indicators, Vectors.filled(labels.length, 1))
                            .axes())
                    .limit(Math.min(2, models().size() - 1))
                    .toArray(double[][]::new);
            x = Matrices.times(axes, x);
            observed = Matrices.times(axes, observed);
            titles = List.of("first discriminant", "second discriminant");
        }
        boolean line = x.length == 1;
        double[] ys = line
                ? IntStream.range(0, labels.length)
                        .mapToDouble(i -> labels[i] + 0.7 * sample.uniform(i, 1))
                        .toArray()
                : x[1];
        Plot plot = new Plot(
                PlotAxis.robust(titles.get(0), x[0], observed[0]),
                line ? PlotAxis.around("", false, ys) : PlotAxis.robust(titles.get(1), ys, observed[1]));
        for (int m = 0; m < Math.min(models().size(), Plot.COLOURS.size() - 1); m++) {
            int model = m;
            int[] own = Vectors.where(labels.length, i -> labels[i] == model);
            plot.points(models().get(m), Vectors.gather(x[0], own), Vectors.gather(ys, own), Plot.COLOURS.get(m), 2.4);
        }
        return new Page.Figure(
                "observation among the models",
                line
                        ? plot.withoutYTicks().vertical("observed", observed[0], "#000")
                        : plot.cross("observed", observed[0], observed[1], "#000"));
    }
}

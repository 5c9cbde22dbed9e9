package org.approxbayes.report.internal.document;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.core.posterior.ModelChoice;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.Plot;
import org.approxbayes.report.internal.figure.PlotAxis;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.results.internal.ChoiceResult;
import org.approxbayes.results.internal.Explanation;
import org.approxbayes.results.internal.RecipeChoice;
import org.approxbayes.results.internal.RunRecord;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Json;
import org.approxbayes.tables.internal.table.Table;

/** The outcome of model choice for one observation, with the record of its run and the run's own warnings. */
public record ChoiceReport(ChoiceResult result, List<Warning> runWarnings, RunRecord run, boolean details)
        implements ModelChoice, Report {
    private int index(String model) {
        return Names.require(models(), model, "model");
    }

    private ChoiceResult.Candidate model(String name) {
        return result.models().get(index(name));
    }

    @Override
    public String label() {
        return result.observation().label();
    }

    @Override
    public List<Warning> warnings() {
        return Stream.concat(result.warnings().stream(), runWarnings.stream()).toList();
    }

    @Override
    public List<String> models() {
        return result.models().stream().map(ChoiceResult.Candidate::name).toList();
    }

    @Override
    public double probability(String model) {
        return model(model).probability();
    }

    @Override
    public double bayesFactor(String model, String against) {
        return index(model) == index(against)
                ? 1
                : probability(model)
                        / model(model).prior()
                        / (probability(against) / model(against).prior());
    }

    @Override
    public int confusion(String truth, String chosen) {
        return result.confusion().counts()[index(truth)][index(chosen)];
    }

    @Override
    public double errorRate() {
        return result.confusion().errorRate();
    }

    private <T> Map<String, T> byModel(Function<ChoiceResult.Candidate, T> figure) {
        Map<String, T> values = new LinkedHashMap<>();
        result.models().forEach(model -> values.put(model.name(), figure.apply(model)));
        return values;
    }

    @Override
    public JsonObject json() {
        Map<String, JsonObject> models = byModel(model -> Json.object(
                "probability",
                model.probability(),
                "probability_error",
                model.error(),
                "prior",
                model.prior(),
                "rows",
                model.rows(),
                "usable_share",
                model.usable(),
                "accepted",
                model.accepted(),
                "votes",
                model.votes(),
                "goodness_of_fit",
                model.fit(),
                "bayes_factors",
                byModel(other -> bayesFactor(model.name(), other.name()))));
        return RunSection.summary(
                run,
                Json.object(
                        "label",
                        label().isEmpty() ? null : label(),
                        "observed",
                        result.observation().values(),
                        "statistics",
                        result.observation().values().keySet(),
                        "method",
                        result.method().name(),
                        "method_choice",
                        Summary.choice(result.choice(), "method"),
                        "models",
                        models,
                        "confusion",
                        byModel(truth -> byModel(chosen -> confusion(truth.name(), chosen.name()))),
                        "error_rate",
                        errorRate(),
                        "out_of_bag_error",
                        result.outOfBagError(),
                        "calibration",
                        result.calibration().stream()
                                .map(bin -> Json.object(
                                        "probability", bin.stated(), "frequency", bin.found(), "rows", bin.worth()))
                                .toList(),
                        "importance",
                        result.importance().isEmpty() ? null : result.importance(),
                        "cite",
                        RunSection.citations(run, List.of(result.method().citation()))),
                warnings());
    }

    private ReportTable probabilities() {
        String best = result.best().name();
        ReportTable table = new ReportTable(
                "model",
                "probability",
                "s.e.",
                "prior",
                "rows",
                "Bayes factor for " + Names.brief(best),
                "fit p-value");
        for (ChoiceResult.Candidate model : result.models()) {
            table.add(
                    model.name(),
                    model.probability(),
                    Summary.rough(model.error()),
                    model.prior(),
                    model.rows(),
                    bayesFactor(best, model.name()),
                    model.fit());
            if (model.name().equals(best)) {
                table.mark();
            }
        }
        return table;
    }

    private ReportTable confusionTable() {
        ReportTable table = new ReportTable(Stream.of(
                        List.of("true model"),
                        models().stream().map(model -> "chose " + model).toList(),
                        List.of("error"))
                .flatMap(List::stream)
                .toList());
        models().forEach(truth -> table.addAll(Stream.of(
                        List.of(truth),
                        Arrays.stream(result.confusion().counts()[index(truth)])
                                .boxed()
                                .toList(),
                        List.of(result.confusion().error(index(truth))))
                .flatMap(List::stream)
                .toList()));
        return table;
    }

    private String errorSentence() {
        return "On " + (result.confusion().outOfBag() ? "out-of-bag" : "held-out") + " rows the method chooses wrongly "
                + Numbers.percent(errorRate()) + " of the time.";
    }

    @Override
    public String toText() {
        return run.subject() + (label().isEmpty() ? "" : ", observation " + Names.brief(label())) + ": "
                + result.method().name() + " on " + Numbers.grouped(run.simulations()) + " simulations; observed "
                + Summary.observed(result.observation()) + "\n\n"
                + probabilities().text() + "\n"
                + (result.choice() == null ? "" : result.choice().reason() + "\n")
                + (result.confusion().isEmpty()
                        ? ""
                        : errorSentence() + "\n\n" + confusionTable().text());
    }

    @Override
    public Map<String, Disk.Content> files() {
        Page page =
                new Page("Model choice for " + run.subject() + (label().isEmpty() ? "" : ", observation " + label()));
        page.paragraph("The most probable model is " + result.best().name() + ", at "
                + Numbers.percent(result.best().probability()) + ", by the "
                + result.method().name() + " method, given " + Summary.observed(result.observation()) + ".");
        page.warnings(warnings());
        page.table(probabilities());
        if (result.models().stream().anyMatch(model -> !Double.isNaN(model.fit()))) {
            page.paragraph(
                    "A small fit p-value says that a model rarely gives data like these, even if it is the best of those compared.");
        }
        Plot bars = Plot.categorical("model", models(), new PlotAxis("probability", 0, 1, false));
        IntStream.range(0, models().size())
                .forEach(m -> bars.box(
                                "prior", m - 0.35, m, 0, result.models().get(m).prior(), Plot.GREY)
                        .box("posterior", m, m + 0.35, 0, result.models().get(m).probability(), Plot.BLUE));
        page.figures(List.of(
                new Page.Figure("model probabilities", bars),
                cloud(result.scatter().get())));
        if (!result.confusion().isEmpty()) {
            page.section("Can the models be told apart?", errorSentence());
            page.table(confusionTable());
            page.section(
                    "Do the probabilities hold?",
                    "Of the held-out rows for which a model got some probability, that share should be from the model. The bars are two standard errors.");
            page.figures(List.of(calibration()));
        }
        RecipeChoice choice = result.choice();
        if (choice != null) {
            page.section("What was chosen, and why", choice.reason());
            if (!choice.candidates().isEmpty()) {
                page.table(Summary.candidates(choice, result.how()));
            }
        }
        if (!result.importance().isEmpty()) {
            page.section(
                    "Importance of the statistics",
                    "How much the out-of-bag error of a tree rises when a statistic is shuffled.");
            page.table(Summary.table(Explanation.Ranking.importance(result.importance())));
        }
        Map<String, Disk.Content> files =
                RunSection.close(page, run, "choose", List.of(result.method().citation()));
        if (details) {
            result.window()
                    .get()
                    .ifPresent(window -> files.put(WindowFile.NAME, WindowFile.of(Map.of("", window), Workers.SERIAL)));
        }
        return files;
    }

    private Page.Figure cloud(ChoiceResult.Scatter scatter) {
        Table sample = scatter.sample();
        int[] labels = requireNonNull(sample.labels());
        double[][] x = scatter.coordinates();
        double[] observed = scatter.observed();
        boolean line = x.length == 1;
        double[] ys = line
                ? IntStream.range(0, labels.length)
                        .mapToDouble(i -> labels[i] + 0.7 * sample.uniform(i, 1))
                        .toArray()
                : x[1];
        Plot plot = new Plot(
                PlotAxis.robust(scatter.titles().get(0), x[0], observed[0]),
                line
                        ? PlotAxis.around("", false, ys)
                        : PlotAxis.robust(scatter.titles().get(1), ys, observed[1]));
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

    private Page.Figure calibration() {
        Plot plot = new Plot(
                        new PlotAxis("probability given", 0, 1, false),
                        new PlotAxis("share that were true", 0, 1, false))
                .line("calibrated", new double[] {0, 1}, new double[] {0, 1}, Plot.GREY, true);
        result.calibration()
                .forEach(bin -> plot.interval("held-out rows", bin.stated(), bin.found(), 2 * bin.error(), Plot.BLUE));
        return new Page.Figure("calibration of the probabilities", plot);
    }
}

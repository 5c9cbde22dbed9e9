package org.approxbayes.report.internal.document;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Validation;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.Plot;
import org.approxbayes.report.internal.figure.PlotAxis;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.results.internal.Calibration;
import org.approxbayes.results.internal.RunRecord;
import org.approxbayes.results.internal.ValidationCase;
import org.approxbayes.results.internal.ValidationResult;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Json;

/** The outcome of a validation, with the record of its run. */
public record ValidationReport(ValidationResult result, List<Warning> runWarnings, RunRecord run)
        implements Validation, Report {
    private static final int DRAWN = 60;
    private static final int WIDEST = ValidationCase.LEVELS.size() - 1;

    private Calibration of(String quantity) {
        return result.calibrations().get(Names.require(quantities(), quantity, "quantity"));
    }

    @Override
    public String label() {
        return "";
    }

    @Override
    public List<Warning> warnings() {
        return Stream.concat(result.warnings().stream(), runWarnings.stream()).toList();
    }

    @Override
    public List<String> quantities() {
        return result.calibrations().stream().map(Calibration::name).toList();
    }

    @Override
    public double rmse(String quantity) {
        return of(quantity).rmse();
    }

    @Override
    public double coverage(String quantity, double level) {
        if (!ValidationCase.LEVELS.contains(level)) {
            throw new InputException("coverage is measured at " + ValidationCase.LEVELS + ", not at " + level
                    + ". Use the ranks for other levels.");
        }
        return of(quantity).coverage(ValidationCase.LEVELS.indexOf(level));
    }

    @Override
    public double[] ranks(String quantity) {
        return of(quantity).trials().stream().mapToDouble(ValidationCase::rank).toArray();
    }

    private int cases() {
        return result.calibrations().get(0).trials().size();
    }

    @Override
    public JsonObject json() {
        Map<String, JsonObject> parameters = new LinkedHashMap<>();
        for (Calibration c : result.calibrations()) {
            parameters.put(
                    c.name(),
                    Json.object(
                            "rmse",
                            c.rmse(),
                            "bias",
                            c.bias(),
                            "prediction_error",
                            c.predictionError(),
                            "coverage",
                            byLevel(c::coverage),
                            "width",
                            byLevel(c::width),
                            "rank_histogram",
                            Arrays.stream(c.histogram()).boxed().toList(),
                            "uniformity_p_value",
                            c.uniformity()));
        }
        return RunSection.summary(
                run,
                Json.object(
                        "cases",
                        cases(),
                        "near_observation",
                        result.near(),
                        "statistics",
                        result.statistics(),
                        "parameters",
                        parameters),
                warnings());
    }

    private static Map<Double, Double> byLevel(IntToDoubleFunction figure) {
        return Summary.byLevel(
                ValidationCase.LEVELS, level -> figure.applyAsDouble(ValidationCase.LEVELS.indexOf(level)));
    }

    private String heading() {
        return Numbers.grouped(cases()) + " of " + Numbers.grouped(run.simulations()) + " rows held out, "
                + (result.near() ? "near the observation" : "from the whole table")
                + ". Chance alone moves the 95% coverage by about " + Numbers.show(Math.sqrt(0.95 * 0.05 / cases()), 2)
                + ".";
    }

    private String statistics() {
        return "The statistics are " + Names.list(result.statistics()) + ". To use others, list them with --stats.";
    }

    private ReportTable grid() {
        ReportTable grid = new ReportTable(
                "quantity",
                "rmse",
                "bias",
                "prediction error",
                "50% covers",
                "80% covers",
                "90% covers",
                "95% covers",
                "95% width");
        result.calibrations()
                .forEach(c -> grid.add(
                        c.name(),
                        c.rmse(),
                        c.bias(),
                        c.predictionError(),
                        c.coverage(0),
                        c.coverage(1),
                        c.coverage(2),
                        c.coverage(WIDEST),
                        c.width(WIDEST)));
        return grid;
    }

    @Override
    public String toText() {
        return run.subject() + ": " + heading() + "\n" + statistics() + "\n\n" + grid().text();
    }

    @Override
    public Map<String, Disk.Content> files() {
        Page page = new Page("Validation for " + run.subject());
        page.paragraph(heading() + (warnings().isEmpty() ? " No check raised a warning." : ""));
        page.paragraph(statistics());
        page.warnings(warnings());
        page.table(grid());
        page.section(
                "Ranks of the truth",
                "Bars should stay in the grey band. A U shape means intervals that are too narrow, a hump intervals that are too wide, and a slope a bias.");
        page.figures(
                result.calibrations().stream().limit(DRAWN).map(this::histogram).toList());
        page.section(
                "Estimates against the truth",
                "Points near the diagonal mean that the statistics carry information about the quantity.");
        page.figures(result.calibrations().stream()
                .limit(DRAWN)
                .map(ValidationReport::scatter)
                .toList());
        Map<String, Disk.Content> files =
                RunSection.close(page, run, result.near() ? "validate" : "validate --whole-table", List.of());
        List<String> header =
                List.of("row", "quantity", "truth", "mean", "median", "lower95", "upper95", "rank", "mode");
        boolean modes =
                !Double.isNaN(result.calibrations().get(0).trials().get(0).mode());
        int width = modes ? header.size() : header.indexOf("mode");
        ReportTable cases = new ReportTable(header.subList(0, width));
        result.calibrations()
                .forEach(c -> c.trials()
                        .forEach(t -> cases.addAll(List.<Object>of(
                                        t.row(),
                                        c.name(),
                                        t.truth(),
                                        t.mean(),
                                        t.median(),
                                        t.intervals()[WIDEST][0],
                                        t.intervals()[WIDEST][1],
                                        t.rank(),
                                        t.mode())
                                .subList(0, width))));
        files.put("validation.csv", Disk.text(cases.csv()));
        return files;
    }

    private Page.Figure histogram(Calibration calibration) {
        int[] counts = calibration.histogram();
        BinomialDistribution chance = BinomialDistribution.of(cases(), 1.0 / counts.length);
        int high = chance.inverseCumulativeProbability(0.995);
        Plot plot = new Plot(
                new PlotAxis("rank of the true " + calibration.name(), 0, 1, false),
                new PlotAxis(
                        "cases",
                        0,
                        1.1 * Math.max(high, Arrays.stream(counts).max().orElse(1)),
                        false));
        plot.box("99% range if calibrated", 0, 1, chance.inverseCumulativeProbability(0.005), high, "#c4c4c4");
        IntStream.range(0, counts.length)
                .forEach(bin -> plot.box(
                        "", (bin + 0.06) / counts.length, (bin + 0.94) / counts.length, 0, counts[bin], Plot.BLUE));
        return new Page.Figure("ranks of " + calibration.name(), plot);
    }

    private static Page.Figure scatter(Calibration calibration) {
        int[] shown = Vectors.spaced(calibration.trials().size(), 500);
        double[] truths = Arrays.stream(shown)
                .mapToDouble(i -> calibration.trials().get(i).truth())
                .toArray();
        double[] medians = Arrays.stream(shown)
                .mapToDouble(i -> calibration.trials().get(i).median())
                .toArray();
        PlotAxis x = PlotAxis.robust("true " + calibration.name(), truths, truths[0]);
        double[] ends = {x.low(), x.high()};
        return new Page.Figure(
                "estimates of " + calibration.name(),
                new Plot(x, new PlotAxis("posterior median", x.low(), x.high(), x.log()))
                        .line("", ends, ends, Plot.GREY, true)
                        .points("", truths, medians, Plot.BLUE, 2.8));
    }
}

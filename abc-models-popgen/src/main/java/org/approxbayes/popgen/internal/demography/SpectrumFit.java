package org.approxbayes.popgen.internal.demography;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.Chart;
import org.approxbayes.api.ModelReport;
import org.approxbayes.popgen.internal.variation.Classes;
import org.approxbayes.popgen.internal.variation.Design;
import org.approxbayes.popgen.internal.variation.Spectrum;
import org.approxbayes.popgen.internal.variation.Variation;

/** The observed spectra beside those of simulations from the posterior. */
final class SpectrumFit {
    /** More classes than this along an axis cannot be told apart in a figure. */
    private static final int MOST_CLASSES = 30;

    /** The pairs of five populations. The file has all. */
    private static final int MOST_DRAWN = 10;

    private static final int BLUE = 0;
    private static final int RED = 1;
    private static final int BLACK = 6;

    private final Design design;
    private final ModelReport report;
    private final List<Variation> predicted;
    private final Optional<Variation> observed;
    private final List<List<Object>> rows = new ArrayList<>();

    /** By cell. The observed sites and the residuals are NaN without raw data. */
    private record Fit(Spectrum spectrum, double[] observed, double[] mean, double[] sd) {
        /** A cell that no simulation fills still has the noise of a rare count. */
        double residual(int cell) {
            return (observed[cell] - mean[cell])
                    / Math.max(sd[cell], Math.min(1, Math.sqrt(Math.max(observed[cell], 1e-9))));
        }

        double[] each(IntToDoubleFunction value) {
            return IntStream.range(0, mean.length).mapToDouble(value).toArray();
        }
    }

    SpectrumFit(Design design, ModelReport report, List<Variation> predicted) {
        this.design = design;
        this.report = report;
        this.predicted = predicted;
        observed = report.observedData(Variation.class);
    }

    void write() {
        if (predicted.size() < 2) {
            return;
        }
        report.section(
                "The spectra",
                "The prediction is the mean of " + predicted.size()
                        + " simulations from the posterior, each treated as the data were, with two of their SDs on either side. "
                        + (observed.isPresent()
                                ? "A residual is the observed less the predicted number of sites, in those SDs. Runs of residuals beyond 2 mean that the history misses something. "
                                : "The observation was given as statistics, so its spectra cannot be drawn. ")
                        + "spectra.csv has the numbers.",
                IntStream.range(0, design.size())
                        .filter(g -> design.groups().get(g).kept() > 3)
                        .mapToObj(this::single)
                        .toList());
        List<int[]> pairs = design.pairs();
        for (int p = 0; p < pairs.size(); p++) {
            List<Chart> charts = joint(pairs.get(p)[0], pairs.get(p)[1]);
            if (p < MOST_DRAWN) {
                report.section(
                        "The joint spectrum of " + name(pairs.get(p)[0]) + " and " + name(pairs.get(p)[1]), "", charts);
            }
        }
        report.table(
                "spectra",
                List.of(
                        "population",
                        "count",
                        "other population",
                        "other count",
                        "observed",
                        "predicted",
                        "sd",
                        "residual"),
                rows,
                false);
    }

    private String name(int population) {
        return design.groups().get(population).name();
    }

    private Classes classes(int population) {
        return Classes.even(design.groups().get(population).kept(), MOST_CLASSES);
    }

    private Fit fit(Spectrum spectrum, Function<Spectrum.Cell, List<String>> labels) {
        List<double[]> simulated = predicted.stream().map(spectrum::sites).toList();
        int cells = spectrum.cells().size();
        double[] mean = IntStream.range(0, cells)
                .mapToDouble(c -> simulated.stream()
                        .mapToDouble(sites -> sites[c])
                        .average()
                        .orElseThrow())
                .toArray();
        double[] sd = IntStream.range(0, cells)
                .mapToDouble(c -> Math.sqrt(simulated.stream()
                                .mapToDouble(sites -> Math.pow(sites[c] - mean[c], 2))
                                .sum()
                        / (simulated.size() - 1)))
                .toArray();
        Fit fit = new Fit(
                spectrum,
                observed.map(spectrum::sites)
                        .orElseGet(() -> DoubleStream.generate(() -> Double.NaN)
                                .limit(cells)
                                .toArray()),
                mean,
                sd);
        for (int c = 0; c < cells; c++) {
            rows.add(Stream.<Object>concat(
                            labels.apply(spectrum.cells().get(c)).stream(),
                            Stream.of(fit.observed()[c], mean[c], sd[c], fit.residual(c)))
                    .toList());
        }
        return fit;
    }

    private Chart single(int g) {
        Classes classes = classes(g);
        Fit fit = fit(Spectrum.of(design, g, classes), cell -> List.of(name(g), classes.label(cell.a()), "", ""));
        IntUnaryOperator first =
                c -> classes.first(fit.spectrum().cells().get(c).a());
        IntUnaryOperator last = c -> classes.last(fit.spectrum().cells().get(c).a());
        double[] x = fit.each(c -> (first.applyAsInt(c) + last.applyAsInt(c)) / 2.0);
        // A class may be wider than the rest, and a folded one at the middle is its own mirror image.
        double[] width = fit.each(c -> (last.applyAsInt(c) - first.applyAsInt(c) + 1)
                * (design.folded() && 2 * x[c] == design.groups().get(g).kept() ? 0.5 : 1));
        return Chart.of(
                        "spectrum of " + name(g),
                        (design.folded() ? "minor" : "derived") + " alleles in " + name(g),
                        "sites for each count")
                .band(
                        "",
                        BLUE,
                        x,
                        fit.each(c -> Math.max(fit.mean()[c] / 4, fit.mean()[c] - 2 * fit.sd()[c]) / width[c]),
                        fit.each(c -> (fit.mean()[c] + 2 * fit.sd()[c]) / width[c]))
                .line("predicted", BLUE, x, fit.each(c -> fit.mean()[c] / width[c]))
                .points(observed.isPresent() ? "observed" : "", BLACK, x, fit.each(c -> fit.observed()[c] / width[c]))
                .withLogY();
    }

    private List<Chart> joint(int a, int b) {
        Classes across = classes(a);
        Classes up = classes(b);
        Fit fit = fit(
                Spectrum.of(design, a, across, b, up),
                cell -> List.of(name(a), across.label(cell.a()), name(b), up.label(cell.b())));
        HeatMap map = new HeatMap(fit.spectrum(), across, up);
        Function<String, Chart> empty = what -> Chart.of(
                what + " of " + name(a) + " and " + name(b),
                "count in " + name(a) + ": " + what,
                "count in " + name(b));
        double most = Arrays.stream(fit.mean()).max().orElseThrow();
        Chart prediction = map.counts(empty.apply("predicted sites"), fit.mean(), most, BLUE);
        return observed.isEmpty()
                ? List.of(prediction)
                : List.of(
                        map.counts(empty.apply("observed sites"), fit.observed(), most, BLUE),
                        prediction,
                        map.residuals(empty.apply("residuals"), fit.each(fit::residual), RED, BLUE));
    }
}

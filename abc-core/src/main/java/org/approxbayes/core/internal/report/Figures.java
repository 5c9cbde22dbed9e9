package org.approxbayes.core.internal.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.api.Adjustment;
import org.approxbayes.api.Support;
import org.approxbayes.core.internal.algebra.Matrices;
import org.approxbayes.core.internal.density.SmoothedSample;
import org.approxbayes.core.internal.figure.Page;
import org.approxbayes.core.internal.figure.Plot;
import org.approxbayes.core.internal.figure.PlotAxis;
import org.approxbayes.core.internal.inference.AdjustedSample;
import org.approxbayes.core.internal.inference.Estimate;
import org.approxbayes.core.internal.inference.Margin;
import org.approxbayes.core.internal.regression.Link;
import org.approxbayes.core.internal.regression.Polynomial;
import org.approxbayes.core.internal.selection.Specification;
import org.approxbayes.core.internal.support.RandomStream;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.core.internal.table.Target;

/** The figures of a posterior. Each draws a bounded number of points, whatever the size of the table. */
final class Figures {
    private static final int CURVE = 160;
    private static final int DOTS = 500;
    private static final int PRIOR_ROWS = 4000;
    private static final int PAIRS = 15;

    private final Estimate estimate;
    private final Table prior;
    private final int[] drawn;

    Figures(Estimate estimate, Table wholePrior) {
        this.estimate = estimate;
        this.prior = wholePrior.subset(Vectors.spaced(wholePrior.rows(), PRIOR_ROWS));
        this.drawn = drawn(estimate.joint().weights());
    }

    private static int[] drawn(double[] weights) {
        return Arrays.stream(Vectors.resample(weights, DOTS, new RandomStream(0, 0)))
                .distinct()
                .toArray();
    }

    /** Shows the posterior's bulk, and as much of the prior's as leaves the posterior a fifth of the width. */
    private static PlotAxis ruler(Margin margin, boolean withPrior) {
        double low = margin.quantile(0.003);
        double high = margin.quantile(0.997);
        double median = margin.quantile(0.5);
        boolean skewed = high - median > 4 * (median - low)
                || (withPrior
                        && margin.priorQuantile(0.975) > 60 * Math.max(0, margin.priorQuantile(0.025))
                        && margin.priorQuantile(0.975) > 4 * margin.priorQuantile(0.5));
        boolean log = low > 0
                && margin.target().support().lower() >= 0
                && skewed
                && !margin.smoothed().atomic();
        PlotAxis own = PlotAxis.around(margin.name(), log, low, high);
        double from = withPrior
                ? own.fraction(
                        Math.max(log ? Double.MIN_NORMAL : Double.NEGATIVE_INFINITY, margin.priorQuantile(0.025)))
                : 0;
        double to = withPrior ? own.fraction(margin.priorQuantile(0.975)) : 1;
        double half = margin.smoothed().atomic() ? 0.6 : 0;
        Support support = margin.target().support();
        return PlotAxis.around(
                margin.name(),
                log,
                Math.min(low, Math.max(support.lower(), own.at(Math.max(-2, Math.min(-0.1, from))))) - half,
                Math.max(high, Math.min(support.upper(), own.at(Math.min(3, Math.max(1.1, to))))) + half);
    }

    /** On a log axis the density is per unit of the logarithm, so that areas are probabilities. */
    private static double[] heights(SmoothedSample sample, PlotAxis ruler, double[] xs) {
        return Vectors.map(xs, x -> sample.density(x) * (ruler.log() ? x : 1));
    }

    private static double[] along(PlotAxis ruler, double from, double to) {
        return IntStream.rangeClosed(0, CURVE)
                .mapToDouble(i -> ruler.at(from + (to - from) * i / CURVE))
                .toArray();
    }

    private static Plot densityPlot(PlotAxis ruler, double top) {
        return new Plot(ruler, new PlotAxis("density", 0, 1.08 * top, false)).withoutYTicks();
    }

    Page.Figure priorAndPosterior(int q) {
        Margin margin = estimate.margins().get(q);
        PlotAxis ruler = ruler(margin, true);
        double[] ones = prior.weights(Vectors.range(prior.rows()));
        SmoothedSample before = new SmoothedSample(
                prior.targets().get(q).values(), ones, margin.target().support(), new double[ones.length], Link.NONE);
        String name = "prior and posterior of " + margin.name();
        if (margin.smoothed().atomic()) {
            return new Page.Figure(name, bars(ruler, before, margin.smoothed()));
        }
        double[] xs = along(ruler, 0, 1);
        double[] after = heights(margin.smoothed(), ruler, xs);
        double[] priorHeights = heights(before, ruler, xs);
        double[] interval =
                along(ruler, ruler.fraction(margin.quantile(0.025)), ruler.fraction(margin.quantile(0.975)));
        double top = Math.max(Vectors.max(after), Math.min(Vectors.max(priorHeights), 2 * Vectors.max(after)));
        return new Page.Figure(
                name,
                densityPlot(ruler, top)
                        .line("prior", xs, priorHeights, Plot.GREY, true)
                        .line("posterior", xs, after, Plot.BLUE, false)
                        .area("95% interval", interval, heights(margin.smoothed(), ruler, interval), Plot.BLUE));
    }

    private static Plot bars(PlotAxis ruler, SmoothedSample before, SmoothedSample after) {
        double[] values = DoubleStream.concat(
                        Arrays.stream(after.grid()), Arrays.stream(before.atomic() ? before.grid() : new double[0]))
                .distinct()
                .limit(130)
                .toArray();
        Plot plot = new Plot(
                ruler,
                new PlotAxis(
                        "probability",
                        0,
                        1.08
                                * Arrays.stream(values)
                                        .map(x -> Math.max(after.density(x), before.density(x)))
                                        .max()
                                        .orElse(1),
                        false));
        for (double x : values) {
            plot.box("prior", x - 0.35, x, 0, before.density(x), Plot.GREY)
                    .box("posterior", x, x + 0.35, 0, after.density(x), Plot.BLUE);
        }
        return plot;
    }

    Optional<Page.Figure> degrees(int q) {
        Margin margin = estimate.margins().get(q);
        Map<String, SmoothedSample> others = margin.smoothed().atomic() ? Map.of() : estimate.alternatives(q);
        if (others.isEmpty()) {
            return Optional.empty();
        }
        PlotAxis own = ruler(margin, false);
        PlotAxis ruler = PlotAxis.around(
                own.title(),
                own.log(),
                DoubleStream.concat(
                                DoubleStream.of(own.low(), own.high()),
                                others.values().stream()
                                        .flatMapToDouble(other -> DoubleStream.of(
                                                other.sample().quantile(0.1),
                                                other.sample().quantile(0.9))))
                        .toArray());
        double[] xs = along(ruler, 0, 1);
        double[] chosen = heights(margin.smoothed(), ruler, xs);
        Map<String, double[]> curves = new LinkedHashMap<>();
        others.forEach((name, sample) -> curves.put(name, heights(sample, ruler, xs)));
        Plot plot = densityPlot(
                ruler,
                Math.max(
                        Vectors.max(chosen),
                        Math.min(
                                2 * Vectors.max(chosen),
                                curves.values().stream()
                                        .mapToDouble(Vectors::max)
                                        .max()
                                        .orElse(0))));
        List<String> all = estimate.problem().method().automaticAdjustments(2).stream()
                .map(Adjustment::name)
                .toList();
        Function<String, String> colour =
                name -> Plot.COLOURS.get(Math.floorMod(all.indexOf(name), Plot.COLOURS.size()));
        curves.forEach((name, curve) -> plot.line(name, xs, curve, colour.apply(name), true));
        return Optional.of(new Page.Figure(
                "adjustments of " + margin.name(),
                plot.line(margin.adjustment() + " (used)", xs, chosen, colour.apply(margin.adjustment()), false)));
    }

    /** Derived quantities are left out, being functions of the others. */
    List<Page.Figure> pairs() {
        List<Margin> margins = estimate.margins();
        int[] free = Arrays.stream(Vectors.where(
                        margins.size(),
                        q -> margins.get(q).target().role() != Target.Role.DERIVED
                                && margins.get(q).sd() > 0))
                .limit(100)
                .toArray();
        double[][] values = Vectors.gather(Vectors.pick(estimate.joint().values(), free), drawn);
        return strongestPairs(values, PAIRS).stream()
                .map(pair -> {
                    Margin a = margins.get(free[pair[0]]);
                    Margin b = margins.get(free[pair[1]]);
                    return new Page.Figure(
                            a.name() + " against " + b.name(),
                            new Plot(ruler(a, false), ruler(b, false))
                                    .points("", values[pair[0]], values[pair[1]], Plot.BLUE, 2.8));
                })
                .toList();
    }

    private static List<int[]> strongestPairs(double[][] columns, int limit) {
        if (columns.length < 2) {
            return List.of();
        }
        double[][] correlation = Matrices.gram(Matrices.standardised(columns, Vectors.filled(columns[0].length, 1)));
        List<int[]> pairs = IntStream.range(0, columns.length)
                .boxed()
                .flatMap(a -> IntStream.range(a + 1, columns.length).mapToObj(b -> new int[] {a, b}))
                .toList();
        return pairs.size() <= limit
                ? pairs
                : pairs.stream()
                        .sorted(Comparator.comparingDouble(pair -> -Math.abs(correlation[pair[0]][pair[1]])))
                        .limit(limit)
                        .toList();
    }

    List<Page.Figure> cloud() {
        Table table = estimate.table();
        List<String> names =
                table.statistics().subList(0, Math.min(100, table.statistics().size()));
        double[] observed = estimate.observation().in(names);
        double[][] columns = Arrays.copyOf(table.columns(), names.size());
        double[][] all = Vectors.gather(columns, Vectors.spaced(table.rows(), 3 * DOTS));
        int[] acceptedRows = Vectors.gather(estimate.joint().rows(), drawn);
        double[][] accepted = Vectors.gather(columns, acceptedRows);
        if (names.size() == 1) {
            Target target = table.targets().get(0);
            double[] values = Vectors.gather(target.values(), Vectors.spaced(table.rows(), 3 * DOTS));
            return List.of(new Page.Figure(
                    "observation among the simulations",
                    new Plot(
                                    PlotAxis.robust(names.get(0), all[0], observed[0]),
                                    PlotAxis.robust(
                                            target.name(),
                                            values,
                                            estimate.margins().get(0).quantile(0.5)))
                            .points("simulated", all[0], values, Plot.GREY, 2.4)
                            .points(
                                    "accepted",
                                    accepted[0],
                                    Vectors.gather(target.values(), acceptedRows),
                                    Plot.BLUE,
                                    2.4)
                            .vertical("observed", observed[0], Plot.RED)));
        }
        return strongestPairs(all, 6).stream()
                .map(pair -> {
                    int a = pair[0];
                    int b = pair[1];
                    return new Page.Figure(
                            "observation among the simulations, " + names.get(a) + " and " + names.get(b),
                            new Plot(
                                            PlotAxis.robust(names.get(a), all[a], observed[a]),
                                            PlotAxis.robust(names.get(b), all[b], observed[b]))
                                    .points("simulated", all[a], all[b], Plot.GREY, 2.4)
                                    .points("accepted", accepted[a], accepted[b], Plot.BLUE, 2.4)
                                    .cross("observed", observed[a], observed[b], Plot.RED));
                })
                .toList();
    }

    /** Without an adjustment the fitted value is one number, so the residuals are drawn against the distance instead. */
    Optional<Page.Figure> residuals(int q) {
        Margin margin = estimate.margins().get(q);
        AdjustedSample sample = margin.adjusted();
        if (margin.decision().isEmpty() || margin.sd() == 0) {
            return Optional.empty();
        }
        Specification specification = margin.decision().get().specification();
        int[] shown = drawn(sample.weights());
        double[] ys = Vectors.gather(sample.residuals(), shown);
        boolean flat = specification.adjustment() instanceof Polynomial.None;
        double[] xs = flat
                ? Arrays.stream(Vectors.transpose(
                                specification.space().coordinates(Vectors.gather(sample.rows(), shown))))
                        .mapToDouble(z -> Math.sqrt(Vectors.dot(z, z)))
                        .toArray()
                : Vectors.gather(sample.fitted(), shown);
        String scale = sample.link().isFlat() ? "" : sample.link().name().startsWith("logit") ? "logit " : "log ";
        return Optional.of(new Page.Figure(
                "residuals of " + margin.name(),
                new Plot(
                                PlotAxis.around(
                                        flat ? "distance, for " + margin.name() : "fitted " + scale + margin.name(),
                                        false,
                                        xs),
                                PlotAxis.around(
                                        scale.isEmpty() ? "residual" : "residual of the " + scale.strip(), false, ys))
                        .points("", xs, ys, Plot.BLUE, 2.8)
                        .horizontal("", 0)));
    }
}

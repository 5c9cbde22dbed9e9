package org.approxbayes.report.internal.document;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.api.Support;
import org.approxbayes.core.posterior.Marginal;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.Plot;
import org.approxbayes.report.internal.figure.PlotAxis;
import org.approxbayes.results.internal.Density;
import org.approxbayes.results.internal.Explanation;
import org.approxbayes.results.internal.PosteriorResult;
import org.approxbayes.results.internal.QuantityResult;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Atoms;
import org.approxbayes.tables.internal.table.Table;
import org.approxbayes.tables.internal.table.Target;

/** The figures of a posterior. Each draws a bounded number of points, whatever the size of the table. */
final class Figures {
    /** Under two pixels for each segment. */
    private static final int CURVE = 160;
    /** More would only blacken a panel, and swell the page. */
    private static final int DOTS = 500;

    /** All pairs of six parameters, in five rows. */
    private static final int PAIRS = 15;

    /** As many as have room for their labels. */
    private static final int MASSES = 10;

    private final PosteriorResult estimate;
    private final int[] drawn;

    Figures(PosteriorResult estimate) {
        this.estimate = estimate;
        this.drawn = Vectors.representatives(estimate.joint().weights(), DOTS);
    }

    /** Shows the posterior's bulk, and as much of the prior's as leaves the posterior a fifth of the width. */
    private static PlotAxis axis(QuantityResult quantity, boolean withPrior) {
        Marginal margin = quantity.marginal();
        double low = margin.quantile(0.003);
        double high = margin.quantile(0.997);
        double median = margin.quantile(0.5);
        boolean skewed = high - median > 4 * (median - low)
                || (withPrior
                        && margin.priorQuantile(0.975) > 60 * Math.max(0, margin.priorQuantile(0.025))
                        && margin.priorQuantile(0.975) > 4 * margin.priorQuantile(0.5));
        boolean log = low > 0
                && quantity.target().support().lower() >= 0
                && skewed
                && !quantity.posterior().atomic();
        PlotAxis own = PlotAxis.around(margin.name(), log, low, high);
        double from = withPrior
                ? own.fraction(
                        Math.max(log ? Double.MIN_NORMAL : Double.NEGATIVE_INFINITY, margin.priorQuantile(0.025)))
                : 0;
        double to = withPrior ? own.fraction(margin.priorQuantile(0.975)) : 1;
        double half =
                quantity.posterior().atomic() && !quantity.target().atoms().grid() ? 0.6 : 0;
        Support support = quantity.target().support();
        return PlotAxis.around(
                margin.name(),
                log,
                Math.min(low, Math.max(support.lower(), own.at(Math.max(-2, Math.min(-0.1, from))))) - half,
                Math.max(high, Math.min(support.upper(), own.at(Math.min(3, Math.max(1.1, to))))) + half);
    }

    /** On a log axis the density is per unit of the logarithm, so that areas are probabilities. */
    private static double[] heights(Density sample, PlotAxis axis, double[] xs) {
        return Vectors.map(xs, x -> sample.density(x) * (axis.log() ? x : 1));
    }

    private static double[] along(PlotAxis axis, double from, double to) {
        return IntStream.rangeClosed(0, CURVE)
                .mapToDouble(i -> axis.at(from + (to - from) * i / CURVE))
                .toArray();
    }

    private static Plot densityPlot(PlotAxis axis, double top) {
        return new Plot(axis, new PlotAxis("density", 0, 1.08 * top, false)).withoutYTicks();
    }

    Page.Figure priorAndPosterior(int q) {
        QuantityResult quantity = estimate.quantities().get(q);
        Marginal margin = quantity.marginal();
        PlotAxis axis = axis(quantity, true);
        Density before = quantity.prior().get();
        String name = "prior and posterior of " + margin.name();
        if (quantity.target().atoms().grid()) {
            return new Page.Figure(name, masses(margin.name(), before, quantity.posterior()));
        }
        if (quantity.posterior().atomic()) {
            return new Page.Figure(name, bars(axis, before, quantity.posterior()));
        }
        double[] xs = along(axis, 0, 1);
        double[] after = heights(quantity.posterior(), axis, xs);
        double[] priorHeights = heights(before, axis, xs);
        double[] interval = along(axis, axis.fraction(margin.quantile(0.025)), axis.fraction(margin.quantile(0.975)));
        double top = Math.max(Vectors.max(after), Math.min(Vectors.max(priorHeights), 2 * Vectors.max(after)));
        return new Page.Figure(
                name,
                densityPlot(axis, top)
                        .line("prior", xs, priorHeights, Plot.GREY, true)
                        .line("posterior", xs, after, Plot.BLUE, false)
                        .area("95% interval", interval, heights(quantity.posterior(), axis, interval), Plot.BLUE));
    }

    /** For a quantity that has point masses beside a density, which cannot show them. */
    Optional<Page.Figure> pointMasses(int q) {
        QuantityResult quantity = estimate.quantities().get(q);
        Atoms atoms = quantity.target().atoms();
        String name = quantity.target().name();
        return atoms.isEmpty() || atoms.grid()
                ? Optional.empty()
                : Optional.of(new Page.Figure(
                        "point masses of " + name,
                        masses(name + ", exactly", quantity.prior().get(), quantity.posterior())));
    }

    /** Evenly spaced, as a grid is often not. Of many values, the most probable are shown. */
    private static Plot masses(String title, Density before, Density after) {
        SortedMap<Double, Double> prior = before.pointMasses();
        SortedMap<Double, Double> posterior = after.pointMasses();
        List<Double> values = posterior.keySet().stream()
                .sorted(Comparator.comparingDouble((Double value) -> -posterior.getOrDefault(value, 0.0))
                        .thenComparingDouble(value -> -prior.getOrDefault(value, 0.0)))
                .limit(MASSES)
                .sorted()
                .toList();
        double top = values.stream()
                .mapToDouble(value -> Math.max(prior.getOrDefault(value, 0.0), posterior.getOrDefault(value, 0.0)))
                .max()
                .orElse(1);
        Plot plot = Plot.categorical(
                title + (values.size() < posterior.size() ? " (the most probable values)" : ""),
                values.stream().map(value -> Numbers.show(value, 3)).toList(),
                new PlotAxis("probability", 0, 1.08 * top, false));
        for (int k = 0; k < values.size(); k++) {
            plot.box("prior", k - 0.35, k, 0, prior.getOrDefault(values.get(k), 0.0), Plot.GREY)
                    .box("posterior", k, k + 0.35, 0, posterior.getOrDefault(values.get(k), 0.0), Plot.BLUE);
        }
        return plot;
    }

    private static Plot bars(PlotAxis axis, Density before, Density after) {
        double[] values = DoubleStream.concat(
                        Arrays.stream(after.grid()), Arrays.stream(before.atomic() ? before.grid() : new double[0]))
                .distinct()
                .limit(130)
                .toArray();
        Plot plot = new Plot(
                axis,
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
        QuantityResult quantity = estimate.quantities().get(q);
        Marginal margin = quantity.marginal();
        Explanation.Alternatives alternatives = quantity.explanation().alternatives();
        Map<String, Density> others = quantity.posterior().atomic() ? Map.of() : alternatives.posteriors();
        if (others.isEmpty()) {
            return Optional.empty();
        }
        PlotAxis own = axis(quantity, false);
        PlotAxis axis = PlotAxis.around(
                own.title(),
                own.log(),
                DoubleStream.concat(
                                DoubleStream.of(own.low(), own.high()),
                                others.values().stream()
                                        .flatMapToDouble(
                                                other -> DoubleStream.of(other.quantile(0.1), other.quantile(0.9))))
                        .toArray());
        double[] xs = along(axis, 0, 1);
        double[] chosen = heights(quantity.posterior(), axis, xs);
        Map<String, double[]> curves = new LinkedHashMap<>();
        others.forEach((name, sample) -> curves.put(name, heights(sample, axis, xs)));
        Plot plot = densityPlot(
                axis,
                Math.max(
                        Vectors.max(chosen),
                        Math.min(
                                2 * Vectors.max(chosen),
                                curves.values().stream()
                                        .mapToDouble(Vectors::max)
                                        .max()
                                        .orElse(0))));
        List<String> all = alternatives.all();
        Function<String, String> colour =
                name -> Plot.COLOURS.get(Math.floorMod(all.indexOf(name), Plot.COLOURS.size()));
        curves.forEach((name, curve) -> plot.line(name, xs, curve, colour.apply(name), true));
        return Optional.of(new Page.Figure(
                "adjustments of " + margin.name(),
                plot.line(margin.adjustment() + " (used)", xs, chosen, colour.apply(margin.adjustment()), false)));
    }

    /** Derived quantities are left out, being functions of the others. */
    List<Page.Figure> pairs() {
        List<QuantityResult> margins = estimate.quantities();
        int[] free = Arrays.stream(Vectors.where(
                        margins.size(),
                        q -> margins.get(q).target().role() != Target.Role.DERIVED
                                && margins.get(q).marginal().sd() > 0))
                .limit(100)
                .toArray();
        double[][] values = Vectors.gather(Vectors.pick(estimate.joint().values(), free), drawn);
        return strongestPairs(values, PAIRS).stream()
                .map(pair -> {
                    QuantityResult a = margins.get(free[pair[0]]);
                    QuantityResult b = margins.get(free[pair[1]]);
                    return new Page.Figure(
                            a.target().name() + " against " + b.target().name(),
                            new Plot(axis(a, false), axis(b, false))
                                    .points("", values[pair[0]], values[pair[1]], Plot.BLUE, 2.8));
                })
                .toList();
    }

    private static List<int[]> strongestPairs(double[][] columns, int limit) {
        if (columns.length < 2) {
            return List.of();
        }
        double[][] standardised = Arrays.stream(columns)
                .map(column -> Vectors.shifted(
                        column, Vectors.mean(column), Vectors.sd(column) > 0 ? 1 / Vectors.sd(column) : 0))
                .toArray(double[][]::new);
        double[][] correlation = Arrays.stream(standardised)
                .map(a -> Arrays.stream(standardised)
                        .mapToDouble(b -> Vectors.dot(a, b))
                        .toArray())
                .toArray(double[][]::new);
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
        int[] fair = table.fairRows();
        int[] shown = Vectors.gather(fair, Vectors.spaced(fair.length, 3 * DOTS));
        double[][] all = Vectors.gather(columns, shown);
        int[] acceptedRows = estimate.joint().rows().length == 0
                ? new int[0]
                : Vectors.gather(estimate.joint().rows(), drawn);
        double[][] accepted = Vectors.gather(columns, acceptedRows);
        if (names.size() == 1) {
            Target target = table.targets().get(0);
            double[] values = Vectors.gather(target.values(), shown);
            return List.of(new Page.Figure(
                    "observation among the simulations",
                    new Plot(
                                    PlotAxis.robust(names.get(0), all[0], observed[0]),
                                    PlotAxis.robust(
                                            target.name(),
                                            values,
                                            estimate.quantities()
                                                    .get(0)
                                                    .marginal()
                                                    .quantile(0.5)))
                            .points("simulated", all[0], values, Plot.GREY, 2.4)
                            .points(
                                    accepted[0].length == 0 ? "" : "accepted",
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
                                    .points(
                                            accepted[0].length == 0 ? "" : "accepted",
                                            accepted[a],
                                            accepted[b],
                                            Plot.BLUE,
                                            2.4)
                                    .cross("observed", observed[a], observed[b], Plot.RED));
                })
                .toList();
    }

    Optional<Page.Figure> residuals(int q) {
        QuantityResult quantity = estimate.quantities().get(q);
        return quantity.marginal().sd() == 0
                ? Optional.empty()
                : quantity.explanation()
                        .residuals(DOTS)
                        .map(residuals -> new Page.Figure(
                                "residuals of " + quantity.target().name(),
                                new Plot(
                                                PlotAxis.around(residuals.xTitle(), false, residuals.xs()),
                                                PlotAxis.around(residuals.yTitle(), false, residuals.ys()))
                                        .points("", residuals.xs(), residuals.ys(), Plot.BLUE, 2.8)
                                        .horizontal("", 0)));
    }
}

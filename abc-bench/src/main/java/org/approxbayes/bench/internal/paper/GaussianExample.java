package org.approxbayes.bench.internal.paper;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.bench.internal.models.GaussianModel;
import org.approxbayes.bench.internal.study.Spread;
import org.approxbayes.bench.internal.study.Study;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.Plot;
import org.approxbayes.report.internal.figure.PlotAxis;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Observation;

/** Example 1 and Figure 1, for the Iris data and for a mean that suits the prior. */
final class GaussianExample {
    private static final double[] LEVELS = {0.025, 0.25, 0.5, 0.75, 0.975};
    private static final List<Observation> OBSERVATIONS =
            List.of(observation("Iris", 5.552), observation("mean 0.5", 0.5));
    private static final List<String> NAMES = List.of(
            "linear, s2",
            "linear, sqrt s2",
            "linear, log s2",
            "none, log s2",
            "quadratic, log s2",
            "linear, log s2, MAD");
    private static final List<Estimator> ESTIMATORS = List.of(
            Replicate.fixed("none", "linear"),
            Replicate.fixed("variance=sqrt", "linear"),
            Replicate.fixed("variance=log", "linear"),
            Replicate.fixed("variance=log", "none"),
            Replicate.fixed("variance=log", "quadratic"),
            Replicate.fixed("variance=log", "linear").scale("mad"));

    /** {@code quantiles} is {@code [estimator][level]}; {@code choices} holds, for SD then MAD, the transformation of s2 and the degree. */
    private record Run(double[][] quantiles, List<List<String>> choices, boolean warned) {}

    private GaussianExample() {}

    private static Observation observation(String label, double mean) {
        return Observation.of(label, List.of("mean", "variance"), new double[] {mean, 0.304});
    }

    static void run(StudyOptions conditions, Study study) {
        List<List<Run>> all = conditions.repeat("Example 1", conditions.replicates(100, 3), r -> {
            Replicate replicate = Replicate.of("gaussian", conditions, r);
            return OBSERVATIONS.stream()
                    .map(observed -> run(replicate, observed))
                    .toList();
        });
        for (int o = 0; o < OBSERVATIONS.size(); o++) {
            int index = o;
            describe(
                    study,
                    OBSERVATIONS.get(o),
                    all.stream().map(runs -> runs.get(index)).toList());
        }
    }

    private static Run run(Replicate replicate, Observation observed) {
        double[][] quantiles = ESTIMATORS.stream()
                .map(estimator -> Vectors.map(LEVELS, replicate.margin("sigma2", observed, estimator)::quantile))
                .toArray(double[][]::new);
        List<List<String>> choices = Stream.of("sd", "mad")
                .map(scale -> List.of(
                        requireNonNull(replicate
                                .margin("sigma2", observed, Estimator.auto().scale(scale))
                                .transformations()
                                .get("variance")),
                        replicate
                                .margin(
                                        "sigma2",
                                        observed,
                                        Replicate.fixed("variance=log", "auto").scale(scale))
                                .adjustment()))
                .toList();
        return new Run(
                quantiles,
                choices,
                replicate.warnings("sigma2", observed).stream()
                        .anyMatch(warning -> warning.code().equals("observed-outside-simulations")));
    }

    private static void describe(Study study, Observation observed, List<Run> runs) {
        String key = Names.fileName(observed.label()).toLowerCase(Locale.ROOT).replace('-', '_');
        double[] exact = Vectors.map(
                LEVELS,
                new GaussianModel().exactQuantiles("sigma2", observed.values()).orElseThrow());
        study.section("Example 1, Figure 1: the variance of a normal sample (" + observed.label() + ")");
        BiFunction<Integer, Integer, Spread> spread =
                (estimator, level) -> Spread.of(runs, run -> run.quantiles()[estimator][level]);
        ReportTable grid =
                new ReportTable("estimator", "2.5%", "sd", "25%", "sd", "50%", "sd", "75%", "sd", "97.5%", "sd");
        grid.addAll(Stream.concat(
                        Stream.of("exact"), Arrays.stream(exact).boxed().flatMap(value -> Stream.of(value, Double.NaN)))
                .toList());
        for (int e = 0; e < NAMES.size(); e++) {
            int estimator = e;
            grid.addAll(Stream.concat(
                            Stream.of(NAMES.get(e)),
                            IntStream.range(0, LEVELS.length)
                                    .mapToObj(level -> spread.apply(estimator, level))
                                    .flatMap(s -> Stream.of(s.median(), s.sd())))
                    .toList());
        }
        study.table("figure1_" + key, grid);
        double miss = spread.apply(2, 2).median() / exact[2] - 1;
        study.say("With log s2 and linear adjustment the median is off the exact one by " + Numbers.percent(miss)
                + (Math.abs(miss) < 0.1
                        ? ", so the estimate is good, as the paper says."
                        : ", so the paper's claim of a good estimate does NOT reproduce: the regression extrapolates.")
                + " The warning observed-outside-simulations was given in "
                + runs.stream().filter(Run::warned).count() + " of " + runs.size() + " runs.");
        study.say("Figure 1A compares transformations, and 1B degrees. Boxes hold half of the runs, and whiskers 95%.");
        study.figures(List.of(
                boxes("figure 1A, " + observed.label(), spread, exact, 0, 1, 2),
                boxes("figure 1B, " + observed.label(), spread, exact, 3, 2, 4)));
        ReportTable counts = new ReportTable(
                "share of runs", "WSSR picks log s2", "CV picks none", "CV picks linear", "CV picks quadratic");
        if (observed.equals(OBSERVATIONS.get(0))) {
            counts.add("paper", 1.0, 0.0, 0.74, 0.26);
        }
        for (int s = 0; s < 2; s++) {
            int scale = s;
            ToDoubleFunction<String> share =
                    choice -> Spread.of(runs, run -> run.choices().get(scale).contains(choice) ? 1 : 0)
                            .mean();
            counts.addAll(Stream.concat(
                            Stream.of(s == 0 ? "ours, SD scale" : "ours, MAD scale"),
                            Stream.of("log", "none", "linear", "quadratic").map(share::applyAsDouble))
                    .toList());
        }
        study.table("choices_" + key, counts);
    }

    private static Page.Figure boxes(
            String name, BiFunction<Integer, Integer, Spread> spread, double[] exact, int... estimators) {
        DoubleStream ends = Arrays.stream(estimators)
                .boxed()
                .flatMapToDouble(e -> DoubleStream.of(
                        Vectors.min(spread.apply(e, 0).values()),
                        Math.min(
                                Vectors.max(spread.apply(e, LEVELS.length - 1).values()),
                                8 * spread.apply(e, LEVELS.length - 1).median())));
        Plot plot = Plot.categorical(
                "posterior quantile",
                List.of("2.5%", "25%", "50%", "75%", "97.5%"),
                PlotAxis.around(
                        "sigma2",
                        true,
                        DoubleStream.concat(ends, Arrays.stream(exact)).toArray()));
        for (int level = 0; level < LEVELS.length; level++) {
            for (int i = 0; i < estimators.length; i++) {
                plot.boxplot(
                        NAMES.get(estimators[i]),
                        level + 0.26 * (i - 1),
                        0.2,
                        spread.apply(estimators[i], level).values(),
                        Plot.COLOURS.get(estimators[i]));
            }
            plot.line(
                    "exact", new double[] {level - 0.45, level + 0.45}, Vectors.filled(2, exact[level]), "#000", false);
        }
        return new Page.Figure(name, plot);
    }
}

package org.approxbayes.bench.internal.theorem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.bench.internal.study.Spread;
import org.approxbayes.bench.internal.study.Study;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.estimation.RunEstimator;
import org.approxbayes.estimators.internal.inference.Constraint;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.numerics.density.KernelDensity;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.Plot;
import org.approxbayes.report.internal.figure.PlotAxis;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Dataset;

/** Bias and variance of the product's own estimators at fixed bandwidths, beside what the theorems predict. */
public final class TheoremStudy {
    private static final List<String> DEGREES = List.of("none", "linear", "quadratic");
    private static final double[][] IDENTITY = {{1, 0}, {0, 1}};
    private static final double[] SLOPES = {1, -0.5};
    private static final double[] EVEN = {0, 0};
    private static final List<ClosedForm> MODELS = List.of(
            new ClosedForm("linear", SLOPES, 0, EVEN, IDENTITY),
            new ClosedForm("curved", SLOPES, 1.5, EVEN, IDENTITY),
            new ClosedForm("heteroscedastic", SLOPES, 0, new double[] {0.7, -0.9}, IDENTITY),
            new ClosedForm(
                    "non-diagonal B", SLOPES, 1.5, new double[] {0.5, -0.3}, new double[][] {{1, 0.5}, {-0.2, 0.8}}));
    private static final int ROWS = 20_000;
    /** The paper's b and b': wide enough that the bias stands out from the noise of the replicates. */
    private static final double B = 0.5;

    private static final double B_PRIME = 0.12;
    /** The share of the predicted b^2 term that is allowed for the terms of order b^4. */
    private static final double REMAINDER = 0.15;

    private final StudyOptions conditions;
    private final Study study;

    private TheoremStudy(StudyOptions conditions) {
        this.conditions = conditions;
        this.study = new Study("The theorems of Blum (2010), by simulation", conditions);
    }

    public static Study run(StudyOptions conditions) {
        TheoremStudy theorem = new TheoremStudy(conditions);
        theorem.biasAndVariance();
        theorem.rate();
        theorem.standardErrors();
        return theorem.study;
    }

    private RunEstimator method(ClosedForm model, String degree, double radius) {
        return conditions.configured(Estimator.auto()
                .transform("none")
                .adjust(degree)
                .bandwidth(model.shape())
                .with("radius", Double.toString(radius)));
    }

    private static double estimate(ClosedForm model, Dataset data, RunEstimator method, double bandwidth) {
        return new KernelDensity(
                        method.fit(data, Constraint.NONE)
                                .margins(model.observation())
                                .get(0)
                                .smoothed()
                                .sample(),
                        bandwidth)
                .at(model.theta());
    }

    private void biasAndVariance() {
        int replicates = conditions.replicates(2000, 60);
        ReportTable grid = new ReportTable(
                "model",
                "adjustment",
                "C1 b'^2",
                "C2 b^2",
                "predicted bias",
                "measured bias",
                "s.e.",
                "agrees",
                "predicted variance",
                "with next term",
                "measured variance");
        List<Page.Figure> figures = new ArrayList<>();
        String lemma = "";
        for (ClosedForm model : MODELS) {
            List<RunEstimator> methods =
                    DEGREES.stream().map(degree -> method(model, degree, B)).toList();
            List<double[]> runs = conditions.repeat("Bias and variance, " + model.name(), replicates, r -> {
                Dataset data = model.simulate(ROWS, new RandomStream(conditions.seedOf(r), MODELS.indexOf(model)));
                return methods.stream()
                        .mapToDouble(method -> estimate(model, data, method, B_PRIME) - model.density())
                        .toArray();
            });
            List<Spread> biases = Arrays.stream(Vectors.transpose(runs.toArray(double[][]::new)))
                    .map(Spread::new)
                    .toList();
            double first = model.c1() * B_PRIME * B_PRIME;
            double[] predicted = IntStream.range(0, 3)
                    .mapToDouble(degree -> first + model.c2(degree) * B * B)
                    .toArray();
            double variance = model.c3() / (ROWS * B * B * B_PRIME);
            for (int degree = 0; degree < 3; degree++) {
                Spread bias = biases.get(degree);
                boolean agrees = Math.abs(bias.mean() - predicted[degree])
                        <= 3 * bias.error() + REMAINDER * Math.abs(predicted[degree] - first);
                grid.add(
                        model.name(),
                        DEGREES.get(degree),
                        first,
                        predicted[degree] - first,
                        predicted[degree],
                        bias.mean(),
                        bias.error(),
                        agrees ? "yes" : "NO",
                        variance,
                        variance - model.nextVarianceTerm() / (ROWS * B * B),
                        bias.sd() * bias.sd());
            }
            figures.add(biasFigure(model, predicted, biases));
            if (model.name().equals("curved")) {
                lemma =
                        "The appendix's lemma for linear adjustment lacks a factor p(s_obs) in its last term. As printed, it would give the curved model a bias of "
                                + Numbers.show(first + model.c2ByTheLemma() * B * B, 3) + ". The theorem gives "
                                + Numbers.show(predicted[1], 3) + ", and the simulation "
                                + Numbers.show(biases.get(1).mean(), 3) + ".";
            }
        }
        study.section("Theorems 1 and 2: bias and variance of the density at one point");
        study.say("Two statistics, n = 20,000, b = 0.5, b' = 0.12, " + replicates
                + " replicates. A bias agrees if it is within three standard errors of the prediction, plus 15% of the b^2 term for the terms of order b^4. "
                + "The next term of the variance, -R(K) g^2 / (n |B| p), vanishes beside the first only as b' does.");
        study.table("bias_and_variance", grid);
        study.say(lemma);
        study.figures(figures);
    }

    private static Page.Figure biasFigure(ClosedForm model, double[] predicted, List<Spread> biases) {
        Plot plot = Plot.categorical(
                        "adjustment, " + model.name() + " model",
                        DEGREES,
                        PlotAxis.around(
                                "bias",
                                false,
                                DoubleStream.concat(
                                                Arrays.stream(predicted),
                                                biases.stream()
                                                        .flatMapToDouble(b -> DoubleStream.of(
                                                                0, b.mean() - 2 * b.error(), b.mean() + 2 * b.error())))
                                        .toArray()))
                .horizontal("", 0);
        for (int degree = 0; degree < predicted.length; degree++) {
            Spread bias = biases.get(degree);
            plot.box("predicted", degree - 0.25, degree + 0.25, 0, predicted[degree], Plot.GREY)
                    .interval("measured, 2 s.e.", degree, bias.mean(), 2 * bias.error(), Plot.BLUE);
        }
        return new Page.Figure("bias in the " + model.name() + " model", plot);
    }

    private void rate() {
        int replicates = conditions.replicates(300, 20);
        double[] sizes = conditions.quick ? new double[] {2000, 8000} : new double[] {2000, 8000, 32_000, 128_000};
        ReportTable grid = new ReportTable("statistics", "adjustment", "measured slope", "s.e.", "-4 / (d + 5)");
        List<Page.Figure> figures = new ArrayList<>();
        for (ClosedForm model : List.of(
                new ClosedForm("", new double[] {1}, 1.5, new double[] {0.5}, new double[][] {{1}}), MODELS.get(3))) {
            double power = -1.0 / (model.dimension() + 5);
            List<List<Spread>> errors = Arrays.stream(sizes)
                    .mapToObj(n -> {
                        List<RunEstimator> methods = DEGREES.stream()
                                .map(degree -> method(model, degree, 1.8 * Math.pow(n, power)))
                                .toList();
                        List<double[]> runs = conditions.repeat(
                                "Rate, d = " + model.dimension() + ", n = " + (int) n, replicates, r -> {
                                    Dataset data = model.simulate(
                                            (int) n,
                                            new RandomStream(conditions.seedOf(r), (long) n + model.dimension()));
                                    return methods.stream()
                                            .mapToDouble(method -> Math.pow(
                                                    estimate(model, data, method, 1.2 * Math.pow(n, power))
                                                            - model.density(),
                                                    2))
                                            .toArray();
                                });
                        return Arrays.stream(Vectors.transpose(runs.toArray(double[][]::new)))
                                .map(Spread::new)
                                .toList();
                    })
                    .toList();
            double[] reference =
                    Vectors.map(sizes, n -> errors.get(0).get(1).mean() * Math.pow(n / sizes[0], 4 * power));
            Plot plot = new Plot(
                    PlotAxis.around("simulations, d = " + model.dimension(), true, sizes),
                    PlotAxis.around(
                            "MSE",
                            true,
                            DoubleStream.concat(
                                            Arrays.stream(reference),
                                            errors.stream()
                                                    .flatMap(List::stream)
                                                    .mapToDouble(Spread::mean))
                                    .toArray()));
            double[] logs = Vectors.map(sizes, Math::log);
            double[] centred = Vectors.shifted(logs, Vectors.mean(logs), 1);
            double[] contrast = Vectors.shifted(centred, 0, 1 / Vectors.dot(centred, centred));
            for (int j = 0; j < 3; j++) {
                int degree = j;
                double[] mse = errors.stream()
                        .mapToDouble(each -> each.get(degree).mean())
                        .toArray();
                double[] noise = Vectors.times(
                        contrast,
                        errors.stream()
                                .mapToDouble(each -> each.get(degree).error()
                                        / each.get(degree).mean())
                                .toArray());
                grid.add(
                        model.dimension(),
                        DEGREES.get(j),
                        Vectors.dot(contrast, Vectors.map(mse, Math::log)),
                        Math.sqrt(Vectors.dot(noise, noise)),
                        4 * power);
                plot.line(DEGREES.get(j), sizes, mse, Plot.COLOURS.get(j), false)
                        .points("", sizes, mse, Plot.COLOURS.get(j), 5);
            }
            figures.add(new Page.Figure(
                    "error against n for d = " + model.dimension(),
                    plot.line("n^(-4/" + (model.dimension() + 5) + ")", sizes, reference, "#333", true)));
        }
        study.section("The rate of convergence");
        study.say(
                "Both bandwidths shrink as n^(-1/(d+5)). The slope is that of the log mean squared error against log n, over "
                        + replicates + " replicates at each n.");
        study.table("rate", grid);
        study.figures(figures);
    }

    private void standardErrors() {
        int replicates = conditions.replicates(1000, 60);
        ClosedForm model = MODELS.get(1);
        ReportTable grid = new ReportTable("adjustment", "figure", "reported", "actual", "ratio");
        for (String degree : DEGREES) {
            RunEstimator method = method(model, degree, 0.3);
            List<double[]> runs = conditions.repeat("Standard errors, " + degree, replicates, r -> {
                Margin m = method.fit(model.simulate(ROWS, new RandomStream(conditions.seedOf(r), -1)), Constraint.NONE)
                        .margins(model.observation())
                        .get(0);
                return new double[] {
                    m.quantile(0.025),
                    m.quantileError(0.025),
                    m.quantile(0.5),
                    m.quantileError(0.5),
                    m.quantile(0.975),
                    m.quantileError(0.975),
                    m.density(model.theta()),
                    m.densityError(model.theta()),
                    m.derivation().evidence().localSize()
                };
            });
            double[][] columns = Vectors.transpose(runs.toArray(double[][]::new));
            List<String> names = List.of(
                    "s.e. of the 2.5% quantile",
                    "s.e. of the median", "s.e. of the 97.5% quantile", "s.e. of the density", "effective local size");
            for (int i = 0; i < names.size(); i++) {
                boolean size = i == names.size() - 1;
                double reported = new Spread(columns[size ? 2 * i : 2 * i + 1]).mean();
                double actual = size
                        ? ROWS * 0.3 * 0.3 * model.determinant() * model.design()
                        : new Spread(columns[2 * i]).sd();
                grid.add(degree, names.get(i), reported, actual, reported / actual);
            }
        }
        study.section("The Monte Carlo errors that every result reports");
        study.say(
                "The curved model with about 700 accepted rows, " + replicates
                        + " times. An actual standard error is the SD over the runs, and the actual local size is n |B| p(s_obs).");
        study.table("standard_errors", grid);
    }
}

package org.approxbayes.bench.internal.compare;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.InputException;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.bench.internal.study.NamedEstimator;
import org.approxbayes.bench.internal.study.Spread;
import org.approxbayes.bench.internal.study.Study;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.command.Choose;
import org.approxbayes.core.internal.command.UnusedBindings;
import org.approxbayes.core.internal.estimation.RunEstimator;
import org.approxbayes.core.internal.input.Input;
import org.approxbayes.core.internal.input.TableSource;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.internal.request.RunFile;
import org.approxbayes.core.internal.wiring.Run;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.choice.ModelComparison;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.Plot;
import org.approxbayes.report.internal.figure.PlotAxis;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.table.Table;

/** Runs estimators on the same tables and the same held-out rows, so that their differences can be paired. */
public final class Comparison {
    private static final List<NamedEstimator> USUAL = List.of(
            named("paper", Estimator.paper()),
            named(
                    "rejection",
                    Estimator.paper().transform("none").adjust("none").kernel("uniform")),
            named("linear", Estimator.paper().transform("none").adjust("linear")),
            named("auto", Estimator.auto()));

    private final StudyOptions conditions;
    private final int replicates;
    private final ReportTable marks = new ReportTable(
            "model",
            "quantity",
            "estimator",
            "rmse",
            "crps",
            "crps difference",
            "difference s.e.",
            "95% coverage",
            "coverage s.e.",
            "95% width",
            "distance",
            "distance difference",
            "distance s.e.",
            "distance at observation",
            "seconds");
    private final ReportTable classifiers =
            new ReportTable("models", "method", "error rate", "difference", "difference s.e.", "seconds");
    private final List<Page.Figure> figures = new ArrayList<>();

    private Comparison(StudyOptions conditions) {
        this.conditions = conditions;
        this.replicates = conditions.replicates(20, 3);
    }

    private static NamedEstimator named(String name, Estimator estimator) {
        return new NamedEstimator(name, estimator, List.of(), List.of());
    }

    public static Study run(StudyOptions conditions, List<String> subjects) {
        Study study = new Study("Estimators compared", conditions);
        Comparison comparison = new Comparison(conditions);
        List<RunFile> files = (subjects.isEmpty() ? List.of("gaussian", "coalescent") : subjects)
                .stream().map(comparison::read).toList();
        List<Path> places = files.stream()
                .flatMap(file -> file.request().get(RunOptions.PLUGINS).stream())
                .distinct()
                .toList();
        List<NamedEstimator> estimators = new ArrayList<>(conditions.estimators);
        files.forEach(file -> file.estimators()
                .forEach((name, variant) -> estimators.add(new NamedEstimator(
                        name, file.request().estimator().with(variant.estimator()), variant.modules(), List.of()))));
        if (estimators.stream().map(NamedEstimator::name).distinct().count() < estimators.size()) {
            throw new InputException("two estimators have the same name. Rename one.");
        }
        if (estimators.isEmpty()) {
            estimators.addAll(USUAL);
            Catalog.at(places).entries().stream()
                    .filter(entry -> entry.point() == PosteriorEstimator.class && entry.plugin() != null)
                    .forEach(entry ->
                            estimators.add(named(entry.name(), Estimator.auto().recipe(entry.name()))));
        }
        for (RunFile file : files) {
            Request request = comparison.sized(file.request());
            if (request.comparesModels()) {
                comparison.models(request);
            } else {
                comparison.parameters(request, estimators, places, study);
            }
        }
        comparison.describe(study);
        return study;
    }

    private RunFile read(String subject) {
        Request base = Request.EMPTY.with(RunOptions.PLUGINS, List.copyOf(conditions.plugins));
        return RunFile.isNamed(subject)
                ? RunFile.read(Disk.path(subject), base)
                : new RunFile(base.with(ModelSpec.named(subject)), Map.of());
    }

    /** Held-out rows are test cases only if they come from the prior, so any other sampler is set aside. */
    private Request sized(Request request) {
        int rows = request.get(RunOptions.SIMULATIONS);
        return request.with(request.options()
                        .without(RunOptions.OUT)
                        .without(RunOptions.SAMPLER)
                        .without(RunOptions.GUIDE))
                .with(RunOptions.SIMULATIONS, conditions.size(conditions.simulations, rows, Math.min(rows, 2000)))
                .with(RunOptions.THREADS, conditions.threads);
    }

    private void parameters(Request request, List<NamedEstimator> estimators, List<Path> plugins, Study study) {
        List<Run> runs = estimators.stream()
                .map(named -> named.wire(conditions.seed, plugins, conditions.threads))
                .toList();
        List<RunEstimator> methods =
                runs.stream().map(run -> run.get(RunEstimator.class)).toList();
        int cases = conditions.size(conditions.cases, 50, 6);
        Request enlarged = request.with(RunOptions.SIMULATIONS, request.get(RunOptions.SIMULATIONS) + cases);
        List<List<EstimatorScores>> rounds = new ArrayList<>();
        Input source = null;
        for (int r = 0; r < replicates; r++) {
            long seed = conditions.seedOf(r);
            if (source == null || request.simulates()) {
                source = Run.with(
                        enlarged.with(RunOptions.SEED, seed),
                        TableSource.class,
                        tables -> tables.oneModel(TableSource.Reduction.sampleFor("The bench")));
            }
            if (r == 0) {
                conditions.listener.notice(source.subject() + ": " + replicates + " replicates");
            }
            Table table = source.data().table();
            if (table.weights() != null || table.rows() < 2 * cases) {
                throw new InputException(source.subject()
                        + ": a comparison needs a table from the prior with at least twice as many rows as --cases.");
            }
            int[] held = Vectors.smallest(
                    IntStream.range(0, table.rows())
                            .mapToDouble(row -> table.uniform(row, seed))
                            .toArray(),
                    cases);
            Arrays.sort(held);
            Table training = table.subset(Vectors.where(table.rows(), row -> Arrays.binarySearch(held, row) < 0));
            Input current = source;
            rounds.add(IntStream.range(0, methods.size())
                    .mapToObj(e -> UserValue.at(
                            "estimator \"" + estimators.get(e).name() + "\" on " + current.subject(),
                            () -> EstimatorScores.play(current, training, held, methods.get(e))))
                    .toList());
            conditions.listener.simulated(r + 1, replicates);
        }
        for (int e = 0; e < runs.size(); e++) {
            for (Warning warning : runs.get(e).get(UnusedBindings.class).warnings(Set.of())) {
                study.warn(new Warning(
                        warning.code(), "Estimator \"" + estimators.get(e).name() + "\": " + warning.message()));
            }
        }
        List<String> quantities = requireNonNull(source).data().table().targetNames();
        for (int q = 0; q < quantities.size(); q++) {
            tabulate(source.subject(), quantities.get(q), q, estimators, rounds);
        }
    }

    /** Cases that share a table are not independent, so every standard error is taken between tables. */
    private void tabulate(
            String subject,
            String quantity,
            int q,
            List<NamedEstimator> estimators,
            List<List<EstimatorScores>> rounds) {
        List<Spread> gaps = new ArrayList<>();
        for (int i = 0; i < estimators.size(); i++) {
            int e = i;
            Function<ToDoubleFunction<PosteriorScores>, Spread> own =
                    figure -> Spread.of(rounds, round -> round.get(e).mean(q, figure));
            Function<ToDoubleFunction<PosteriorScores>, Spread> paired = figure -> Spread.of(
                    rounds, round -> round.get(e).mean(q, figure) - round.get(0).mean(q, figure));
            Spread gap = paired.apply(PosteriorScores::crps);
            gaps.add(gap);
            marks.add(
                    subject,
                    quantity,
                    estimators.get(e).name(),
                    Math.sqrt(own.apply(PosteriorScores::squaredError).mean()),
                    own.apply(PosteriorScores::crps).mean(),
                    gap.mean(),
                    gap.error(),
                    own.apply(PosteriorScores::covered).mean(),
                    own.apply(PosteriorScores::covered).error(),
                    own.apply(PosteriorScores::width).mean(),
                    own.apply(PosteriorScores::distance).mean(),
                    paired.apply(PosteriorScores::distance).mean(),
                    paired.apply(PosteriorScores::distance).error(),
                    Spread.of(rounds, round -> round.get(e).atObservation()[q]).mean(),
                    Spread.of(rounds, round -> round.get(e).seconds()).median());
        }
        double percent = 100
                / Spread.of(rounds, round -> round.get(0).mean(q, PosteriorScores::crps))
                        .mean();
        Plot plot = Plot.categorical(
                        subject + ": " + quantity,
                        estimators.stream().map(NamedEstimator::name).toList(),
                        PlotAxis.around(
                                "CRPS, % above the first",
                                false,
                                gaps.stream()
                                        .flatMapToDouble(gap -> DoubleStream.of(
                                                percent * (gap.mean() - 2 * gap.error()),
                                                percent * (gap.mean() + 2 * gap.error())))
                                        .toArray()))
                .horizontal("", 0);
        IntStream.range(0, gaps.size())
                .forEach(e -> plot.interval(
                        "paired difference, 2 s.e.",
                        e,
                        percent * gaps.get(e).mean(),
                        2 * percent * gaps.get(e).error(),
                        Plot.BLUE));
        figures.add(new Page.Figure(subject + " " + quantity, plot));
    }

    /** A run file of several models compares the installed classifiers. */
    private void models(Request request) {
        List<Classifier> methods = Catalog.at(request.get(RunOptions.PLUGINS)).all(Classifier.class);
        List<double[][]> rounds = new ArrayList<>();
        String subject = "";
        for (int r = 0; r < replicates; r++) {
            long seed = conditions.seedOf(r);
            try (Run run = new Run(request.with(RunOptions.SEED, seed))) {
                Choose choose = run.get(Choose.class);
                Input source = run.get(TableSource.class).allModels(TableSource.Reduction.sampleFor("The bench"));
                subject = source.subject();
                Table all = source.data().table().withTargets(List.of());
                // A stored table is the same in every replicate, so each takes its own half.
                Table table = request.simulates()
                        ? all
                        : all.subset(Vectors.where(all.rows(), row -> all.uniform(row, seed) < 0.5));
                rounds.add(methods.stream()
                        .map(classifier -> {
                            long start = System.nanoTime();
                            return new double[] {
                                ModelComparison.errorRate(
                                        choose.models(source.data().with(table, table)),
                                        classifier,
                                        conditions.size(conditions.cases, 300, 30)),
                                (System.nanoTime() - start) / 1e9
                            };
                        })
                        .toArray(double[][]::new));
            }
            conditions.listener.simulated(r + 1, replicates);
        }
        for (int i = 0; i < methods.size(); i++) {
            int m = i;
            Spread gap = Spread.of(rounds, round -> round[m][0] - round[0][0]);
            classifiers.add(
                    subject,
                    methods.get(m).name(),
                    Spread.of(rounds, round -> round[m][0]).mean(),
                    gap.mean(),
                    gap.error(),
                    Spread.of(rounds, round -> round[m][1]).median());
        }
    }

    private void describe(Study study) {
        if (!marks.rows().isEmpty()) {
            study.section("Parameters");
            study.say(
                    "Each of " + replicates
                            + " tables, and the rows held out of it, serve every estimator. The RMSE of the median, the CRPS and the width are on the log scale for a positive quantity and the logit scale for a bounded one; lower is better. "
                            + "Distance is the Wasserstein distance to the exact posterior, in its SDs. Differences are from the first estimator, paired by table. Seconds are for one posterior on one thread.");
            study.table("comparison", marks);
            study.figures(figures);
        }
        if (!classifiers.rows().isEmpty()) {
            study.section("Model choice");
            study.say("The chance of choosing the wrong model, on held-out rows of " + replicates
                    + " shared tables. Differences are from the first method, paired by table.");
            study.table("model_choice", classifiers);
        }
    }
}

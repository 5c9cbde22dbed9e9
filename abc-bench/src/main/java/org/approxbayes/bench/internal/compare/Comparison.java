package org.approxbayes.bench.internal.compare;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.InputException;
import org.approxbayes.bench.internal.study.NamedEstimator;
import org.approxbayes.bench.internal.study.Spread;
import org.approxbayes.bench.internal.study.Study;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.choice.Chooser;
import org.approxbayes.core.internal.figure.Page;
import org.approxbayes.core.internal.figure.Plot;
import org.approxbayes.core.internal.figure.PlotAxis;
import org.approxbayes.core.internal.figure.ReportTable;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.run.Choosing;
import org.approxbayes.core.internal.run.Engine;
import org.approxbayes.core.internal.run.Request;
import org.approxbayes.core.internal.run.RunFile;
import org.approxbayes.core.internal.run.Source;
import org.approxbayes.core.internal.selection.Method;
import org.approxbayes.core.internal.simulation.ModelSpec;
import org.approxbayes.core.internal.simulation.UserValue;
import org.approxbayes.core.internal.support.Disk;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.table.Table;

/** Runs estimators on the same tables and the same held-out rows, so that their differences can be paired. */
public final class Comparison {
    private static final List<NamedEstimator> USUAL = List.of(
            contender("paper", Estimator.paper()),
            contender(
                    "rejection",
                    Estimator.paper().transform("none").adjust("none").kernel("uniform")),
            contender("linear", Estimator.paper().transform("none").adjust("linear")),
            contender("auto", Estimator.auto()));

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

    private static NamedEstimator contender(String name, Estimator estimator) {
        return new NamedEstimator(name, estimator, List.of(), List.of());
    }

    public static Study run(StudyOptions conditions, List<String> subjects) {
        Study study = new Study("Estimators compared", conditions);
        Comparison comparison = new Comparison(conditions);
        List<Request> requests = (subjects.isEmpty() ? List.of("gaussian", "coalescent") : subjects)
                .stream().map(comparison::request).toList();
        List<NamedEstimator> estimators = new ArrayList<>(conditions.estimators);
        requests.forEach(request -> request.estimators.forEach((name, entry) -> estimators.add(
                new NamedEstimator(name, request.estimator.with(entry.getKey()), entry.getValue(), List.of()))));
        if (estimators.stream().map(NamedEstimator::name).distinct().count() < estimators.size()) {
            throw new InputException("two estimators have the same name. Rename one.");
        }
        List<Path> places = requests.stream()
                .flatMap(request -> request.plugins.stream())
                .distinct()
                .toList();
        for (Request request : requests) {
            if (request.candidates.isEmpty() && request.modelColumn == null) {
                comparison.parameters(request, estimators.isEmpty() ? USUAL : estimators, Engine.catalog(places));
            } else {
                comparison.models(request);
            }
        }
        comparison.describe(study);
        return study;
    }

    private Request request(String subject) {
        Request request = new Request();
        request.plugins.addAll(conditions.plugins);
        if (subject.toLowerCase(Locale.ROOT).endsWith(".toml")) {
            RunFile.read(Disk.path(subject), request);
        } else {
            request.model = new ModelSpec(new UserValue(subject, ""));
        }
        request.simulations =
                conditions.size(conditions.simulations, request.simulations, Math.min(request.simulations, 2000));
        request.threads = conditions.threads;
        request.out = null;
        // Held-out rows are test cases only if they come from the prior.
        request.sampler = new UserValue("prior", "");
        return request;
    }

    private void parameters(Request request, List<NamedEstimator> estimators, Catalog catalog) {
        List<Method> methods = estimators.stream()
                .map(contender -> contender.bind(conditions, catalog, conditions.threads))
                .toList();
        int cases = conditions.size(conditions.cases, 50, 6);
        request.simulations += cases;
        List<List<EstimatorScores>> rounds = new ArrayList<>();
        Source source = null;
        for (int r = 0; r < replicates; r++) {
            request.seed = conditions.seedOf(r);
            if (source == null || request.simulates()) {
                try (Engine engine = new Engine(request)) {
                    source = engine.source();
                }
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
                            .mapToDouble(row -> table.uniform(row, request.seed))
                            .toArray(),
                    cases);
            Arrays.sort(held);
            Table training = table.subset(Vectors.where(table.rows(), row -> Arrays.binarySearch(held, row) < 0));
            Source current = source;
            rounds.add(IntStream.range(0, methods.size())
                    .mapToObj(e -> new UserValue(
                                    "", "estimator \"" + estimators.get(e).name() + "\" on " + current.subject())
                            .use(unused -> EstimatorScores.play(current, training, held, methods.get(e))))
                    .toList());
            conditions.listener.simulated(r + 1, replicates);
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
        List<Classifier> methods = Engine.catalog(request.plugins).all(Classifier.class);
        List<double[][]> rounds = new ArrayList<>();
        String subject = "";
        for (int r = 0; r < replicates; r++) {
            request.seed = conditions.seedOf(r);
            try (Engine engine = new Engine(request)) {
                Source source = Choosing.source(engine);
                subject = source.subject();
                Table all = source.data().table().withTargets(List.of());
                // A stored table is the same in every replicate, so each takes its own half.
                Table table = request.simulates()
                        ? all
                        : all.subset(Vectors.where(all.rows(), row -> all.uniform(row, request.seed) < 0.5));
                rounds.add(methods.stream()
                        .map(classifier -> {
                            long start = System.nanoTime();
                            Chooser chooser = new Chooser(table, request.modelWeights, classifier, engine.method());
                            return new double[] {
                                chooser.errorRate(chooser.confusion(conditions.size(conditions.cases, 300, 30))),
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

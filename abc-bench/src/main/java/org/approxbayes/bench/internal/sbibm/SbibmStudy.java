package org.approxbayes.bench.internal.sbibm;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.bench.internal.study.Scratch;
import org.approxbayes.bench.internal.study.Spread;
import org.approxbayes.bench.internal.study.Study;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.estimators.internal.inference.Margin;
import org.approxbayes.estimators.internal.method.local.LocalDerivation;
import org.approxbayes.report.internal.figure.Page;
import org.approxbayes.report.internal.figure.Plot;
import org.approxbayes.report.internal.figure.PlotAxis;
import org.approxbayes.report.internal.figure.ReportTable;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.tables.internal.text.CsvWriter;

/** One configuration on every task, timed and scored against reference draws. */
public final class SbibmStudy {
    private static final int BUDGET = 10_000;
    /** Published C2ST at 10,000 simulations (Lueckmann and others 2021): the best ABC variant, neural posterior estimation, and the best neural method. */
    private static final Map<String, List<Double>> PUBLISHED = Map.of(
            "gaussian_linear",
            List.of(0.575, 0.552, 0.536),
            "gaussian_linear_uniform",
            List.of(0.574, 0.553, 0.527),
            "gaussian_mixture",
            List.of(0.722, 0.615, 0.551),
            "two_moons",
            List.of(0.707, 0.606, 0.554),
            "slcp",
            List.of(0.930, 0.901, 0.713),
            "sir",
            List.of(0.604, 0.680, 0.561),
            "bernoulli_glm",
            List.of(0.807, 0.678, 0.553),
            "bernoulli_glm_raw",
            List.of(0.917, 0.765, 0.658));

    private static final List<Double> UNPUBLISHED = Collections.nCopies(3, Double.NaN);

    private record Done(Case of, double[][] reference, double[][] draws, double seconds, Posterior posterior) {}

    private SbibmStudy() {}

    public static Study run(
            StudyOptions conditions, Path folder, List<String> tasks, List<Integer> observations, List<String> scorer) {
        Study study = new Study("The sbibm benchmark", conditions);
        List<Case> cases = Case.all(
                conditions,
                folder,
                tasks,
                observations.isEmpty() ? (conditions.quick ? List.of(1) : List.of(1, 2, 3, 4, 5)) : observations);
        int budget = conditions.size(conditions.simulations, BUDGET, 1000);
        // Runs come first and one at a time, so that scoring does not disturb their times.
        List<Done> runs =
                cases.stream().map(each -> infer(conditions, each, budget)).toList();
        List<Double> scores = conditions.repeat("Scoring", runs.size(), i -> score(conditions, runs.get(i), scorer));
        ReportTable each =
                new ReportTable("task", "observation", "c2st", "seconds", "effective rows", "adjustment", "warnings");
        for (int i = 0; i < runs.size(); i++) {
            Done run = runs.get(i);
            Margin first = (Margin)
                    run.posterior().marginal(run.posterior().quantities().get(0));
            each.add(
                    run.of().task().task(),
                    run.of().number(),
                    scores.get(i),
                    run.seconds(),
                    Math.round(Vectors.effectiveSize(run.posterior().weights())),
                    first.derivation().method()
                            + (first.derivation() instanceof LocalDerivation local
                                    ? "; "
                                            + local.decision()
                                                    .specification()
                                                    .space()
                                                    .summaries()
                                    : ""),
                    Names.list(run.posterior().warnings().stream()
                            .map(Warning::code)
                            .toList()));
        }
        ReportTable means = new ReportTable(
                "task", "c2st", "s.e.", "seconds", "best published ABC", "published NPE", "best published neural");
        for (String task : cases.stream().map(c -> c.task().task()).distinct().toList()) {
            List<Integer> own = IntStream.range(0, runs.size())
                    .filter(i -> cases.get(i).task().task().equals(task))
                    .boxed()
                    .toList();
            List<Double> published = budget == BUDGET ? PUBLISHED.getOrDefault(task, UNPUBLISHED) : UNPUBLISHED;
            means.add(
                    task,
                    Spread.of(own, scores::get).mean(),
                    Spread.of(own, scores::get).error(),
                    Spread.of(own, i -> runs.get(i).seconds()).mean(),
                    published.get(0),
                    published.get(1),
                    published.get(2));
        }
        IntToDoubleFunction overall = column ->
                Spread.of(means.rows(), row -> (Double) row.get(column)).mean();
        means.add(
                "mean",
                overall.applyAsDouble(1),
                Double.NaN,
                overall.applyAsDouble(3),
                overall.applyAsDouble(4),
                overall.applyAsDouble(5),
                overall.applyAsDouble(6));
        study.say(Numbers.grouped(budget) + " simulations with the sampler \"" + conditions.sampler
                + "\" and every other choice on auto. A C2ST of 0.5 means that a classifier cannot tell our draws from the reference's. "
                + "Seconds cover simulation, inference and the draws, on " + conditions.threads + " threads. Scored by "
                + (scorer.isEmpty()
                        ? "the built-in classifier"
                        : Path.of(scorer.get(scorer.size() - 1)).getFileName()) + ".");
        study.table("tasks", means);
        study.table("runs", each);
        study.figures(runs.stream()
                .filter(run -> run.of().number() == runs.get(0).of().number())
                .map(SbibmStudy::scatter)
                .toList());
        return study;
    }

    private static Done infer(StudyOptions conditions, Case each, int budget) {
        conditions.listener.notice(each.task().task() + ", observation " + each.number());
        double[][] reference = each.reference().get();
        long start = System.nanoTime();
        Analysis analysis = each.observe()
                .apply(conditions.abc().model(each.task().name()))
                .simulations(budget)
                .sampler(conditions.sampler)
                .seed(conditions.seed)
                .threads(conditions.threads);
        conditions.estimators.stream().findFirst().ifPresent(named -> analysis.estimator(named.estimator()));
        Posterior posterior = analysis.run();
        double[][] draws = Vectors.transpose(posterior.draws(reference[0].length));
        return new Done(each, reference, draws, (System.nanoTime() - start) / 1e9, posterior);
    }

    private static double score(StudyOptions conditions, Done run, List<String> scorer) {
        Path kept = conditions.out == null
                ? null
                : conditions.out.resolve(
                        "draws-" + run.of().task().task() + "-" + run.of().number() + ".csv");
        Function<double[][], Disk.Content> csv =
                columns -> CsvWriter.columns(run.posterior().quantities(), columns, columns[0].length, Workers.SERIAL);
        if (kept != null) {
            Disk.write(kept, csv.apply(run.draws()));
        }
        if (scorer.isEmpty()) {
            return TwoSampleScore.accuracy(run.reference(), run.draws());
        }
        if (scorer.equals(List.of("none"))) {
            return Double.NaN;
        }
        try (Scratch scratch = new Scratch()) {
            Disk.write(scratch.resolve("reference.csv"), csv.apply(run.reference()));
            Disk.write(scratch.resolve("draws.csv"), csv.apply(run.draws()));
            List<String> command = Stream.concat(
                            scorer.stream(),
                            Stream.of("reference.csv", "draws.csv")
                                    .map(name -> scratch.resolve(name).toString()))
                    .toList();
            return Numbers.parse("the scorer's output", scratch.run(command).output());
        }
    }

    /** The last two parameters, which in slcp are the ones that have the modes. */
    private static Page.Figure scatter(Done run) {
        int y = run.draws().length - 1 - (run.draws().length == 5 ? 1 : 0);
        int[] shown = Vectors.spaced(run.draws()[0].length, 600);
        double[][] ours = Vectors.gather(run.draws(), shown);
        double[][] theirs = Vectors.gather(run.reference(), shown);
        IntFunction<PlotAxis> ruler = j -> PlotAxis.around(
                run.posterior().quantities().get(j),
                false,
                DoubleStream.concat(Arrays.stream(ours[j]), Arrays.stream(theirs[j]))
                        .toArray());
        return new Page.Figure(
                run.of().task().task(),
                new Plot(ruler.apply(y - 1), ruler.apply(y))
                        .points(run.of().task().task(), theirs[y - 1], theirs[y], Plot.RED, 2.4)
                        .points("ours", ours[y - 1], ours[y], Plot.BLUE, 2.4));
    }
}

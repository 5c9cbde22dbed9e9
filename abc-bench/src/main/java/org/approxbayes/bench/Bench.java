package org.approxbayes.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.approxbayes.bench.internal.compare.Comparison;
import org.approxbayes.bench.internal.forecast.ForecastStudy;
import org.approxbayes.bench.internal.paper.PaperStudy;
import org.approxbayes.bench.internal.random.RandomStudy;
import org.approxbayes.bench.internal.sbibm.SbibmStudy;
import org.approxbayes.bench.internal.speed.SpeedStudy;
import org.approxbayes.bench.internal.study.NamedEstimator;
import org.approxbayes.bench.internal.study.StudyOptions;
import org.approxbayes.bench.internal.theorem.TheoremStudy;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.support.internal.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * What {@code abc bench} does, from Java. Each setter changes this object and returns it, and each study returns its
 * tables as text and as JSON.
 *
 * <pre>{@code
 * Findings findings = new Bench()
 *         .estimator("paper", Estimator.paper())
 *         .estimator("mine", Estimator.paper(), new MyCriterion())
 *         .compare("coalescent", "my-run.toml");
 * }</pre>
 */
public final class Bench {
    private final StudyOptions conditions = new StudyOptions();

    /** A bench with the full sizes, seed 1 and every core, which writes nothing. */
    public Bench() {}

    private Bench change(Consumer<StudyOptions> change) {
        change.accept(conditions);
        return this;
    }

    private static int count(String name, int value, int min) {
        return Numbers.count(name, value, min, RunOptions.MAX_SIMULATIONS);
    }

    /** Uses sizes that take seconds. The figures are then too rough to quote. */
    public Bench quick() {
        return change(c -> c.quick = true);
    }

    /** Fixes every random number. */
    public Bench seed(long seed) {
        return change(c -> c.seed = seed);
    }

    /** Uses this many threads. */
    public Bench threads(int count) {
        return change(c -> c.threads = Numbers.count("the number of threads", count, 1, RunOptions.MAX_THREADS));
    }

    /** Repeats each experiment this often, in place of the study's own number. */
    public Bench replicates(int count) {
        return change(c -> c.replicates = count("the number of replicates", count, 2));
    }

    /** The size of each table, in {@link #compare}, {@link #random} and {@link #sbibm}. */
    public Bench simulations(int count) {
        return change(c -> c.simulations = count("the number of simulations", count, 10));
    }

    /** The held-out rows for each table in {@link #compare}. */
    public Bench cases(int count) {
        return change(c -> c.cases = count("the number of cases", count, 1));
    }

    /** The sampler for {@link #sbibm}; {@code auto} by default. */
    public Bench sampler(String name) {
        return change(c -> c.sampler = name);
    }

    /** Loads the jars at this place too. */
    public Bench plugins(Path place) {
        return change(c -> c.plugins.add(place));
    }

    /** Writes report.html, summary.json and each table as CSV in this folder. */
    public Bench out(Path folder) {
        return change(c -> c.out = folder);
    }

    /** Reports progress here. */
    public Bench progress(ProgressListener listener) {
        return change(c -> c.listener = listener);
    }

    /** Adds an estimator to {@link #compare} or {@link #random}, with Guice modules that override its stages. The first is the baseline. */
    public Bench estimator(String name, Estimator estimator, com.google.inject.Module... modules) {
        return change(c -> c.estimators.add(new NamedEstimator(name, estimator, List.of(), List.of(modules))));
    }

    /** Adds an estimator that is the default one under a Guice module in a plug-in jar. */
    public Bench module(String className) {
        return change(c -> c.estimators.add(
                new NamedEstimator(className, Estimator.auto(), List.of(new UserValue(className, "")), List.of())));
    }

    /** Recomputes the figures and tables of Blum (2010). */
    public Findings paper() {
        return PaperStudy.run(conditions).finish();
    }

    /** Checks the paper's theorems, and the reported Monte Carlo errors, by simulation. */
    public Findings theorem() {
        return TheoremStudy.run(conditions).finish();
    }

    /** Counts each estimator's wrong answers on random problems with exact posteriors; {@link #replicates} says how many. */
    public Findings random() {
        return RandomStudy.run(conditions).finish();
    }

    /**
     * Measures how often the forecasts of a compartmental model hold; {@link #replicates} says on how many outbreaks.
     *
     * @since API level 2
     */
    public Findings forecast() {
        return ForecastStudy.run(conditions).finish();
    }

    /** Compares estimators on models, each given by its name or by a run file. */
    public Findings compare(String... subjects) {
        return Comparison.run(conditions, List.of(subjects)).finish();
    }

    /**
     * Measures speed beside the peers that are installed.
     *
     * @param data a folder with coal/table.csv.gz and snp/table.csv.gz, or null to leave those rows out
     * @param rSources the unpacked sources of R's abc package, or null to use the installed one
     */
    public Findings speed(@Nullable Path data, @Nullable Path rSources) {
        return SpeedStudy.run(conditions, data, rSources).finish();
    }

    /**
     * Runs tasks of the sbibm benchmark.
     *
     * @param folder holds TASK/observed-I.csv and TASK/posterior-I.csv or .csv.gz
     * @param tasks the tasks to run; all in the folder if empty. "own" stands for abc's own tasks, which need no files
     * @param observations the numbers I; 1 to 5 if empty
     * @param scorer a command that, given a reference file and a file of draws, prints a score; if empty, the built-in
     *     classifier test is used, and if just "none", nothing is scored
     */
    public Findings sbibm(Path folder, List<String> tasks, List<Integer> observations, List<String> scorer) {
        return SbibmStudy.run(conditions, folder, tasks, observations, scorer).finish();
    }
}

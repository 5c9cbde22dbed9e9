package org.approxbayes.core;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.approxbayes.api.InputException;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.command.Choose;
import org.approxbayes.core.internal.command.Infer;
import org.approxbayes.core.internal.command.Simulate;
import org.approxbayes.core.internal.command.Summarise;
import org.approxbayes.core.internal.command.Validate;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.model.SectionText;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.request.OwnDistance;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.internal.wiring.Run;
import org.approxbayes.core.posterior.ModelChoice;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Validation;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.tables.internal.text.DecimalMark;

/**
 * One run being set up. Each setter changes this object and returns it; nothing happens until {@link #run} or another
 * of the commands at the end is called. Not for use from several threads.
 */
public final class Analysis {
    private Request request;

    Analysis(Request request) {
        this.request = request;
    }

    private Analysis become(Request changed) {
        request = changed;
        return this;
    }

    private <T> Analysis with(Option<T> option, T value) {
        return become(request.with(option, value));
    }

    private Analysis changeModel(UnaryOperator<ModelSpec> change) {
        if (!request.simulates()) {
            throw new InputException(
                    "settings and priors belong to a model, but this run reads a table. Leave them out.");
        }
        return become(request.with(change.apply(request.models().main())));
    }

    private Analysis changeModel(Option<Map<String, UserValue>> option, String name, Object value) {
        return changeModel(model -> model.with(option, name, new UserValue(value, "")));
    }

    private <T> Analysis ofQuantities(Option<T> option, T value) {
        ModelSpec main = request.models().main();
        return become(request.with(main.with(main.options().with(option, value))));
    }

    /**
     * Sets an option of the run by its key in a run file, from the text that its flag takes. An estimator's settings go
     * through {@link #estimator}.
     *
     * @param source where it was written, for error messages; may be empty
     * @since API level 2
     */
    public Analysis option(String key, String text, String source) {
        Option<?> option = RunOptions.ALL.get(UserValue.at(
                source,
                () -> Names.require(RunOptions.ALL.stream().map(Option::key).toList(), Names.foldKey(key), "option")));
        if (!RunOptions.OF_MODEL.contains(option)) {
            return become(request.with(request.options().withText(option, text, source)));
        }
        ModelSpec model = request.models().main();
        ModelSpec changed = model.with(model.options().withText(option, text, source));
        return RunOptions.OF_QUANTITIES.contains(option)
                ? become(request.with(changed))
                : UserValue.at(source, () -> changeModel(unused -> changed));
    }

    /**
     * Gives the model its own section, in place of any in the run file. Values are text, numbers, booleans, lists and
     * maps, and files are named relative to the working directory. Use maps that keep their order if the order matters.
     *
     * @since API level 2
     */
    public Analysis section(Map<String, ?> content) {
        if (hasSeveralModels()) {
            throw new InputException(
                    "a section belongs to one model, but this run lists several. Give each its section in a run file.");
        }
        return changeModel(model -> model.with(new SectionText(UserValue.of(content, ""), "")));
    }

    /** Gives one of the model's settings a value. */
    public Analysis set(String setting, Object value) {
        return changeModel(RunOptions.SETTINGS, setting, value instanceof Number ? value : value.toString());
    }

    /** Replaces a parameter's prior with one written as in a run file, such as {@code "loguniform(100, 1e5)"}. */
    public Analysis prior(String parameter, String distribution) {
        return changeModel(RunOptions.PRIOR, parameter, distribution);
    }

    /** Holds a parameter at one value. */
    public Analysis fix(String parameter, double value) {
        return changeModel(RunOptions.FIX, parameter, value);
    }

    /** Keeps only the draws from the prior, or the rows of a table, that meet a condition such as {@code "t1 < t2"}. */
    public Analysis require(String condition) {
        return ofQuantities(RunOptions.CONSTRAINTS, List.of(new UserValue(condition, "")));
    }

    /** Also infers a formula of the parameters, or of a table's columns, such as {@code "beta / gamma"}. */
    public Analysis derive(String name, String formula) {
        return ofQuantities(RunOptions.DERIVED, Map.of(name, new UserValue(formula, "")));
    }

    /**
     * Keeps only the rows of a table whose column has one of some values, as {@code "scenario=1,2"}, or compares so with a number,
     * as {@code "N<5000"}. Each call adds a condition.
     *
     * @since API level 2
     */
    public Analysis where(String condition) {
        return with(RunOptions.WHERE, List.of(new UserValue(condition, "")));
    }

    /**
     * Forecasts so many rows beyond the data, with a model that can. The result has them in its JSON and in forecast.csv.
     *
     * @since API level 2
     */
    public Analysis forecast(int rows) {
        return with(RunOptions.FORECAST, rows);
    }

    /**
     * Whether a posterior tests itself on held-out rows, as it does by default. The answer is the same either way.
     *
     * @since API level 2
     */
    public Analysis selfCheck(boolean wanted) {
        return with(RunOptions.SELF_CHECK, wanted);
    }

    /** The quantities to infer. By default all of a model's; a bare table needs them named. */
    public Analysis parameters(String... names) {
        return with(RunOptions.PARAMS, List.of(names));
    }

    /** The statistics to compare. By default those observed. With a model, any installed statistic of its data. */
    public Analysis statistics(String... names) {
        return with(RunOptions.STATS, List.of(names));
    }

    /** Files that hold the table's parameters: row for row, or with an identifier that the statistics have too. */
    public Analysis parameterFiles(Path... files) {
        return become(request.with(request.options().replacing(RunOptions.PARAMS_FILE, List.of(files))));
    }

    /** The table's column of importance weights. */
    public Analysis weights(String column) {
        return with(RunOptions.WEIGHTS, column);
    }

    /** Settles the decimal mark of text files: {@code point}, {@code comma} or {@code auto}. */
    public Analysis decimalMark(String mark) {
        return with(RunOptions.DECIMAL, DecimalMark.parse(mark));
    }

    /** The observation: statistics by name, or raw data in a format of the model. */
    public Analysis observed(Path file) {
        return with(RunOptions.OBSERVED, new RunOptions.ObservedInput(file, Map.of()));
    }

    /** The observed statistics. */
    public Analysis observed(Map<String, ? extends Number> values) {

        // Map.of iterates in an order that changes from one JVM to the next.
        Map<String, ? extends Number> ordered =
                values instanceof LinkedHashMap<?, ?> ? values : new TreeMap<String, Number>(values);
        Map<String, Double> numbers = new LinkedHashMap<>();
        ordered.forEach((name, value) -> numbers.put(name, value.doubleValue()));
        return with(RunOptions.OBSERVED, new RunOptions.ObservedInput(null, numbers));
    }

    /**
     * In place of an observation: the column, or the model's statistic, that is already a distance to it.
     *
     * @since API level 2
     */
    public Analysis distance(String column) {
        return with(RunOptions.DISTANCE, column);
    }

    /** Uses only this row, from 1, of a file of several observations. */
    public Analysis observedRow(int row) {
        return with(RunOptions.OBSERVED_ROW, row);
    }

    /** The number of rows to simulate; 20,000 by default. For a sequential sampler, the most calls of the simulator. */
    public Analysis simulations(int count) {
        return with(RunOptions.SIMULATIONS, count);
    }

    /** Fixes every random number of the run; 1 by default. */
    public Analysis seed(long seed) {
        return with(RunOptions.SEED, seed);
    }

    /** Uses this many threads instead of every core. The results are the same. */
    public Analysis threads(int count) {
        return with(RunOptions.THREADS, count);
    }

    /** Chooses parameters with the named sampler; {@code prior} by default. */
    public Analysis sampler(String name) {
        return with(RunOptions.SAMPLER, name);
    }

    /** Simulates on the named backend; {@code local} by default. */
    public Analysis backend(String name) {
        return with(RunOptions.BACKEND, name);
    }

    /** The cluster's address, for a backend that needs one. */
    public Analysis master(String url) {
        return with(RunOptions.MASTER, url);
    }

    /** Gives up on a simulation after this long; an hour by default, and never if zero. */
    public Analysis timeLimit(Duration limit) {
        return with(RunOptions.TIMEOUT, limit);
    }

    /** Simulates only piece {@code index}, from 1, of {@code count} disjoint pieces of the table. */
    public Analysis shard(int index, int count) {
        return with(RunOptions.SHARD, new RunOptions.Shard(index, count));
    }

    /** Applies every option that the estimator sets, over any set before. */
    public Analysis estimator(Estimator estimator) {
        return become(request.with(request.estimator().with(estimator)));
    }

    /** Also writes this many smoothed draws to draws.csv. */
    public Analysis draws(int count) {
        return with(RunOptions.DRAWS, count);
    }

    /** Also simulates at this many draws from the posterior, and compares the results with the observation. */
    public Analysis predictiveChecks(int count) {
        return with(RunOptions.PREDICTIVE, count);
    }

    /** How many rows {@link #validate} and {@link #choose} hold out; 200 by default. */
    public Analysis cases(int count) {
        return with(RunOptions.CASES, count);
    }

    /** The table's column that names each row's model. By default each file is a model. */
    public Analysis modelColumn(String name) {
        return with(RunOptions.MODEL_COLUMN, name);
    }

    /** A model's prior weight. Give one to every model or to none; by default they are equal. */
    public Analysis modelWeight(String model, double weight) {
        return with(RunOptions.MODEL_WEIGHTS, Map.of(model, weight));
    }

    /**
     * Compares these models as one. They share its prior weight equally.
     *
     * @since API level 2
     */
    public Analysis group(String name, String... models) {
        return with(RunOptions.GROUPS, Map.of(name, List.of(models)));
    }

    /** The classifier for {@link #choose}: by default the one that predicts held-out rows best. */
    public Analysis choiceMethod(String name) {
        return with(RunOptions.METHOD, name);
    }

    /** Writes the results, and keeps the simulations, in this folder. Without one, nothing is written. */
    public Analysis out(Path folder) {
        return with(RunOptions.OUT, folder);
    }

    /** Unless a folder is named otherwise, uses this one with a suffix that tells different simulations apart. */
    public Analysis defaultOut(Path prefix) {
        return become(request.withDefaultOut(prefix));
    }

    /** Reports progress here, unless a module binds another listener. */
    public Analysis progress(ProgressListener listener) {
        return become(request.withListener(listener));
    }

    /** Whether an observation has been given, here or in the run file. */
    public boolean hasObservation() {
        return request.hasObservation();
    }

    /** Whether this run lists several models, so that it can only {@link #choose}. */
    public boolean hasSeveralModels() {
        return !request.models().candidates().isEmpty();
    }

    /** Measures the estimator's error and coverage on rows drawn from the whole table. */
    public Validation validate() {
        return Run.with(OwnDistance.forValidation(request), Validate.class, command -> command.run(false));
    }

    /** Measures them on the rows nearest to the observation. */
    public Validation validateNearObservation() {
        return Run.with(OwnDistance.forValidation(request), Validate.class, command -> command.run(true));
    }

    /** Gives the probability of each model for the one observation. */
    public ModelChoice choose() {
        return only(chooseAll());
    }

    /** As {@link #choose}, with one result for each observed row. */
    public List<ModelChoice> chooseAll() {
        return Run.with(OwnDistance.forChoice(request), Choose.class, Choose::run);
    }

    /** Simulates or reads the table, and infers the posterior for the one observation. */
    public Posterior run() {
        return only(runAll());
    }

    /** As {@link #run}, with one posterior for each observed row. */
    public List<Posterior> runAll() {
        return Run.with(OwnDistance.forPosterior(request), Infer.class, Infer::run);
    }

    /**
     * The model's statistics of the one observation, by name. Nothing is simulated.
     *
     * @since API level 2
     */
    public Map<String, Double> observedStatistics() {
        return only(Run.with(request, Summarise.class, Summarise::run));
    }

    /** Simulates the table, in the output folder if there is one, and returns it; a sample with a warning if memory cannot hold it. */
    public ReferenceTable simulate() {
        return new ReferenceTable(Run.with(request, Simulate.class, Simulate::table));
    }

    /**
     * Simulates into a {@code .arrow} or {@code .csv} file, or into a folder of shards, going on from whatever an earlier call left
     * there. The table need not fit in memory.
     */
    public void simulateTo(Path file) {
        try (Run run = new Run(request)) {
            run.get(Simulate.class).into(file);
        }
    }

    /** Simulates one row again, alone, and returns its values or the stack trace of its failure as text. */
    public String replay(int row) {
        Numbers.count("the row", row, 1, RunOptions.MAX_SIMULATIONS);
        return Run.with(request, Simulate.class, command -> command.replay(row));
    }

    private static <T> T only(List<T> results) {
        if (results.size() != 1) {
            throw new InputException("there are " + results.size()
                    + " observations. Pick one with observedRow, or ask for all the results.");
        }
        return results.get(0);
    }
}

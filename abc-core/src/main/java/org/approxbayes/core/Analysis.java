package org.approxbayes.core;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.approxbayes.api.InputException;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.run.Choosing;
import org.approxbayes.core.internal.run.Engine;
import org.approxbayes.core.internal.run.Inferring;
import org.approxbayes.core.internal.run.Request;
import org.approxbayes.core.internal.run.RunFile;
import org.approxbayes.core.internal.run.Source;
import org.approxbayes.core.internal.run.Validating;
import org.approxbayes.core.internal.simulation.ModelSpec;
import org.approxbayes.core.internal.simulation.UserValue;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.text.DecimalMark;
import org.approxbayes.core.posterior.ModelChoice;
import org.approxbayes.core.posterior.Posterior;
import org.approxbayes.core.posterior.Validation;
import org.approxbayes.core.stage.ProgressListener;

/**
 * One run being set up. Each setter changes this object and returns it; nothing happens until {@link #run} or another
 * of the commands at the end is called. Not for use from several threads.
 */
public final class Analysis {
    private final Request request;

    Analysis(Request request) {
        this.request = request;
    }

    private Analysis change(Consumer<Request> change) {
        change.accept(request);
        return this;
    }

    private Analysis changeModel(Consumer<ModelSpec> change) {
        if (!request.simulates()) {
            throw new InputException(
                    "settings and priors belong to a model, but this run reads a table. Leave them out.");
        }
        return change(r -> change.accept(r.model));
    }

    private static int count(String name, int value, int max) {
        return Numbers.count(name, Integer.toString(value), 1, max);
    }

    /** Gives one of the model's settings a value. */
    public Analysis set(String setting, Object value) {
        return changeModel(model -> ModelSpec.put(model.settings, setting, value.toString()));
    }

    /** Replaces a parameter's prior with one written as in a run file, such as {@code "loguniform(100, 1e5)"}. */
    public Analysis prior(String parameter, String distribution) {
        return changeModel(model -> ModelSpec.put(model.priors, parameter, distribution));
    }

    /** Holds a parameter at one value. */
    public Analysis fix(String parameter, double value) {
        return changeModel(model -> ModelSpec.put(model.fixed, parameter, Double.toString(value)));
    }

    /** Keeps only draws from the prior that meet a condition such as {@code "t1 < t2"}. */
    public Analysis require(String condition) {
        return changeModel(model -> model.constraints.add(new UserValue(condition, "")));
    }

    /** Also infers a formula of the parameters, such as {@code "beta / gamma"}. */
    public Analysis derive(String name, String formula) {
        return changeModel(model -> ModelSpec.put(model.derived, name, formula));
    }

    /** The quantities to infer. By default all of a model's; a bare table needs them named. */
    public Analysis parameters(String... names) {
        return change(r -> r.targets = List.of(names));
    }

    /** The statistics to compare. By default those observed. With a model, any installed statistic of its data. */
    public Analysis statistics(String... names) {
        return change(r -> r.statistics = List.of(names));
    }

    /** Files that hold the table's parameters, row for row. */
    public Analysis parameterFiles(Path... files) {
        request.parameterFiles.clear();
        return change(r -> r.parameterFiles.addAll(List.of(files)));
    }

    /** The table's column of importance weights. */
    public Analysis weights(String column) {
        return change(r -> r.weights = column);
    }

    /** Settles the decimal mark of text files: {@code point}, {@code comma} or {@code auto}. */
    public Analysis decimalMark(String mark) {
        return change(r -> r.decimal = DecimalMark.parse(mark));
    }

    /** The observation: statistics by name, or raw data in a format of the model. */
    public Analysis observed(Path file) {
        request.observedValues.clear();
        return change(r -> r.observedFile = file);
    }

    /** The observed statistics. */
    public Analysis observed(Map<String, ? extends Number> values) {
        request.observedFile = null;
        request.observedSource = "";
        request.observedValues.clear();
        // Map.of iterates in an order that changes from one JVM to the next.
        Map<String, ? extends Number> ordered =
                values instanceof LinkedHashMap<?, ?> ? values : new TreeMap<String, Number>(values);
        return change(r -> ordered.forEach((name, value) -> r.observedValues.put(name, value.doubleValue())));
    }

    /** Uses only this row, from 1, of a file of several observations. */
    public Analysis observedRow(int row) {
        return change(r -> r.observedRow = count("the observed row", row, Integer.MAX_VALUE));
    }

    /** The number of rows to simulate; 20,000 by default. For a sequential sampler, the most calls of the simulator. */
    public Analysis simulations(int count) {
        return change(r -> r.simulations = count("the number of simulations", count, Request.MAX_SIMULATIONS));
    }

    /** Fixes every random number of the run; 1 by default. */
    public Analysis seed(long seed) {
        return change(r -> r.seed = seed);
    }

    /** Uses this many threads instead of every core. The results are the same. */
    public Analysis threads(int count) {
        return change(r -> r.threads = count("the number of threads", count, Request.MAX_THREADS));
    }

    /** Chooses parameters with the named sampler; {@code prior} by default. */
    public Analysis sampler(String name) {
        return change(r -> r.sampler = new UserValue(name, ""));
    }

    /** Simulates on the named backend; {@code local} by default. */
    public Analysis backend(String name) {
        return change(r -> r.backend = new UserValue(name, ""));
    }

    /** The cluster's address, for a backend that needs one. */
    public Analysis master(String url) {
        return change(r -> r.master = url);
    }

    /** Gives up on a simulation after this long; an hour by default, and never if zero. */
    public Analysis timeLimit(Duration limit) {
        return change(r -> r.timeLimit = RunFile.timeLimit(Double.toString(limit.toMillis() / 1e3)));
    }

    /** Simulates only piece {@code index}, from 1, of {@code count} disjoint pieces of the table. */
    public Analysis shard(int index, int count) {
        request.shards = count("the number of shards", count, Request.MAX_SIMULATIONS);
        return change(r -> r.shard = count("the shard", index, count));
    }

    /** Applies every option that the estimator sets, over any set before. */
    public Analysis estimator(Estimator estimator) {
        return change(r -> r.estimator = r.estimator.with(estimator));
    }

    /** Also writes this many smoothed draws to draws.csv. */
    public Analysis draws(int count) {
        return change(r -> r.draws = count("the number of draws", count, Request.MAX_DRAWS));
    }

    /** Also simulates at this many draws from the posterior, and compares the results with the observation. */
    public Analysis predictiveChecks(int count) {
        return change(r -> r.predictive =
                Numbers.count("the number of predictive simulations", Integer.toString(count), 20, Request.MAX_DRAWS));
    }

    /** How many rows {@link #validate} and {@link #choose} hold out; 200 by default. */
    public Analysis cases(int count) {
        return change(r -> r.cases = count("the number of cases", count, Request.MAX_DRAWS));
    }

    /** The table's column that names each row's model. By default each file is a model. */
    public Analysis modelColumn(String name) {
        return change(r -> r.modelColumn = name);
    }

    /** A model's prior weight. Give one to every model or to none; by default they are equal. */
    public Analysis modelWeight(String model, double weight) {
        return change(r -> r.modelWeights.put(model, weight));
    }

    /** The classifier for {@link #choose}: by default {@code logistic}, or {@code forest} for over 12 statistics. */
    public Analysis choiceMethod(String name) {
        return change(r -> r.choiceMethod = new UserValue(name, ""));
    }

    /** Writes the results, and keeps the simulations, in this folder. Without one, nothing is written. */
    public Analysis out(Path folder) {
        return change(r -> r.out = folder);
    }

    /** Unless a folder is named otherwise, uses this one with a suffix that tells different simulations apart. */
    public Analysis defaultOut(Path prefix) {
        return change(r -> r.outPrefix = prefix);
    }

    /** Reports progress here, unless a module binds another listener. */
    public Analysis progress(ProgressListener listener) {
        return change(r -> r.listener = listener);
    }

    /** Whether an observation has been given, here or in the run file. */
    public boolean hasObservation() {
        return request.hasObservation();
    }

    /** Whether this run lists several models, so that it can only {@link #choose}. */
    public boolean hasSeveralModels() {
        return !request.candidates.isEmpty();
    }

    /** Measures the estimator's error and coverage on rows drawn from the whole table. */
    public Validation validate() {
        return Validating.run(request, false);
    }

    /** Measures them on the rows nearest to the observation. */
    public Validation validateNearObservation() {
        return Validating.run(request, true);
    }

    /** Gives the probability of each model for the one observation. */
    public ModelChoice choose() {
        return only(chooseAll());
    }

    /** As {@link #choose}, with one result for each observed row. */
    public List<ModelChoice> chooseAll() {
        return List.copyOf(Choosing.run(request));
    }

    /** Simulates or reads the table, and infers the posterior for the one observation. */
    public Posterior run() {
        return only(runAll());
    }

    /** As {@link #run}, with one posterior for each observed row. */
    public List<Posterior> runAll() {
        return List.copyOf(Inferring.run(request));
    }

    /** Simulates the table, in the output folder if there is one, and returns it. */
    public ReferenceTable simulate() {
        try (Engine engine = new Engine(request)) {
            Source source = engine.source();
            engine.folder().ifPresent(folder -> engine.listener().notice("The table is in " + folder + "."));
            return new ReferenceTable(source.data());
        }
    }

    /** Simulates into a {@code .arrow} or {@code .csv} file, going on from whatever an earlier call left there. */
    public void simulateTo(Path file) {
        try (Engine engine = new Engine(request)) {
            engine.simulate(file);
        }
    }

    /** Simulates one row again, alone, and returns its values or the stack trace of its failure as text. */
    public String replay(int row) {
        try (Engine engine = new Engine(request)) {
            return engine.replay(count("the row", row, Request.MAX_SIMULATIONS));
        }
    }

    private static <T> T only(List<T> results) {
        if (results.size() != 1) {
            throw new InputException("there are " + results.size()
                    + " observations. Pick one with observedRow, or ask for all the results.");
        }
        return results.get(0);
    }
}

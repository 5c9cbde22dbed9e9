package org.approxbayes.core.internal.option;

import static org.approxbayes.core.internal.option.Option.Recorded.ALWAYS;
import static org.approxbayes.core.internal.option.Option.Recorded.IF_CHANGED;
import static org.approxbayes.core.internal.option.Option.Recorded.NEVER;
import static org.approxbayes.core.internal.option.Option.Recorded.WITH_MODEL_CHOICE;
import static org.approxbayes.core.internal.option.Option.Recorded.WITH_SIMULATIONS;
import static org.approxbayes.core.internal.option.OptionTypes.DECIMAL_MARK;
import static org.approxbayes.core.internal.option.OptionTypes.NAMES;
import static org.approxbayes.core.internal.option.OptionTypes.PATH;
import static org.approxbayes.core.internal.option.OptionTypes.PLACED;
import static org.approxbayes.core.internal.option.OptionTypes.SECONDS;
import static org.approxbayes.core.internal.option.OptionTypes.TEXT;
import static org.approxbayes.core.internal.option.OptionTypes.count;
import static org.approxbayes.core.internal.option.OptionTypes.list;
import static org.approxbayes.core.internal.option.OptionTypes.pairs;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.approxbayes.api.Backend;
import org.approxbayes.api.Classifier;
import org.approxbayes.api.Sampler;
import org.approxbayes.api.Setting;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.estimators.internal.Guide;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.tables.internal.text.DecimalMark;
import org.jspecify.annotations.Nullable;

/** The options of a run, each declared once. Those of an estimator are its settings. */
public final class RunOptions {
    /** Rows are numbered by an int. */
    public static final int MAX_SIMULATIONS = 2_000_000_000;

    /** Far above any machine's cores, so that only a typing error is refused. */
    public static final int MAX_THREADS = 4096;

    /** Draws are held in memory, at 0.8 GB for each quantity. */
    private static final int MAX_DRAWS = 100_000_000;

    /** Piece {@code index}, from 1, of {@code count} disjoint pieces of a table. */
    public record Shard(int index, int count) {
        public Shard {
            Numbers.count("the number of shards", count, 1, MAX_SIMULATIONS);
            Numbers.count("the shard", index, 1, count);
        }
    }

    /** A file, or else statistics by name. */
    public record ObservedInput(@Nullable Path file, Map<String, Double> values) {
        public boolean isEmpty() {
            return file == null && values.isEmpty();
        }
    }

    // The model.

    public static final Option<List<UserValue>> STATISTICS =
            new Option<>("statistics", list(PLACED, false), List.of(), IF_CHANGED);
    public static final Option<List<UserValue>> CONSTRAINTS =
            new Option<>("constraints", list(PLACED, true), List.of(), IF_CHANGED);
    public static final Option<Map<String, UserValue>> SETTINGS = byName("settings", PLACED)
            .withFlag(List.of("--set"), "NAME=V", "A setting of the model; `abc plugins` lists them.");
    public static final Option<Map<String, UserValue>> PRIOR =
            byName("prior", PLACED).withFlag("NAME=DIST", "Replace a prior, as N='loguniform(100,1e5)'.");
    public static final Option<Map<String, UserValue>> FIX =
            byName("fix", PLACED).withFlag("NAME=V,...", "Hold parameters at these values.");
    public static final Option<Map<String, UserValue>> DERIVED = byName("derived", PLACED);

    // Simulation. The default size is that of the paper's examples.

    public static final Option<Integer> SIMULATIONS = new Option<>(
                    "simulations", count(1, MAX_SIMULATIONS), 20_000, WITH_SIMULATIONS)
            .withFlag(
                    List.of("-n", "--simulations"),
                    "ROWS",
                    "Rows to simulate; for a sequential sampler, the most calls. Default: %s.");
    public static final Option<String> SAMPLER = new Option<>("sampler", TEXT, Defaults.SAMPLER, WITH_SIMULATIONS)
            .withFlag(Sampler.class, "Where to simulate. Default: %s.");
    public static final Option<String> GUIDE = new Option<>("guide", TEXT, null, IF_CHANGED)
            .withFlag(
                    "NAME",
                    "What aims a sequential sampler: " + String.join(" or ", Guide.NAMES)
                            + ". Default: as suits the recipe, or as in a stored table.");
    public static final Option<Duration> TIMEOUT = new Option<>(
                    "timeout", SECONDS, Duration.ofHours(1), WITH_SIMULATIONS)
            .withFlag("SECONDS", "Record a slower simulation as failed. Default: %s; 0 for no limit.");
    public static final Option<String> BACKEND = new Option<>("backend", TEXT, null, NEVER)
            .withFlag(
                    Backend.class,
                    "What runs the simulations, and reads a table that is too large for memory. Default: this machine's threads.");
    public static final Option<String> MASTER =
            new Option<>("master", TEXT, null, NEVER).withFlag("URL", "The cluster's address.");
    public static final Option<Shard> SHARD = new Option<>("shard", OptionTypes.SHARD, new Shard(1, 1), NEVER)
            .withFlag("I/N", "Only piece I, from 1, of N disjoint pieces of the table.");

    // The table and the observation.

    public static final Option<List<Path>> TABLE = new Option<>("table", list(PATH, false), List.of(), IF_CHANGED);
    public static final Option<List<Path>> PARAMS_FILE = new Option<>(
                    "params_file", list(PATH, true), List.of(), IF_CHANGED)
            .withFlag("FILE", "The parameters, if they stand in a file of their own; once for each table.");
    public static final Option<List<String>> PARAMS =
            new Option<>("params", NAMES, List.of(), IF_CHANGED).withFlag("A,B", "The quantities to infer.");
    public static final Option<List<String>> STATS = new Option<>("stats", NAMES, List.of(), IF_CHANGED)
            .withFlag("S,T", "The statistics to compare. Default: those observed.");
    public static final Option<String> WEIGHTS =
            new Option<>("weights", TEXT, null, IF_CHANGED).withFlag("COLUMN", "A column of importance weights.");
    public static final Option<List<UserValue>> WHERE = new Option<>("where", list(PLACED, true), List.of(), IF_CHANGED)
            .withFlag("CONDITION", "Keep only these rows, as scenario=1, model=A,B or 'N<5000'; may be repeated.");
    public static final Option<DecimalMark> DECIMAL = new Option<>(
                    "decimal", DECIMAL_MARK, DecimalMark.AUTO, IF_CHANGED)
            .withFlag("point|comma", "The decimal mark, where a file leaves it in doubt.");
    public static final Option<ObservedInput> OBSERVED = new Option<>(
                    "observed", OptionTypes.OBSERVED, new ObservedInput(null, Map.of()), IF_CHANGED)
            .withFlag("FILE|NAME=V,...", "The observation: statistics by name, or a model's raw data.");
    public static final Option<Integer> OBSERVED_ROW = new Option<>(
                    "observed_row", count(1, Integer.MAX_VALUE), null, NEVER)
            .withFlag("I", "Use only this row of the observed file, from 1.");

    public static final Option<String> DISTANCE = new Option<>("distance", TEXT, null, IF_CHANGED)
            .withFlag("COLUMN", "A column that is already a distance to the observation; in place of --observed.");

    // Model choice.

    public static final Option<String> MODEL_COLUMN = new Option<>("model_column", TEXT, null, IF_CHANGED)
            .withFlag("NAME", "The column that names each row's model. Default: each file is a model.");
    public static final Option<Map<String, List<String>>> GROUPS = new Option<>(
                    "groups", OptionTypes.GROUPS, Map.<String, List<String>>of(), IF_CHANGED)
            .withFlag(List.of("--group"), "NAME=A,B", "Compare these models as one; may be repeated.");
    public static final Option<List<String>> LEAVE_OUT =
            new Option<>("leave_out", NAMES, List.of(), IF_CHANGED).withFlag("A,B", "Models that take no part.");
    public static final Option<String> METHOD = new Option<>("method", TEXT, "auto", WITH_MODEL_CHOICE)
            .withFlag(Classifier.class, "The classifier. Default: chosen on held-out rows, with its window.");
    public static final Option<Map<String, Double>> MODEL_WEIGHTS = new Option<>(
                    "model_weights",
                    pairs((name, given) -> given.read(Setting.positive("the weight of " + name, "", 1)), false),
                    Map.<String, Double>of(),
                    IF_CHANGED)
            .withFlag("NAME=W,...", "Prior weights. Default: equal, whatever the numbers of rows.");

    // The run and its results.

    public static final Option<Long> SEED =
            new Option<>("seed", OptionTypes.SEED, 1L, ALWAYS).withFlag("N", "Fixes every random number. Default: %s.");
    public static final Option<Integer> THREADS = new Option<>(
                    "threads", count(1, MAX_THREADS), Runtime.getRuntime().availableProcessors(), NEVER)
            .withFlag("N", "Default: every core. Results do not depend on it.");
    public static final Option<Integer> DRAWS = new Option<>("draws", count(1, MAX_DRAWS), null, IF_CHANGED)
            .withFlag("N", "Also write N smoothed, equally weighted draws to draws.csv.");

    /** With under 20 simulations, no two-sided p-value can fall below 0.1. */
    public static final Option<Integer> PREDICTIVE = new Option<>(
                    "predictive", count(20, 1, MAX_DRAWS), null, IF_CHANGED)
            .withFlag("N", "Also simulate at N draws from the posterior, and compare with the observation.");

    /** Each row of a forecast is held for some thousand paths. */
    public static final Option<Integer> FORECAST = new Option<>("forecast", count(0, 10_000), 0, IF_CHANGED)
            .withFlag("ROWS", "Forecast so many rows beyond the data, with a model of a time series.");

    public static final Option<Boolean> SELF_CHECK = new Option<>("self_check", OptionTypes.SWITCH, true, IF_CHANGED)
            .withFlag(
                    "on|off", "Whether the result tests itself on held-out rows. Default: on. The answer is the same.");

    /** 200 cases measure a coverage of 95% to 1.5 points. */
    public static final Option<Integer> CASES = new Option<>("cases", count(1, MAX_DRAWS), 200, IF_CHANGED)
            .withFlag("N", "How many rows to hold out. Default: %s.");

    public static final Option<List<Integer>> CASE_ROWS = new Option<>(
                    "case_rows", OptionTypes.ROWS, List.<Integer>of(), IF_CHANGED)
            .withFlag("I,J", "Hold out just these rows, from 1.");
    public static final Option<Boolean> DETAILS = new Option<>("details", OptionTypes.SWITCH, false, IF_CHANGED)
            .withFlag(
                    "on|off",
                    "Also write each row's distance, weight and residuals to window.csv; in a validation, each case's mode.");

    public static final Option<Path> OUT =
            new Option<>("out", PATH, null, NEVER).withFlag("DIR", "The folder for the report and the other results.");
    public static final Option<List<Path>> PLUGINS = new Option<>("plugins", list(PATH, true), List.of(), IF_CHANGED)
            .withFlag(
                    "DIR",
                    "A folder of jars, or one jar; may be repeated. The folders plugins/ here and in abc's own folder are always read.");
    public static final Option<List<UserValue>> MODULES =
            new Option<>("modules", list(PLACED, true), List.of(), IF_CHANGED);

    /** Those that describe one model, of which a run may have several. */
    public static final List<Option<?>> OF_MODEL = List.of(STATISTICS, CONSTRAINTS, SETTINGS, PRIOR, FIX, DERIVED);

    /** Those of them that a table has a use for too. */
    public static final List<Option<?>> OF_QUANTITIES = List.of(CONSTRAINTS, DERIVED);

    /** The other keys of a run file, in the order of replay.toml. */
    public static final List<Option<?>> OF_RUN = List.of(
            SIMULATIONS,
            SAMPLER,
            GUIDE,
            TIMEOUT,
            BACKEND,
            MASTER,
            TABLE,
            PARAMS_FILE,
            PARAMS,
            STATS,
            WEIGHTS,
            WHERE,
            DECIMAL,
            OBSERVED,
            OBSERVED_ROW,
            DISTANCE,
            MODEL_COLUMN,
            GROUPS,
            LEAVE_OUT,
            METHOD,
            MODEL_WEIGHTS,
            SEED,
            THREADS,
            DRAWS,
            PREDICTIVE,
            FORECAST,
            SELF_CHECK,
            CASES,
            CASE_ROWS,
            DETAILS,
            OUT,
            PLUGINS,
            MODULES);

    /** A shard has no key, since all shards share one run file. */
    public static final List<Option<?>> ALL = Stream.of(OF_MODEL, OF_RUN, List.<Option<?>>of(SHARD))
            .flatMap(List::stream)
            .toList();

    private RunOptions() {}

    private static <T> Option<Map<String, T>> byName(String key, OptionType<T> type) {
        return new Option<>(key, pairs(type, true), Map.of(), IF_CHANGED);
    }
}

package org.approxbayes.core.estimator;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Setting;
import org.approxbayes.core.internal.option.EstimatorOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.estimators.internal.Defaults;
import org.approxbayes.estimators.internal.method.options.Options;
import org.approxbayes.support.internal.Assignments;
import org.approxbayes.support.internal.Names;
import org.jspecify.annotations.Nullable;

/**
 * The settings of an inference. It is immutable, and whatever is not set is chosen from the data. Each option has the
 * same name and values here, in a run file and as a flag.
 *
 * <pre>{@code
 * Estimator.auto().accept(500).kernel("uniform").adjust("linear").with("cv", "all");
 * }</pre>
 */
public final class Estimator {
    /** The names that {@link #with} takes: the recipe, and the settings of the built-in ones. */
    public static final List<String> OPTIONS =
            EstimatorOptions.STANDARD.stream().map(Setting::name).toList();

    private final Map<String, Object> values;
    private final Map<String, String> sources;

    private Estimator(Map<String, Object> values, Map<String, String> sources) {
        this.values = Collections.unmodifiableMap(values);
        this.sources = sources;
    }

    /** Everything chosen from the data. */
    public static Estimator auto() {
        return new Estimator(Map.of(), Map.of());
    }

    /** The recipe of Blum (2010): the nearest 2.5%, transformations by WSSR, and the degree by cross-validation. */
    public static Estimator paper() {
        return auto().recipe(Defaults.PAPER);
    }

    /** Sets one of {@link #OPTIONS}. Its value is checked when a run starts, before anything is simulated. */
    public Estimator with(String option, String value) {
        return with(option, value, "");
    }

    /** Sets an option, noting where it was written (a file and line, say) for error messages. */
    public Estimator with(String option, String value, String source) {
        return set(Names.resolve(OPTIONS, option.replace('_', '-'), "option"), value, source);
    }

    /**
     * Sets any setting, a plug-in's too. Its name and value are checked when a run starts.
     *
     * @param value text as in a flag; or a number, a boolean, or a list or map of such
     * @since API level 2
     */
    public Estimator set(String setting, Object value) {
        return set(setting, value, "");
    }

    /**
     * As {@link #set(String, Object)}, noting where it was written for error messages.
     *
     * @since API level 2
     */
    public Estimator set(String setting, Object value, String source) {
        String name = Stream.concat(OPTIONS.stream(), values.keySet().stream())
                .filter(known -> Names.foldKey(known).equals(Names.foldKey(setting)))
                .findFirst()
                .orElse(setting);
        Map<String, Object> newValues = new TreeMap<>(values);
        EstimatorOptions.alternatives(name).forEach(newValues::remove);
        newValues.put(
                name,
                value instanceof String text
                        ? text.strip()
                        : UserValue.of(value, "").plain());
        Map<String, String> newSources = new HashMap<>(sources);
        newSources.put(name, source);
        return new Estimator(newValues, newSources);
    }

    /** This estimator with every option that {@code other} sets. */
    public Estimator with(Estimator other) {
        Estimator merged = this;
        for (Map.Entry<String, Object> option : other.values.entrySet()) {
            merged = merged.set(option.getKey(), option.getValue(), other.source(option.getKey()));
        }
        return merged;
    }

    /**
     * Uses the {@link PosteriorEstimator} of this name.
     *
     * @since API level 2
     */
    public Estimator recipe(String name) {
        return set(EstimatorOptions.RECIPE.name(), name);
    }

    /** Keeps this many rows, and any that tie with the last. */
    public Estimator accept(int rows) {
        return set(Options.ACCEPT.name(), rows);
    }

    /** Keeps this fraction of the rows. */
    public Estimator tolerance(double fraction) {
        return set(Options.TOLERANCE.name(), fraction);
    }

    /** Scales the statistics by {@code mad}, {@code sd} or their {@code covariance}. */
    public Estimator scale(String name) {
        return set(Options.SCALE.name(), name);
    }

    /** Measures distance as the length of B⁻¹(s − observed), with B's rows and columns in the order of the statistics. */
    public Estimator bandwidth(double[][] matrix) {
        return set(
                Options.BANDWIDTH.name(),
                Arrays.stream(matrix)
                        .map(row -> Arrays.stream(row).boxed().toList())
                        .toList());
    }

    /** Weighs rows by the named kernel. */
    public Estimator kernel(String name) {
        return set(Options.KERNEL.name(), name);
    }

    /** Transforms the statistics: {@code auto}, {@code none}, or a list such as {@code S=log,H=sqrt}. */
    public Estimator transform(String choice) {
        return set(Options.TRANSFORM.name(), choice);
    }

    /** Transforms the quantities: {@code auto}, {@code none}, {@code cut}, or a list such as {@code a=log,b=logit:2:10}. */
    public Estimator parameterTransform(String choice) {
        return set(Options.PARAMETER_TRANSFORM.name(), choice);
    }

    /** Learns summaries of the statistics: {@code auto}, {@code none}, or the name of a summariser. */
    public Estimator summaries(String name) {
        return set(Options.SUMMARIES.name(), name);
    }

    /** Adjusts by {@code auto}, {@code none}, or the name of an adjustment or a weighting. */
    public Estimator adjust(String name) {
        return set(Options.ADJUST.name(), name);
    }

    /** Whether to correct the variance of the residuals as well as their mean. */
    public Estimator heteroscedastic(boolean correct) {
        return set(Options.HETEROSCEDASTIC.name(), correct);
    }

    /** The options that are set, by name, each as its flag would spell it. */
    public Map<String, String> options() {
        Map<String, String> texts = new TreeMap<>();
        values.forEach((name, value) -> texts.put(name, Assignments.text(value)));
        return Collections.unmodifiableMap(texts);
    }

    /**
     * The same options with their values as they were given.
     *
     * @since API level 2
     */
    public Map<String, Object> values() {
        return values;
    }

    /** Where an option was written, or the empty string. */
    public String source(String option) {
        return sources.getOrDefault(option, "");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Estimator that && options().equals(that.options());
    }

    @Override
    public int hashCode() {
        return options().hashCode();
    }

    @Override
    public String toString() {
        return values.isEmpty() ? "auto" : options().toString();
    }
}

package org.approxbayes.core.estimator;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.approxbayes.core.internal.support.Names;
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
    /** The names that {@link #with} takes. */
    public static final List<String> OPTIONS = List.of(
            "recipe",
            "accept",
            "tolerance",
            "radius",
            "scale",
            "bandwidth",
            "kernel",
            "transform",
            "param-transform",
            "summaries",
            "adjust",
            "heteroscedastic",
            "cv",
            "trees",
            "recalibrate");

    private static final List<Set<String>> ALTERNATIVES =
            List.of(Set.of("accept", "tolerance", "radius"), Set.of("scale", "bandwidth"));

    private final Map<String, String> values;
    private final Map<String, String> sources;

    private Estimator(Map<String, String> values, Map<String, String> sources) {
        this.values = Collections.unmodifiableMap(values);
        this.sources = sources;
    }

    /** Everything chosen from the data. */
    public static Estimator auto() {
        return new Estimator(Map.of(), Map.of());
    }

    /** The recipe of Blum (2010): the nearest 2.5%, transformations by WSSR, and the degree by cross-validation. */
    public static Estimator paper() {
        return auto().with("recipe", "paper");
    }

    /** Sets one of {@link #OPTIONS}. Its value is checked when a run starts, before anything is simulated. */
    public Estimator with(String option, String value) {
        return with(option, value, "");
    }

    /** Sets an option, noting where it was written (a file and line, say) for error messages. */
    public Estimator with(String option, String value, String source) {
        String name = Names.resolve(OPTIONS, option.replace('_', '-'), "option");
        Map<String, String> newValues = new TreeMap<>(values);
        ALTERNATIVES.stream().filter(group -> group.contains(name)).forEach(group -> group.forEach(newValues::remove));
        newValues.put(name, value.strip());
        Map<String, String> newSources = new HashMap<>(sources);
        newSources.put(name, source);
        return new Estimator(newValues, newSources);
    }

    /** This estimator with every option that {@code other} sets. */
    public Estimator with(Estimator other) {
        Estimator merged = this;
        for (Map.Entry<String, String> option : other.values.entrySet()) {
            merged = merged.with(option.getKey(), option.getValue(), other.source(option.getKey()));
        }
        return merged;
    }

    /** Keeps this many rows, and any that tie with the last. */
    public Estimator accept(int rows) {
        return with("accept", Integer.toString(rows));
    }

    /** Keeps this fraction of the rows. */
    public Estimator tolerance(double fraction) {
        return with("tolerance", Double.toString(fraction));
    }

    /** Scales the statistics by {@code mad}, {@code sd} or their {@code covariance}. */
    public Estimator scale(String name) {
        return with("scale", name);
    }

    /** Measures distance as the length of B⁻¹(s − observed), with B's rows and columns in the order of the statistics. */
    public Estimator bandwidth(double[][] matrix) {
        return with(
                "bandwidth",
                Arrays.stream(matrix)
                        .map(row ->
                                Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")))
                        .collect(Collectors.joining(";")));
    }

    /** Weighs rows by the named kernel. */
    public Estimator kernel(String name) {
        return with("kernel", name);
    }

    /** Transforms the statistics: {@code auto}, {@code none}, or a list such as {@code S=log,H=sqrt}. */
    public Estimator transform(String choice) {
        return with("transform", choice);
    }

    /** Transforms the quantities: {@code auto}, {@code none}, or a list such as {@code a=log,b=logit:2:10}. */
    public Estimator parameterTransform(String choice) {
        return with("param-transform", choice);
    }

    /** Learns summaries of the statistics: {@code auto}, {@code none}, or the name of a summariser. */
    public Estimator summaries(String name) {
        return with("summaries", name);
    }

    /** Adjusts by {@code auto}, {@code none}, or the name of an adjustment or a weighting. */
    public Estimator adjust(String name) {
        return with("adjust", name);
    }

    /** Whether to correct the variance of the residuals as well as their mean. */
    public Estimator heteroscedastic(boolean correct) {
        return with("heteroscedastic", Boolean.toString(correct));
    }

    /** The options that are set, by name. */
    public Map<String, String> options() {
        return values;
    }

    /** Where an option was written, or the empty string. */
    public String source(String option) {
        return sources.getOrDefault(option, "");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Estimator that && values.equals(that.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    @Override
    public String toString() {
        return values.isEmpty() ? "auto" : values.toString();
    }
}

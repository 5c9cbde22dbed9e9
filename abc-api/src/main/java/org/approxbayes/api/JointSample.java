package org.approxbayes.api;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.core.posterior.Warning;

/**
 * A weighted sample of all quantities together: an estimator's answer for one observation. Its arrays are shared, not
 * copied, so nobody may change them.
 *
 * @since API level 2
 */
public final class JointSample {
    /** Beside the largest weight, one smaller by this log factor is lost in rounding: log 2^-53. */
    private static final double NEGLIGIBLE = -53 * Math.log(2);

    private final int[] rows;
    private final double[][] values;
    private final double[] weights;
    private final List<Warning> warnings;
    private final String reason;
    private final boolean global;

    private JointSample(
            int[] rows, double[][] values, double[] weights, List<Warning> warnings, String reason, boolean global) {
        this.rows = rows;
        this.values = values;
        this.weights = weights;
        this.warnings = warnings;
        this.reason = reason;
        this.global = global;
    }

    /**
     * Points that are no rows of the table, such as draws from a fitted density.
     *
     * @param values {@code [quantity][point]}, all finite
     * @param weights one for each point: finite, not negative, and not all 0
     * @throws IllegalArgumentException if they are not so
     */
    public static JointSample of(double[][] values, double[] weights) {
        return ofRows(new int[0], values, weights);
    }

    /** As {@link #of}, for points that each come from a row of the table, given by its position from 0. */
    public static JointSample ofRows(int[] rows, double[][] values, double[] weights) {
        require(rows.length == 0 || rows.length == weights.length, "one row for each weight");
        require(
                values.length > 0 && Arrays.stream(values).allMatch(column -> column.length == weights.length),
                "its values as [quantity][point], with one point for each weight");
        require(Arrays.stream(values).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite), "finite values");
        double sum = Arrays.stream(weights).sum();
        require(
                Arrays.stream(weights).allMatch(weight -> weight >= 0) && sum > 0 && Double.isFinite(sum),
                "finite weights, not negative and not all 0");
        return new JointSample(rows, values, weights, List.of(), "", false);
    }

    /**
     * The table's rows, each weighted by its own importance weight times a likelihood.
     *
     * @param logLikelihoods of the observation, given each row's quantities, up to a constant
     */
    public static JointSample reweighted(TrainingSet table, double[] logLikelihoods) {
        double[] importance = table.weights();
        require(logLikelihoods.length == importance.length, "one log likelihood for each row");
        double[] logs = new double[importance.length];
        Arrays.setAll(logs, i -> logLikelihoods[i] + Math.log(importance[i]));
        double largest = Arrays.stream(logs).max().orElseThrow();
        require(Double.isFinite(largest), "log likelihoods that are below infinity, never NaN, and finite in some row");
        int[] kept = IntStream.range(0, logs.length)
                .filter(i -> logs[i] - largest > NEGLIGIBLE)
                .toArray();
        return ofRows(
                kept,
                Arrays.stream(table.values())
                        .map(column ->
                                Arrays.stream(kept).mapToDouble(i -> column[i]).toArray())
                        .toArray(double[][]::new),
                Arrays.stream(kept)
                        .mapToDouble(i -> Math.exp(logs[i] - largest))
                        .toArray());
    }

    private static void require(boolean condition, String needed) {
        if (!condition) {
            throw new IllegalArgumentException("a joint sample needs " + needed);
        }
    }

    /** This sample with one more reason for doubt, which the result shows. */
    public JointSample withWarning(String code, String message) {
        List<Warning> all = Stream.concat(warnings.stream(), Stream.of(new Warning(code, message)))
                .toList();
        return new JointSample(rows, values, weights, all, reason, global);
    }

    /** This sample with a sentence on how it was made, for the report and for summary.json. */
    public JointSample withReason(String sentence) {
        return new JointSample(rows, values, weights, warnings, sentence, global);
    }

    /** This sample, marked as one to which every row adds as much, so that simulating near the posterior gains nothing. */
    public JointSample asGlobal() {
        return new JointSample(rows, values, weights, warnings, reason, true);
    }

    /** The table row, from 0, behind each point; empty if the points are not rows. */
    public int[] rows() {
        return rows;
    }

    /** {@code [quantity][point]}. */
    public double[][] values() {
        return values;
    }

    /** The weight of each point. They need not sum to 1. */
    public double[] weights() {
        return weights;
    }

    /** See {@link #withWarning}. */
    public List<Warning> warnings() {
        return warnings;
    }

    /** See {@link #withReason}; empty if none was given. */
    public String reason() {
        return reason;
    }

    /** See {@link #asGlobal}. */
    public boolean global() {
        return global;
    }
}

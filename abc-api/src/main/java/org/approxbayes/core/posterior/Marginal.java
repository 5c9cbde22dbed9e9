package org.approxbayes.core.posterior;

import java.util.Map;

/** The posterior of one quantity. abc implements this interface; programs only call it. */
public interface Marginal {
    /** The quantity's name. */
    String name();

    /** The weighted mean. */
    double mean();

    /** The weighted standard deviation. */
    double sd();

    /** Where {@link #density} is highest. */
    double mode();

    /** The value with probability {@code p} below it. */
    double quantile(double p);

    /** The Monte Carlo standard error of {@link #quantile}: its spread over seeds, with the estimator's choices held. */
    double quantileError(double p);

    /** The probability below {@code x}, plus half of any at {@code x}. */
    double cdf(double x);

    /** The kernel density estimate; for a quantity with a few whole values, the probability of {@code x}. */
    double density(double x);

    /** The Monte Carlo standard error of {@link #density}. */
    double densityError(double x);

    /** The prior's quantile, from the table. */
    double priorQuantile(double p);

    /** The number of rows in this quantity's window; without a window, the size of its sample. */
    int accepted();

    /** How many equally weighted rows the weighted ones are worth. */
    double effectiveSampleSize();

    /** The name of the adjustment used, or of an estimator that makes none. */
    String adjustment();

    /** The transformation used for each statistic. */
    Map<String, String> transformations();

    /** The adjusted values of the accepted rows, in table order. */
    double[] values();

    /** The weights of {@link #values()}. */
    double[] weights();
}

package org.approxbayes.api;

/** Fitted conditional means. */
@FunctionalInterface
public interface Regression {
    /** Maps {@code [statistic][point]} to {@code [quantity][point]}. */
    double[][] predict(double[][] statistics);
}

package org.approxbayes.estimators.internal.numerics.coding;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The standard normal distribution, within the eight SDs whose probabilities a double can tell from 1. */
public final class StandardNormal {
    public static final double LIMIT = 8;

    private static final double ROOT_TWO = Math.sqrt(2);
    private static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

    private StandardNormal() {}

    public static double cdf(double z) {
        return Erfc.value(-z / ROOT_TWO) / 2;
    }

    public static double quantile(double p) {
        return Math.max(-LIMIT, Math.min(LIMIT, -ROOT_TWO * InverseErfc.value(2 * Math.max(0, Math.min(1, p)))));
    }

    public static double logDensity(double z) {
        return -z * z / 2 - LOG_ROOT_TWO_PI;
    }
}

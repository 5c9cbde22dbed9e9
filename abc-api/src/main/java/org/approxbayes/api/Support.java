package org.approxbayes.api;

/**
 * The values that a quantity can take, bounds included.
 *
 * @param lower the lower bound, or negative infinity
 * @param upper the upper bound, or positive infinity
 * @param discrete whether only whole numbers occur
 */
public record Support(double lower, double upper, boolean discrete) {
    /** Every real number. */
    public static final Support REAL = between(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** From zero upward. */
    public static final Support POSITIVE = above(0);

    /** Checks the order of the bounds. */
    public Support {
        if (!(lower <= upper)) {
            throw new InputException("the lower bound " + lower + " must not exceed the upper bound " + upper + ".");
        }
    }

    /** An interval of real numbers. */
    public static Support between(double lower, double upper) {
        return new Support(lower, upper, false);
    }

    /** The real numbers from {@code lower} upward. */
    public static Support above(double lower) {
        return between(lower, Double.POSITIVE_INFINITY);
    }

    /** Whether {@code x} is a finite member. */
    public boolean contains(double x) {
        return Double.isFinite(x) && x >= lower && x <= upper && (!discrete || x == Math.rint(x));
    }
}

package org.approxbayes.estimators.internal.excerpt;

import java.io.Serializable;

/** Closed bounds on a number. */
record Interval(double low, double high) implements Serializable {
    static Interval of(double exact) {
        return new Interval(exact, exact);
    }

    boolean exact() {
        return low == high;
    }

    /** As a median of two values is worked out. */
    Interval meanWith(Interval other) {
        return new Interval(low / 2 + other.low / 2, high / 2 + other.high / 2);
    }

    /** Of a number in this one from a number in the other. */
    Interval distanceFrom(Interval other) {
        return new Interval(
                Math.max(0, Math.max(low - other.high, other.low - high)),
                Math.max(high - other.low, other.high - low));
    }

    boolean meets(Interval other) {
        return low <= other.high && other.low <= high;
    }
}

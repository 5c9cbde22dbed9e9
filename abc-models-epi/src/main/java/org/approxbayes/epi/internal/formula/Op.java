package org.approxbayes.epi.internal.formula;

/** The operations of a formula. All but the first six are the static methods of the same name, which compiled code calls. */
public enum Op {
    CONSTANT,
    INPUT,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POW,
    MIN,
    MAX,
    LESS,
    WHEN,
    EXP,
    LOG,
    ABS,
    FLOOR,
    SIN,
    PEAK,
    RECIPROCAL;

    static double pow(double a, double b) {
        return Math.pow(a, b);
    }

    static double min(double a, double b) {
        return Math.min(a, b);
    }

    static double max(double a, double b) {
        return Math.max(a, b);
    }

    /** An undefined side makes the comparison undefined, so that it cannot hide a fault. */
    static double less(double a, double b) {
        return a < b ? 1 : a >= b ? 0 : Double.NaN;
    }

    /** Unlike a product, it is 0 also where the value is undefined. */
    static double when(double condition, double value) {
        return condition == 0 ? 0 : condition * value;
    }

    static double exp(double a) {
        return Math.exp(a);
    }

    static double log(double a) {
        return Math.log(a);
    }

    static double abs(double a) {
        return Math.abs(a);
    }

    static double floor(double a) {
        return Math.floor(a);
    }

    static double sin(double a) {
        return Math.sin(a);
    }

    /** The largest sine of any angle between two. */
    static double peak(double from, double to) {
        double crest = Math.PI / 2 + 2 * Math.PI * Math.ceil((from - Math.PI / 2) / (2 * Math.PI));
        return crest <= to ? 1 : Math.max(Math.sin(from), Math.sin(to));
    }

    /** Of one end of an interval; undefined if the interval holds 0. */
    static double reciprocal(double end, double other) {
        return end * other > 0 ? 1 / end : Double.NaN;
    }
}

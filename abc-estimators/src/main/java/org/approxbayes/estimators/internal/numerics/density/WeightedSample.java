package org.approxbayes.estimators.internal.numerics.density;

import org.approxbayes.support.internal.Vectors;

/** Weighted values in ascending order, without those that weigh nothing. */
public final class WeightedSample {
    final double[] values;
    final double[] shares;
    /** Where each value stood in the arrays given. */
    final int[] positions;

    private final double[] cumulative;
    private final boolean stepwise;

    /** With {@code stepwise}, a quantile is always one of the values. */
    public WeightedSample(double[] unsorted, double[] weights, boolean stepwise) {
        int[] weighty = Vectors.where(weights.length, i -> weights[i] > 0);
        // Sorting by weight first puts tied values in an order that does not depend on the rows'.
        int[] byWeight = Vectors.gather(weighty, Vectors.order(Vectors.gather(weights, weighty)));
        this.positions = Vectors.gather(byWeight, Vectors.order(Vectors.gather(unsorted, byWeight)));
        this.values = Vectors.gather(unsorted, positions);
        this.shares = Vectors.shares(Vectors.gather(weights, positions));
        this.cumulative = Vectors.cumulative(shares);
        this.stepwise = stepwise;
    }

    public double mean() {
        return constant() ? values[0] : Math.max(min(), Math.min(max(), Vectors.dot(values, shares)));
    }

    public double sd() {
        return constant() ? 0 : Vectors.sd(values, shares);
    }

    public double min() {
        return values[0];
    }

    public double max() {
        return values[values.length - 1];
    }

    public boolean constant() {
        return min() == max();
    }

    public double effectiveSize() {
        return Vectors.effectiveSize(shares);
    }

    /** Each value stands at the middle of its share, and quantiles between them are interpolated. */
    public double quantile(double p) {
        if (!(p >= 0 && p <= 1)) {
            throw new IllegalArgumentException("a probability must lie between 0 and 1, not " + p);
        }
        int at = Math.min(values.length - 1, Vectors.lowerBound(cumulative, p - 1e-12));
        int below = p < middle(at) ? at - 1 : at;
        if (stepwise || below < 0 || below + 1 == values.length) {
            return values[at];
        }
        double span = middle(below + 1) - middle(below);
        double t = span > 0 ? Math.min(1, (p - middle(below)) / span) : 0;
        return values[below] + t * (values[below + 1] - values[below]);
    }

    private double middle(int i) {
        return cumulative[i] - shares[i] / 2;
    }

    public double below(double x) {
        int count = Vectors.lowerBound(values, x);
        return count == 0 ? 0 : Math.min(1, cumulative[count - 1]);
    }

    public double mass(double x) {
        return below(Math.nextUp(x)) - below(x);
    }

    public double cdf(double x) {
        return below(x) + mass(x) / 2;
    }

    /** For each value as given, the probability at the middle of its share; 0.5 for one without weight. */
    public double[] ranks(int count) {
        double[] ranks = Vectors.filled(count, 0.5);
        for (int i = 0; i < positions.length; i++) {
            ranks[positions[i]] = Math.max(0, Math.min(1, middle(i)));
        }
        return ranks;
    }

    /** The smaller of the SD and the normal-equivalent interquartile range, unless that is 0. */
    public double spread() {
        double quartiles = (quantile(0.75) - quantile(0.25)) / 1.349;
        return quartiles > 0 ? Math.min(quartiles, sd()) : sd();
    }
}

package org.approxbayes.api;

/** A monotone function of one statistic. Every registered transformation is a candidate in automatic selection. */
public interface Transformation extends Extension {
    /**
     * The transformed value. NaN marks a value outside the domain, and rules the transformation out for that
     * statistic. An infinite value puts that row infinitely far from the observation, as log does with 0.
     */
    double apply(double value);
}

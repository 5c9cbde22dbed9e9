package org.approxbayes.results.internal;

import java.util.SortedMap;
import org.approxbayes.core.posterior.Marginal;

/** The distribution of one quantity, as far as a figure needs it. */
public interface Density {
    /** Whether {@link #density} gives the probabilities of single values. */
    boolean atomic();

    double density(double x);

    double quantile(double p);

    /** Where to evaluate the density to draw it. */
    double[] grid();

    /** See {@link Marginal#pointMasses}. Unless the whole is {@link #atomic}, the density is that of the rest. */
    SortedMap<Double, Double> pointMasses();
}

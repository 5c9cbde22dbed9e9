package org.approxbayes.core.posterior;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;

/** The posterior of one quantity. abc implements this interface; programs only call it. */
public interface Marginal {
    /** The quantity's name. */
    String name();

    /** The weighted mean. */
    double mean();

    /** The weighted standard deviation. */
    double sd();

    /** Where {@link #density} is highest; or a point mass, if that is more probable than all other values together. */
    double mode();

    /** The value with probability {@code p} below it. */
    double quantile(double p);

    /** The Monte Carlo standard error of {@link #quantile}: its spread over seeds, with the estimator's choices held. */
    double quantileError(double p);

    /** The probability below {@code x}, plus half of any at {@code x}. */
    double cdf(double x);

    /**
     * The kernel density estimate, without any {@link #pointMasses}. For a quantity with a grid or a few whole values, it is the
     * probability of {@code x}.
     */
    double density(double x);

    /** The Monte Carlo standard error of {@link #density}. */
    double densityError(double x);

    /**
     * The values that have a probability of their own, with that: the points of a grid, a spike or a cap in the prior, and whole
     * numbers if they are few.
     *
     * @since API level 2
     */
    default SortedMap<Double, Double> pointMasses() {
        return Collections.emptySortedMap();
    }

    /**
     * The smallest region with probability {@code level}, as ascending intervals {@code {from, to}}: one for each mode or point
     * mass. The default, for a program's own implementation, is the shortest single interval.
     *
     * @since API level 2
     */
    default List<double[]> highestDensity(double level) {
        return List.of(IntStream.rangeClosed(0, 100)
                .mapToDouble(percent -> (1 - level) * percent / 100)
                .mapToObj(below -> new double[] {quantile(below), quantile(Math.min(1, below + level))})
                .min(Comparator.comparingDouble(ends -> ends[1] - ends[0]))
                .orElseThrow());
    }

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

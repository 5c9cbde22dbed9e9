package org.approxbayes.estimators.internal.numerics.window;

import java.util.List;
import java.util.Map;
import org.approxbayes.api.Summariser;

/** Coordinates for the rows of a table, in which the observation is the origin and distance is Euclidean. */
public interface Space {
    int dimension();

    /** For every row of the table; infinite for a row that has no place here. */
    double[] squaredDistances();

    /** {@code [coordinate][row]}. */
    double[][] coordinates(int[] rows);

    /** The transformation of each statistic. */
    Map<String, String> transformations();

    /** The summariser whose summaries these coordinates are, or "none". */
    default String summaries() {
        return "none";
    }

    /** See {@link Summariser.Projection#optimism}. */
    default double optimism() {
        return 0;
    }

    /** The statistics from most to least useful, if a summariser ranked them. */
    default List<String> ranking() {
        return List.of();
    }
}

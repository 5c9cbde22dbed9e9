package org.approxbayes.tables.internal.batch;

import java.util.Arrays;
import java.util.List;
import org.approxbayes.support.internal.Numbers;

/** Some rows of a table. A column is decoded only when it is asked for, so an unused one may be of any type. */
public interface ColumnBatch {
    int rows();

    /** With NaN for a missing value, and 1 and 0 for true and false. */
    double[] numbers(int column);

    /** With "" for a missing value. */
    default List<String> texts(int column) {
        return Arrays.stream(numbers(column))
                .mapToObj(value -> Double.isNaN(value) ? "" : Numbers.exact(value))
                .toList();
    }

    /** Whether a column is known to have no value, without a look at its cells. */
    default boolean blank(int column) {
        return false;
    }

    /** The same rows in parts that are small enough to decode. */
    default List<ColumnBatch> slices() {
        return List.of(this);
    }
}

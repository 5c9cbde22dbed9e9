package org.approxbayes.tables.internal.scan;

import java.io.Serializable;

/**
 * Collects something from a table's rows in a pass over them. The result must not depend on the order of the chunks, nor on how they
 * are shared out among copies, so that any threads and any cluster give the same.
 */
public interface Gatherer extends Serializable {
    /** Called from several threads at once. */
    void add(Chunk chunk);

    /** One with the same task that has seen nothing, for another machine. It may know what is no longer of interest. */
    Gatherer blank();

    /** Takes over what a {@link #blank} has gathered. */
    void merge(Gatherer other);

    /** Whether it also gets the rows whose weight is 0, which are otherwise no part of a table. */
    default boolean seesWeightless() {
        return false;
    }
}

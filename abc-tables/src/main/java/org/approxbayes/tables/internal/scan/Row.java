package org.approxbayes.tables.internal.scan;

import java.io.Serializable;
import org.approxbayes.support.internal.RandomStream;

/**
 * A row that a pass has picked out.
 *
 * @param place its file's position among the files, in the upper half, and its own in that file
 * @param number as its file gives it, or 0 if that is to be counted
 * @param model "" if the table has one
 * @param values the targets', then the statistics'
 */
public record Row(long place, int number, double weight, String model, double[] values) implements Serializable {
    /** As good as random, and for our own shards the same however the table is split. */
    public long lot() {
        return lot(place, number, model);
    }

    static long lot(long place, int number, String model) {
        return RandomStream.mix(number > 0 ? number + ((long) model.hashCode() << Integer.SIZE) : place + 1);
    }
}

package org.approxbayes.epi.internal.declaration;

import org.approxbayes.api.InputException;

/**
 * A name that only a column of the data can explain, with the slots that the simulator fills between any two rows.
 *
 * @param held the value of the last row that has one
 * @param level the value on the line between rows, where the interval begins
 * @param slope that of this line
 * @param known the names that it might be a slip for
 */
public record Covariate(String name, int held, int level, int slope, Place place, String known) {
    /** For when the data have no such column. */
    public InputException unknown() {
        return place.error("uses \"" + name + "\", which is none of " + known
                + ", nor a covariate column of the data. Correct it, or add it under [prior].");
    }
}

package org.approxbayes.popgen.internal.variation;

import java.util.List;

/**
 * Which sites count, by their alleles among all called copies, before any projection.
 *
 * @param count the least count of the rarer allele; at least 1
 * @param frequency its least frequency
 * @param masked cells of the joint spectrum of all copies, in which the last population varies fastest
 */
public record FrequencyFilter(int count, double frequency, List<Integer> masked) {
    public static final FrequencyFilter NONE = new FrequencyFilter(1, 0, List.of());

    boolean passes(int derived, int called) {
        int minor = Math.min(derived, called - derived);
        return minor >= count && (frequency == 0 || minor / (double) called >= frequency);
    }
}

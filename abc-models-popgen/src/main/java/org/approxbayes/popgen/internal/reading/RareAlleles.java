package org.approxbayes.popgen.internal.reading;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.approxbayes.api.Remark;
import org.approxbayes.popgen.internal.variation.FrequencyFilter;

/** Tells from the counts of the rarer alleles whether the data have been filtered by frequency. */
final class RareAlleles {
    /** Under any usual history, the counts below m have at least a third as many SNPs as those from m to 2m. With this many of the latter, chance leaves none of the former once in some hundred times. */
    private static final int EVIDENCE = 20;

    private final NavigableMap<Integer, Double> sites = new TreeMap<>();
    private double leastFrequency = 1;

    void add(int derived, int called, double weight) {
        int minor = Math.min(derived, called - derived);
        if (minor > 0 && weight > 0) {
            sites.merge(minor, weight, Double::sum);
            leastFrequency = Math.min(leastFrequency, minor / (double) called);
        }
    }

    /** The user's filter, or else the tightest that the data allow if they plainly had one, which is then said. */
    FrequencyFilter filter(DataKeys keys, List<Remark> remarks) {
        FrequencyFilter stated = keys.filter;
        if (stated != null || sites.isEmpty()) {
            return stated != null ? stated : FrequencyFilter.NONE;
        }
        int least = sites.firstKey();
        if (least == 1
                || sites.headMap(2 * least).values().stream()
                                .mapToDouble(Double::doubleValue)
                                .sum()
                        < EVIDENCE) {
            return FrequencyFilter.NONE;
        }
        remarks.add(
                new Remark(
                        "frequency-filter",
                        "No allele is seen fewer than " + least + " times or at under "
                                + Wording.percent(leastFrequency)
                                + ", so the data seem filtered by frequency, and the simulations are filtered alike. State the filter with min_count or min_frequency. If the samples are inbred instead, keep one copy of each."));
        return new FrequencyFilter(least, leastFrequency, List.of());
    }
}

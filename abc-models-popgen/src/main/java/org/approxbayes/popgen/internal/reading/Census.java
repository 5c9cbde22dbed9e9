package org.approxbayes.popgen.internal.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A first pass over genotypes, for what must be settled before any site is counted. */
final class Census {
    /** A joint spectrum of more copies is slow to fill, and its classes would be no finer. */
    private static final int MOST_KEPT = 500;

    final RareAlleles rare = new RareAlleles();

    private final Panel panel;
    /** By individual, the fewest and the most copies in a genotype that has a call. */
    private final int[] fewest;

    private final int[] most;
    /** By population, the number of sites with each count of called copies. */
    private final List<NavigableMap<Integer, Long>> called = new ArrayList<>();

    private long records;
    private long following;
    private long snps;
    private long polarised;
    private String contig = "";
    private double position = -2;

    Census(Genotypes genotypes, Panel panel) {
        this.panel = panel;
        fewest = new int[panel.individuals()];
        most = new int[panel.individuals()];
        Arrays.fill(fewest, Integer.MAX_VALUE);
        panel.keys.forEach(key -> called.add(new TreeMap<>()));
        Calls calls = new Calls(panel.individuals());
        int[] counts = new int[panel.keys.size()];
        genotypes.forEach(panel.slots, calls, () -> see(calls, counts));
    }

    private void see(Calls calls, int[] counts) {
        records++;
        following += calls.contig.equals(contig) && Math.abs(calls.position - position) == 1 ? 1 : 0;
        contig = calls.contig;
        position = calls.position;
        if (calls.fate != Fate.USED) {
            return;
        }
        for (int i = 0; i < most.length; i++) {
            if (calls.called[i] > 0) {
                fewest[i] = Math.min(fewest[i], calls.listed[i]);
                most[i] = Math.max(most[i], calls.listed[i]);
            }
        }
        panel.sum(calls.called, counts);
        for (int g = 0; g < counts.length; g++) {
            called.get(g).merge(counts[g], 1L, Long::sum);
        }
        if (calls.isBiallelic()) {
            snps++;
            polarised += calls.has(calls.ancestral) ? 1 : 0;
            rare.add(Arrays.stream(calls.second).sum(), Arrays.stream(counts).sum(), 1);
        }
    }

    /** Whether the file lists invariant sites too, which shows in that most records are next to the one before. */
    boolean hasAllSites() {
        return 2 * following > records;
    }

    /** Of the sites with two alleles, the share whose ancestral allele is one of them. */
    double polarised() {
        return polarised / (double) Math.max(1, snps);
    }

    boolean uncalled(int individual) {
        return most[individual] == 0;
    }

    /** 0 if it varies. */
    int ploidy() {
        int[] found = IntStream.range(0, most.length)
                .filter(i -> !uncalled(i))
                .flatMap(i -> IntStream.of(fewest[i], most[i]))
                .distinct()
                .toArray();
        return found.length == 1 ? found[0] : 0;
    }

    /** Whether some individual has more copies at one site than at another. */
    boolean ploidyChanges() {
        return IntStream.range(0, most.length).anyMatch(i -> fewest[i] < most[i]);
    }

    int copies(int population) {
        return Arrays.stream(most, panel.starts[population], panel.starts[population + 1])
                .sum();
    }

    /** The size n that keeps the most segregating sites: the sites with n called copies, times Watterson's sum for n. */
    int projection(int population) {
        int best = Math.min(2, copies(population));
        double mostSites = 0;
        double harmonic = 0;
        for (int n = 2; n <= Math.min(MOST_KEPT, copies(population)); n++) {
            harmonic += 1.0 / (n - 1);
            double sites = harmonic
                    * called.get(population).tailMap(n).values().stream()
                            .mapToLong(Long::longValue)
                            .sum();
            if (sites > mostSites) {
                mostSites = sites;
                best = n;
            }
        }
        return best;
    }
}

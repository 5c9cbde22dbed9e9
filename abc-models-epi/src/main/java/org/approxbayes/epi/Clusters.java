package org.approxbayes.epi;

import java.util.Arrays;
import org.approxbayes.api.InputException;

/** A sample of isolates, as the number that carry each genotype. */
public final class Clusters {
    private final int[] sizes;

    private Clusters(int[] sizes) {
        this.sizes = sizes;
    }

    /** Clusters of these sizes, each at least 1, in any order. */
    public static Clusters of(int... sizes) {
        int[] sorted = sizes.clone();
        Arrays.sort(sorted);
        if (sorted.length == 0 || sorted[0] < 1) {
            throw new InputException("a sample needs at least one cluster, and each cluster at least one isolate.");
        }
        return new Clusters(sorted);
    }

    /** The sizes, smallest first. */
    public int[] sizes() {
        return sizes.clone();
    }

    /** The number of isolates. */
    public int isolates() {
        return Arrays.stream(sizes).sum();
    }

    /** G, the number of distinct genotypes. */
    public int genotypes() {
        return sizes.length;
    }

    /** H, the sum of the squared genotype frequencies. */
    public double homozygosity() {
        long squares = 0;
        long total = 0;
        for (int size : sizes) {
            squares += (long) size * size;
            total += size;
        }
        return squares / ((double) total * total);
    }
}

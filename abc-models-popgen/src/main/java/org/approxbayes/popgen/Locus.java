package org.approxbayes.popgen;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;

/**
 * The segregating sites of one locus. Sites at which the same sequences carry the derived allele may be stored once,
 * as a pattern with a count, so their order along the sequence is not kept.
 */
public final class Locus {
    private final int sequences;
    private final int words;
    private final long[] carriers;
    private final int[] sites;
    private final boolean hasHaplotypes;

    /**
     * A locus from bit sets.
     *
     * @param sequences the sample size
     * @param carriers for each pattern in turn, {@code ceil(sequences / 64)} words in which bit i is sequence i
     * @param sites the number of sites, at least 1, with each pattern
     */
    public Locus(int sequences, long[] carriers, int[] sites) {
        this(sequences, carriers, sites, true);
    }

    private Locus(int sequences, long[] carriers, int[] sites, boolean hasHaplotypes) {
        this.hasHaplotypes = hasHaplotypes;
        this.sequences = sequences;
        this.words = (sequences + Long.SIZE - 1) / Long.SIZE;
        this.carriers = Arrays.copyOf(carriers, sites.length * words);
        this.sites = sites.clone();
    }

    /** A locus from one string of 0 (ancestral) and 1 (derived) for each sequence. Sites that do not vary are left out. */
    public static Locus of(List<String> haplotypes) {
        int length = haplotypes.get(0).length();
        int words = (haplotypes.size() + Long.SIZE - 1) / Long.SIZE;
        long[] carriers = new long[Math.multiplyExact(length, words)];
        int kept = 0;
        for (int site = 0; site < length; site++) {
            BitSet derived = new BitSet();
            for (int i = 0; i < haplotypes.size(); i++) {
                derived.set(i, haplotypes.get(i).charAt(site) == '1');
            }
            if (!derived.isEmpty() && derived.cardinality() < haplotypes.size()) {
                long[] bits = derived.toLongArray();
                System.arraycopy(bits, 0, carriers, words * kept++, bits.length);
            }
        }
        int[] ones = new int[kept];
        Arrays.fill(ones, 1);
        return new Locus(haplotypes.size(), carriers, ones);
    }

    /**
     * A locus of which only the spectrum is known.
     *
     * @param spectrum the numbers of sites with 1, 2 and so on up to n - 1 derived copies
     * @since API level 2
     */
    public static Locus ofSpectrum(int... spectrum) {
        int[] classes =
                IntStream.range(0, spectrum.length).filter(i -> spectrum[i] > 0).toArray();
        int words = (spectrum.length + Long.SIZE) / Long.SIZE;
        long[] carriers = new long[classes.length * words];
        for (int p = 0; p < classes.length; p++) {
            BitSet derived = new BitSet();
            derived.set(0, classes[p] + 1);
            long[] bits = derived.toLongArray();
            System.arraycopy(bits, 0, carriers, words * p, bits.length);
        }
        return new Locus(
                spectrum.length + 1,
                carriers,
                Arrays.stream(classes).map(i -> spectrum[i]).toArray(),
                false);
    }

    /**
     * False if only the spectrum is known, so that {@link #carries} throws. The first locus of such a sample has the sites of all.
     *
     * @since API level 2
     */
    public boolean hasHaplotypes() {
        return hasHaplotypes;
    }

    /** The sample size; 0 if the data have no site and do not give it. */
    public int sequences() {
        return sequences;
    }

    /** The number of patterns. */
    public int patterns() {
        return sites.length;
    }

    /** The number of sites with this pattern. */
    public int sites(int pattern) {
        return sites[pattern];
    }

    /** Whether a sequence has the derived allele in this pattern. */
    public boolean carries(int pattern, int sequence) {
        if (!hasHaplotypes) {
            throw new InputException(
                    "a spectrum does not say which sequences carry an allele. List statistics = [\"sfs\"], or give the sequences.");
        }
        return ((carriers[pattern * words + sequence / Long.SIZE] >>> (sequence % Long.SIZE)) & 1) == 1;
    }

    /** The number of sequences with the derived allele in this pattern. */
    public int carriers(int pattern) {
        int count = 0;
        for (int w = 0; w < words; w++) {
            count += Long.bitCount(carriers[pattern * words + w]);
        }
        return count;
    }

    /** S, the number of segregating sites. */
    public long segregatingSites() {
        long sum = 0;
        for (int count : sites) {
            sum += count;
        }
        return sum;
    }
}

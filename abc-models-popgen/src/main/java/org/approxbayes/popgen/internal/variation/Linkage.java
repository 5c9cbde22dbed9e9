package org.approxbayes.popgen.internal.variation;

import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntUnaryOperator;

/**
 * A few common SNPs of one locus in each population, between which r squared is taken. It is the squared correlation of the
 * individuals' allele counts (Rogers and Huff 2009), so it needs no phase. The SNPs are those whose positions have the smallest
 * hashes, which no order of the sites changes.
 */
public final class Linkage {
    /** The classes of distance end at the length of a locus, a quarter of it, and so on. */
    static final int CLASSES = 4;

    /** Those of a population that count, from its first: as many as a long has bits. */
    public static final int INDIVIDUALS = Long.SIZE;

    /** Their 496 pairs cost less than the locus does, and are far from independent already. */
    private static final int SITES = 32;

    /** The r squared of rarer alleles is mostly set by their frequencies. */
    private static final double COMMON = 0.1;

    /** {@code doses[p]} has a bit for each individual with more than p copies of one allele. */
    private record Site(long hash, double position, long called, long[] doses) {}

    /** By population and class. */
    static final class Sums {
        private final double[][] squares;
        private final long[][] pairs;

        Sums(int populations) {
            squares = new double[populations][CLASSES];
            pairs = new long[populations][CLASSES];
        }

        double mean(int population, int distance) {
            return squares[population][distance] / Math.max(1, pairs[population][distance]);
        }
    }

    private final int ploidy;
    /** The largest hash is at the head. */
    private final List<PriorityQueue<Site>> kept;

    Linkage(Design design) {
        ploidy = design.ploidy();
        kept = design.groups().stream()
                .map(group -> new PriorityQueue<Site>(1, (a, b) -> Long.compare(b.hash(), a.hash())))
                .toList();
    }

    static boolean measurable(Design design) {
        return design.extent().located() && design.ploidy() > 0;
    }

    /** With two individuals r squared is always 1, and with three it has few values. */
    static boolean measurable(Design design, Design.Group group) {
        return measurable(design) && group.copies() >= 4 * design.ploidy();
    }

    private static long hash(double position) {
        long bits = Double.doubleToLongBits(position) * 0x9e3779b97f4a7c15L;
        return (bits ^ (bits >>> 32)) * 0xbf58476d1ce4e5b9L;
    }

    /** Whether to {@link #add} a site. Positions run from 0 to 1. */
    public boolean wants(int population, double position, int derived, int called) {
        PriorityQueue<Site> sites = kept.get(population);
        return Math.min(derived, called - derived) >= Math.max(2, COMMON * called)
                && (sites.size() < SITES || hash(position) < sites.element().hash());
    }

    /** {@code dose} gives an individual's count of one allele, or -1 unless all its copies are called. */
    public void add(int population, double position, int individuals, IntUnaryOperator dose) {
        long called = 0;
        long[] doses = new long[ploidy];
        for (int i = 0; i < Math.min(individuals, INDIVIDUALS); i++) {
            int count = dose.applyAsInt(i);
            called |= (long) (~count >>> 31) << i;
            for (int p = 0; p < ploidy; p++) {
                doses[p] |= (long) ((p - count) >>> 31) << i;
            }
        }
        PriorityQueue<Site> sites = kept.get(population);
        if (sites.size() == SITES) {
            sites.remove();
        }
        sites.add(new Site(hash(position), position, called, doses));
    }

    void drainInto(Sums sums) {
        for (int g = 0; g < kept.size(); g++) {
            Site[] sites = kept.get(g).toArray(new Site[0]);
            kept.get(g).clear();
            for (int i = 0; i < sites.length; i++) {
                for (int j = 0; j < i; j++) {
                    double square = square(sites[i], sites[j]);
                    if (!Double.isNaN(square)) {
                        // Each class spans two binary exponents.
                        int distance = Math.max(
                                0,
                                CLASSES
                                        + (Math.min(-1, Math.getExponent(sites[i].position() - sites[j].position()))
                                                >> 1));
                        sums.squares[g][distance] += square;
                        sums.pairs[g][distance]++;
                    }
                }
            }
        }
    }

    /** NaN if either does not vary among the individuals that have both. */
    private static double square(Site a, Site b) {
        long both = a.called() & b.called();
        int x = 0;
        int y = 0;
        int xx = 0;
        int yy = 0;
        int xy = 0;
        for (int p = 0; p < a.doses().length; p++) {
            int inA = Long.bitCount(a.doses()[p] & both);
            int inB = Long.bitCount(b.doses()[p] & both);
            x += inA;
            y += inB;
            xx += (2 * p + 1) * inA;
            yy += (2 * p + 1) * inB;
            for (long dose : b.doses()) {
                xy += Long.bitCount(a.doses()[p] & dose);
            }
        }
        long n = Long.bitCount(both);
        double covariance = (double) (n * xy - (long) x * y);
        return covariance * covariance / (double) ((n * xx - (long) x * x) * (n * yy - (long) y * y));
    }
}

package org.approxbayes.popgen.internal.demography;

import java.util.BitSet;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.popgen.internal.ancestry.Clades;
import org.approxbayes.popgen.internal.ancestry.Coalescent;
import org.approxbayes.popgen.internal.ancestry.Slices;
import org.approxbayes.popgen.internal.variation.Design;
import org.approxbayes.popgen.internal.variation.Linkage;
import org.approxbayes.popgen.internal.variation.Tally;
import org.approxbayes.popgen.internal.variation.Variation;

/** Simulates one data set, and treats it as the observed one was. Not for use from several threads. */
final class Genomes {
    /** If a filter drops so many SNPs in a row, it would take hours to fill the sample. */
    private static final int MOST_DROPPED = 100_000;

    private final Design design;
    private final double ancestralError;
    private final RandomGenerator random;
    private final Tally tally;
    private final Population[] populations;
    private final int[] called;
    private final int[] derived;
    private final long[] carriers;

    /** One population's copies, of which each individual has the next few. */
    private final class Population {
        final int first;
        final int copies;
        final int ploidy = Math.max(1, design.ploidy());
        /** The words of a set of all copies that hold some of these. */
        final int lowWord;

        final long[] all;
        /** Those that are called at the present site. */
        final long[] present;
        /** Of the numbers of missing copies; empty if none ever are. */
        final long[] cumulative;

        final int[] individuals;

        Population(int first, Design.Group group) {
            this.first = first;
            copies = group.copies();
            lowWord = first / Long.SIZE;
            BitSet own = new BitSet();
            own.set(first % Long.SIZE, first % Long.SIZE + copies);
            all = own.toLongArray();
            present = all.clone();
            cumulative = group.missing().stream().mapToLong(Long::longValue).toArray();
            for (int k = 1; k < cumulative.length; k++) {
                cumulative[k] += cumulative[k - 1];
            }
            individuals = IntStream.range(0, copies / ploidy).toArray();
        }

        /** Hides as many copies as a random observed SNP lacks, in random individuals, and gives the number left. */
        int call() {
            if (cumulative.length == 0) {
                return copies;
            }
            long point = random.nextLong(cumulative[cumulative.length - 1]);
            int missing = 0;
            while (point >= cumulative[missing]) {
                missing++;
            }
            System.arraycopy(all, 0, present, 0, all.length);
            for (int k = 0; k < missing; k++) {
                int i = k / ploidy;
                if (k % ploidy == 0) {
                    int other = i + random.nextInt(individuals.length - i);
                    int chosen = individuals[other];
                    individuals[other] = individuals[i];
                    individuals[i] = chosen;
                }
                int copy = first + individuals[i] * ploidy + k % ploidy;
                present[copy / Long.SIZE - lowWord] &= ~(1L << copy);
            }
            return copies - missing;
        }

        int derived() {
            int count = 0;
            for (int w = 0; w < present.length; w++) {
                count += Long.bitCount(present[w] & carriers[lowWord + w]);
            }
            return count;
        }

        /** -1 unless all its copies are called. */
        int dose(int individual) {
            int dose = 0;
            for (int copy = first + individual * ploidy; copy < first + (individual + 1) * ploidy; copy++) {
                if ((present[copy / Long.SIZE - lowWord] >>> copy & 1) == 0) {
                    return -1;
                }
                dose += (int) (carriers[copy / Long.SIZE] >>> copy & 1);
            }
            return dose;
        }
    }

    Genomes(Design design, double ancestralError, RandomGenerator random) {
        this.design = design;
        this.ancestralError = ancestralError;
        this.random = random;
        tally = new Tally(design);
        populations = new Population[design.size()];
        int first = 0;
        for (int g = 0; g < populations.length; g++) {
            populations[g] = new Population(first, design.groups().get(g));
            first += populations[g].copies;
        }
        called = new int[design.size()];
        derived = new int[design.size()];
        carriers = new long[(first + Long.SIZE - 1) / Long.SIZE];
    }

    /** The rates are for a base in a generation. */
    Variation simulate(Slices history, double mutationRate, double recombinationRate) {
        Design.Extent extent = design.extent();
        Coalescent coalescent = new Coalescent(
                history, mutationRate * extent.length() * extent.usable(), recombinationRate * extent.length(), random);
        Tally.Locus locus = tally.open(recombinationRate > 0);
        if (extent.unlinked()) {
            snps(coalescent, locus);
        } else {
            Linkage linkage = locus.linkage().orElse(null);
            for (int k = 0; k < extent.loci(); k++) {
                Clades clades = coalescent.locus();
                for (int m = 0; m < clades.mutations(); m++) {
                    if (add(clades, m, locus) && linkage != null) {
                        offer(linkage, clades.position(m));
                    }
                }
                tally.close(locus);
            }
        }
        return tally.finish(design);
    }

    private void snps(Coalescent coalescent, Tally.Locus all) {
        long left = design.extent().snps();
        for (int dropped = 0; left > 0; dropped++) {
            if (dropped == MOST_DROPPED) {
                throw new InputException(
                        "hardly any SNP of this history passes the frequency filter. Narrow the priors.");
            }
            Clades clades = coalescent.snps();
            for (int m = 0; m < clades.mutations() && left > 0; m++) {
                if (add(clades, m, all)) {
                    left--;
                    dropped = 0;
                }
            }
        }
        tally.close(all);
    }

    private boolean add(Clades clades, int mutation, Tally.Locus locus) {
        long swap = ancestralError > 0 && random.nextDouble() < ancestralError ? -1 : 0;
        for (int w = 0; w < carriers.length; w++) {
            carriers[w] = clades.carriers(mutation, w) ^ swap;
        }
        for (int g = 0; g < populations.length; g++) {
            called[g] = populations[g].call();
            derived[g] = populations[g].derived();
        }
        return tally.add(locus, called, derived, 1);
    }

    private void offer(Linkage linkage, double position) {
        for (int g = 0; g < populations.length; g++) {
            if (linkage.wants(g, position, derived[g], called[g])) {
                linkage.add(g, position, populations[g].individuals.length, populations[g]::dose);
            }
        }
    }
}

package org.approxbayes.popgen.internal.reading;

import java.util.List;

/** A file of genotypes, which can be read several times. */
interface Genotypes {
    List<String> samples();

    Panel panel(DataKeys keys);

    /** Fills {@code calls} for each site in turn, and then runs {@code each}. {@code slots} has each sample's number there, or -1. */
    void forEach(int[] slots, Calls calls, Runnable each);

    /** The number of loci if each contig is one, those without a site included; 0 if the sites lie along chromosomes. */
    default int loci() {
        return 0;
    }

    /** The length of a locus if the file tells it; otherwise 0. */
    default double length() {
        return 0;
    }
}

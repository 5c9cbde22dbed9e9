package org.approxbayes.popgen.internal.reading;

import java.util.Arrays;

/** One site of the used individuals, whatever the format. A reader fills it again for each site. Alleles are small numbers. */
final class Calls {
    /** In place of an allele. */
    static final int MISSING = -1;

    /** An allele that is not a single base. */
    static final int OTHER = -2;

    String contig = "";
    /** In bases, from 0. */
    double position;

    int ancestral = MISSING;
    int reference = MISSING;
    /** {@link Fate#USED} unless the reader has ruled the site out. */
    Fate fate = Fate.USED;
    /** Genotypes that were taken for missing because no read supports them, in all sites so far. */
    long unsupported;

    /** By individual: its copies, those that are called, and those with the second allele. */
    final int[] listed;

    final int[] called;
    final int[] second;

    private int firstAllele;
    private int secondAllele;
    private boolean several;

    Calls(int individuals) {
        listed = new int[individuals];
        called = new int[individuals];
        second = new int[individuals];
    }

    void begin(String onContig, double at, int ancestralAllele, int referenceAllele) {
        contig = onContig;
        position = at;
        ancestral = ancestralAllele;
        reference = referenceAllele;
        fate = Fate.USED;
        firstAllele = MISSING;
        secondAllele = MISSING;
        several = false;
        Arrays.fill(listed, 0);
        Arrays.fill(called, 0);
        Arrays.fill(second, 0);
    }

    void add(int individual, int allele) {
        listed[individual]++;
        if (allele == OTHER) {
            fate = Fate.NOT_A_SNP;
        } else if (allele != MISSING) {
            called[individual]++;
            firstAllele = firstAllele == MISSING ? allele : firstAllele;
            if (allele != firstAllele) {
                several |= secondAllele != MISSING && allele != secondAllele;
                secondAllele = allele;
                second[individual]++;
            }
        }
    }

    boolean varies() {
        return secondAllele != MISSING;
    }

    boolean isBiallelic() {
        return varies() && !several;
    }

    /** Whether a site with two alleles has this one. */
    boolean has(int allele) {
        return allele == firstAllele || allele == secondAllele;
    }

    boolean secondIs(int allele) {
        return allele == secondAllele;
    }

    /** 0 to 3 for a base in either case; otherwise {@code other}. */
    static int base(char letter, int other) {
        int index = "ACGTacgt".indexOf(letter);
        return index < 0 ? other : index % 4;
    }
}

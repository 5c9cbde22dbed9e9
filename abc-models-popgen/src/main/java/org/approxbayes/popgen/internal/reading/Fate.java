package org.approxbayes.popgen.internal.reading;

/** What became of a record. */
enum Fate {
    USED(""),
    FAILED("failed a FILTER"),
    UNTYPED("without genotypes"),
    NOT_A_SNP("not of single bases"),
    SPARSE("with too few called copies"),
    INVARIANT("without variation in the samples"),
    MULTIALLELIC("with over two alleles"),
    UNPOLARISED("without an ancestral allele"),
    RARE("below the frequency filter");

    final String words;

    Fate(String words) {
        this.words = words;
    }
}

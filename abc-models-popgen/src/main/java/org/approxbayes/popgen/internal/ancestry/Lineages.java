package org.approxbayes.popgen.internal.ancestry;

/** What the lineages of one locus carry. {@link Coalescent} moves them, and knows each only by a number. */
interface Lineages {
    /** In place of a lineage, all of whose material has found its common ancestor. */
    int DONE = -1;

    void clear();

    int sample(int copy);

    /** The common ancestor of two, which are gone afterwards. */
    int join(int a, int b, double time);

    /** The sum over the lineages of the stretch from their first ancestral position to their last. */
    double span();

    /** The lineage that holds this point of {@link #span}. */
    int at(double point);

    /** Cuts a lineage at this share of its stretch. It keeps the left part. The right one is returned, or {@link #DONE} if rounding leaves none. */
    int split(int lineage, double share);
}

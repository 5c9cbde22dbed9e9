package org.approxbayes.popgen.internal.variation;

import java.util.List;
import org.approxbayes.api.Remark;

/** What is kept of a sample's sites, observed or simulated. Populations are named by their positions in the design. */
public final class Variation {
    private final Design design;
    private final double[][] tables;
    private final double[] totals;
    private final double[] squares;
    private final Linkage.Sums linkage;
    private final List<Remark> remarks;
    private final double adjoining;

    Variation(
            Design design,
            double[][] tables,
            double[] totals,
            double[] squares,
            Linkage.Sums linkage,
            List<Remark> remarks,
            double adjoining) {
        this.design = design;
        this.tables = tables;
        this.totals = totals;
        this.squares = squares;
        this.linkage = linkage;
        this.remarks = remarks;
        this.adjoining = adjoining;
    }

    /** With what a reader found, and the share of the loci that directly follow another. */
    public Variation read(List<Remark> found, double adjoiningShare) {
        return new Variation(design, tables, totals, squares, linkage, List.copyOf(found), adjoiningShare);
    }

    public Design design() {
        return design;
    }

    public List<Remark> remarks() {
        return remarks;
    }

    public double adjoining() {
        return adjoining;
    }

    /** The sites of all loci by their counts in one pair, or in the only population. It is not yet folded. */
    double[] table(int pair) {
        return tables[pair];
    }

    /** The position of a pair in {@link Design#pairs}. */
    static int pair(int populations, int one, int other) {
        int a = Math.min(one, other);
        return a * populations - a * (a + 1) / 2 + Math.max(one, other) - a - 1;
    }

    /** Of S, of pi in each population, or of dxy in each pair, counted in that order. */
    double mean(int sum) {
        return totals[sum] / design.extent().loci();
    }

    double variance(int sum) {
        return Math.max(0, squares[sum] - totals[sum] * mean(sum))
                / (design.extent().loci() - 1);
    }

    public double segregating() {
        return mean(0);
    }

    public double pi(int population) {
        return mean(1 + population);
    }

    double dxy(int a, int b) {
        return mean(1 + design.size() + pair(design.size(), a, b));
    }

    double linkage(int population, int distance) {
        return linkage.mean(population, distance);
    }
}

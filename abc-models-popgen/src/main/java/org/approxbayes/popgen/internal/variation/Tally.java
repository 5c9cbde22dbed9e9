package org.approxbayes.popgen.internal.variation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adds up sites, in any order. Its memory does not grow with their number. Not for use from several threads. */
public final class Tally {
    private final Design design;
    private final int size;
    private final int[] kept;
    private final BitSet masked = new BitSet();
    private final Projection[] projections;
    private final double[] frequencies;
    private final double[][] tables;
    private final double[] totals;
    private final double[] squares;
    private final Linkage.Sums linkage;

    /** The sums of one locus so far: S, then pi of each population, then dxy of each pair. */
    public final class Locus {
        private final double[] sums = new double[totals.length];

        /** Null unless linkage is measured. */
        private final @Nullable Linkage sites;

        private Locus(boolean linked) {
            sites = linked ? new Linkage(design) : null;
        }

        public Optional<Linkage> linkage() {
            return Optional.ofNullable(sites);
        }
    }

    public Tally(Design design) {
        this.design = design;
        size = design.size();
        kept = design.groups().stream().mapToInt(Design.Group::kept).toArray();
        design.filter().masked().forEach(masked::set);
        projections = Arrays.stream(kept).mapToObj(Projection::new).toArray(Projection[]::new);
        frequencies = new double[size];
        List<int[]> pairs = design.pairs();
        tables = size == 1
                ? new double[1][kept[0] + 1]
                : pairs.stream()
                        .map(pair -> new double[Math.multiplyExact(kept[pair[0]] + 1, kept[pair[1]] + 1)])
                        .toArray(double[][]::new);
        totals = new double[1 + size + pairs.size()];
        squares = new double[totals.length];
        linkage = new Linkage.Sums(size);
    }

    /** With {@code linked}, it also keeps sites for the decay of linkage, if the design allows that. */
    public Locus open(boolean linked) {
        return new Locus(linked && Linkage.measurable(design));
    }

    /**
     * Adds a site, or {@code weight} of them, unless the filter drops it. The arrays are by population, and no fewer copies may be
     * called than are kept.
     */
    public boolean add(Locus locus, int[] called, int[] derived, double weight) {
        int allCalled = 0;
        int allDerived = 0;
        int cell = 0;
        boolean whole = true;
        for (int g = 0; g < size; g++) {
            allCalled += called[g];
            allDerived += derived[g];
            cell = cell * (called[g] + 1) + derived[g];
            whole &= called[g] == kept[g];
        }
        if (!design.filter().passes(allDerived, allCalled) || (!masked.isEmpty() && masked.get(cell))) {
            return false;
        }
        locus.sums[0] += weight * (whole ? count(derived, weight) : project(called, derived, weight));
        differences(locus.sums, called, derived, weight);
        return true;
    }

    /** Like {@link #project}, it gives the probability that the site varies among the kept copies. */
    private double count(int[] derived, double weight) {
        if (size == 1) {
            tables[0][derived[0]] += weight;
        }
        int pair = 0;
        for (int a = 0; a < size; a++) {
            for (int b = a + 1; b < size; b++) {
                tables[pair++][derived[a] * (kept[b] + 1) + derived[b]] += weight;
            }
        }
        return 1;
    }

    private double project(int[] called, int[] derived, double weight) {
        double none = 1;
        double all = 1;
        for (int g = 0; g < size; g++) {
            projections[g].of(derived[g], called[g]);
            none *= projections[g].none();
            all *= projections[g].all();
        }
        if (size == 1) {
            spread(tables[0], 0, projections[0], weight);
        }
        int pair = 0;
        for (int a = 0; a < size; a++) {
            for (int b = a + 1; b < size; b++, pair++) {
                for (int i = projections[a].low; i <= projections[a].high; i++) {
                    spread(tables[pair], i * (kept[b] + 1), projections[b], weight * projections[a].probability[i]);
                }
            }
        }
        return 1 - none - all;
    }

    private static void spread(double[] table, int offset, Projection projection, double weight) {
        for (int j = projection.low; j <= projection.high; j++) {
            table[offset + j] += weight * projection.probability[j];
        }
    }

    /** Projection does not change their expectations, so they come from all called copies. */
    private void differences(double[] sums, int[] called, int[] derived, double weight) {
        for (int g = 0; g < size; g++) {
            frequencies[g] = derived[g] / (double) called[g];
            sums[1 + g] += weight * 2 * frequencies[g] * (called[g] - derived[g]) / Math.max(1, called[g] - 1);
        }
        int at = 1 + size;
        for (int a = 0; a < size; a++) {
            for (int b = a + 1; b < size; b++) {
                sums[at++] += weight * (frequencies[a] + frequencies[b] - 2 * frequencies[a] * frequencies[b]);
            }
        }
    }

    /** Counts a locus, and empties it for further use. One without any site need not be closed. */
    public void close(Locus locus) {
        for (int k = 0; k < totals.length; k++) {
            totals[k] += locus.sums[k];
            squares[k] += locus.sums[k] * locus.sums[k];
            locus.sums[k] = 0;
        }
        if (locus.sites != null) {
            locus.sites.drainInto(linkage);
        }
    }

    /** {@code settled} may know more than the first design, of the extent and the missing calls. */
    public Variation finish(Design settled) {
        return new Variation(settled, tables, totals, squares, linkage, List.of(), 0);
    }
}

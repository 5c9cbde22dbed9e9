package org.approxbayes.popgen.internal.ancestry;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.approxbayes.api.InputException;
import org.approxbayes.popgen.internal.graph.Graph;

/**
 * Simulates loci of one history, one after the other. It is exact: under a size that changes, coalescences are proposed at a
 * slice's bound and thinned (Lewis and Shedler 1979). Not for use from several threads.
 */
public final class Coalescent {
    /** Some seconds of work on one locus. */
    private static final int MOST_EVENTS = 100_000_000;

    /** The trees that set the yardstick of {@link #snps}. One further tree in 33 is longer than all of them. */
    private static final int PILOT = 32;

    private final Slices history;
    private final RandomGenerator random;
    private final Clades clades;
    private final Tree tree;
    private final Lineages lineages;
    private final double recombinationRate;
    private final int[] firstCopy;

    /** By deme: its lineages, their number, and their rate of coalescence and migration together. */
    private final int[][] members;

    private final int[] counts;
    private final double[] rates;

    private int[] demeOf = new int[64];
    private double yardstick;

    /** The rates are for a whole locus in one generation. */
    public Coalescent(Slices history, double mutationRate, double recombinationRate, RandomGenerator random) {
        this.history = history;
        this.random = random;
        this.recombinationRate = recombinationRate;
        int copies = history.copies();
        clades = new Clades(copies, mutationRate, random);
        tree = new Tree(clades, copies);
        lineages = recombinationRate > 0 ? new Chromosomes(clades) : tree;
        members = new int[history.demes()][copies];
        counts = new int[history.demes()];
        rates = new double[history.demes()];
        firstCopy = new int[history.origins.size() + 1];
        for (int o = 0; o < history.origins.size(); o++) {
            firstCopy[o + 1] = firstCopy[o] + history.origins.get(o).copies();
        }
    }

    /** A new locus, which is valid until the next. Copies are numbered through the origins in turn. */
    public Clades locus() {
        clades.clear();
        lineages.clear();
        int events = 0;
        for (Slices.Slice slice : history.slices) {
            enter(slice);
            events = run(slice, events);
        }
        return clades;
    }

    /**
     * A new tree with the unlinked SNPs that fall on it, for a coalescent whose two rates are 0. Their expected number is its length over
     * a yardstick, so trees count by their length; and as few are longer than the yardstick, hardly any has two.
     */
    public Clades snps() {
        for (int k = yardstick == 0 ? 0 : PILOT; k < PILOT; k++) {
            locus();
            yardstick = Math.max(yardstick, tree.length());
        }
        locus();
        for (long k = (long) (tree.length() / yardstick + random.nextDouble()); k > 0; k--) {
            tree.mutate(random.nextDouble());
        }
        return clades;
    }

    private void enter(Slices.Slice slice) {
        for (Slices.Move move : slice.moves) {
            for (int i = counts[move.from()] - 1; i >= 0; i--) {
                int to = choose(move.to(), random.nextDouble(), move.all());
                if (to >= 0) {
                    add(to, take(move.from(), i));
                }
            }
        }
        for (int o : slice.sampled) {
            for (int copy = firstCopy[o]; copy < firstCopy[o + 1]; copy++) {
                clades.sampled(copy, slice.start);
                add(history.origins.get(o).deme(), lineages.sample(copy));
            }
        }
        for (int d = 0; d < counts.length; d++) {
            update(slice, d);
        }
    }

    /** The deme whose share holds a point. Beyond them all it is -1, or the last if one is {@code certain}. */
    private static int choose(List<Graph.Share> shares, double point, boolean certain) {
        double left = point;
        for (int k = 0; k < shares.size(); k++) {
            left -= shares.get(k).proportion();
            if (left < 0) {
                return shares.get(k).deme();
            }
        }
        return certain ? shares.get(shares.size() - 1).deme() : -1;
    }

    private int run(Slices.Slice slice, int before) {
        double time = slice.start;
        for (int events = before; events < MOST_EVENTS; events++) {
            double recombining = recombinationRate * lineages.span();
            double total = recombining;
            for (double rate : rates) {
                total += rate;
            }
            time += random.nextExponential() / total;
            if (!(time < slice.end)) {
                return events;
            }
            double point = random.nextDouble() * total;
            if (point < recombining) {
                recombine(slice, lineages.at(point / recombinationRate));
                continue;
            }
            point -= recombining;
            int d = 0;
            while (d < rates.length && point >= rates[d]) {
                point -= rates[d++];
            }
            if (d < rates.length) {
                act(slice, d, point, time);
            }
        }
        throw new InputException(
                "one locus needs over a hundred million events. Shorten the loci, or narrow the priors of the sizes and the migration rates.");
    }

    private void recombine(Slices.Slice slice, int lineage) {
        int other = lineages.split(lineage, random.nextDouble());
        if (other != Lineages.DONE) {
            add(demeOf[lineage], other);
            update(slice, demeOf[lineage]);
        }
    }

    /** {@code point} is uniform on the deme's rate. */
    private void act(Slices.Slice slice, int d, double point, double time) {
        int count = counts[d];
        double pairs = 0.5 * count * (count - 1);
        double coalescing = pairs * slice.bound[d];
        if (point >= coalescing) {
            int to = choose(slice.sources.get(d), (point - coalescing) / count, true);
            add(to, take(d, below(count, random.nextLong())));
            update(slice, to);
        } else if (point < coalescing * slice.floor[d] || point < pairs * history.coalescence(slice, d, time)) {
            long bits = random.nextLong();
            int parent =
                    lineages.join(take(d, below(count, bits)), take(d, below(count - 1, bits << Integer.SIZE)), time);
            if (parent != Lineages.DONE) {
                add(d, parent);
            }
        }
        update(slice, d);
    }

    /** A whole number below the bound, from the upper 32 bits. Each has its probability to within 2^-32. */
    private static int below(int bound, long bits) {
        return (int) (((bits >>> Integer.SIZE) * bound) >>> Integer.SIZE);
    }

    private void update(Slices.Slice slice, int d) {
        rates[d] = 0.5 * counts[d] * (counts[d] - 1) * slice.bound[d] + counts[d] * slice.leaving[d];
    }

    private int take(int deme, int index) {
        int[] own = members[deme];
        int lineage = own[index];
        own[index] = own[--counts[deme]];
        return lineage;
    }

    private void add(int deme, int lineage) {
        if (counts[deme] == members[deme].length) {
            members[deme] = Arrays.copyOf(members[deme], 2 * counts[deme]);
        }
        if (lineage >= demeOf.length) {
            demeOf = Arrays.copyOf(demeOf, 2 * lineage);
        }
        members[deme][counts[deme]++] = lineage;
        demeOf[lineage] = deme;
    }
}

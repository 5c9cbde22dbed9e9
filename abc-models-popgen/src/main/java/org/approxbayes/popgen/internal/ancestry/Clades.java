package org.approxbayes.popgen.internal.ancestry;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.approxbayes.api.InputException;

/**
 * The nodes of one locus's genealogies, each with its time and the set of sampled copies below it, and the mutations above them.
 * The first nodes are the copies. Positions run from 0 to 1. It is reused from locus to locus.
 */
public final class Clades {
    /** Each needs some bytes until its locus is done, and no real locus has so many. */
    private static final int MOST_MUTATIONS = 10_000_000;

    private final int copies;
    private final int words;
    private final RandomGenerator random;
    private final double mutationRate;
    private long[] members;
    private int[] sizes;
    private double[] times;
    private int nodes;
    private double[] positions = new double[64];
    private int[] mutated = new int[64];
    private int mutations;
    /** How much more branch, in length times generations, passes before the next mutation. */
    private double untilNext;

    /** The rate is for the whole locus in one generation. */
    public Clades(int copies, double mutationRate, RandomGenerator random) {
        this.copies = copies;
        this.mutationRate = mutationRate;
        this.random = random;
        words = (copies + Long.SIZE - 1) / Long.SIZE;
        members = new long[2 * copies * words];
        sizes = new int[2 * copies];
        times = new double[2 * copies];
        for (int c = 0; c < copies; c++) {
            members[c * words + c / Long.SIZE] = 1L << c;
            sizes[c] = 1;
        }
        untilNext = mutationRate > 0 ? random.nextExponential() / mutationRate : Double.POSITIVE_INFINITY;
    }

    void clear() {
        nodes = copies;
        mutations = 0;
    }

    void sampled(int copy, double time) {
        times[copy] = time;
    }

    /** Whether two nodes together have all the copies, so that nothing above them can be seen. */
    boolean complete(int a, int b) {
        return sizes[a] + sizes[b] == copies;
    }

    int parent(int a, int b, double time) {
        if (nodes == sizes.length) {
            members = Arrays.copyOf(members, Math.multiplyExact(2, members.length));
            sizes = Arrays.copyOf(sizes, 2 * nodes);
            times = Arrays.copyOf(times, 2 * nodes);
        }
        for (int w = 0; w < words; w++) {
            members[nodes * words + w] = members[a * words + w] | members[b * words + w];
        }
        sizes[nodes] = sizes[a] + sizes[b];
        times[nodes] = time;
        return nodes++;
    }

    /** Ends the branch above a node over a stretch, and lays its mutations. All branches share one Poisson process, so most cost no draw. */
    void branch(int node, double left, double right, double time) {
        double height = time - times[node];
        untilNext -= height * (right - left);
        while (untilNext < 0) {
            mutate(node, right + untilNext / height);
            untilNext += random.nextExponential() / mutationRate;
        }
    }

    void mutate(int node, double position) {
        if (mutations == mutated.length) {
            if (mutations >= MOST_MUTATIONS) {
                throw new InputException(
                        "one locus has over ten million mutations. Check that mutation_rate is per base, or narrow the priors of the sizes.");
            }
            mutated = Arrays.copyOf(mutated, 2 * mutations);
            positions = Arrays.copyOf(positions, 2 * mutations);
        }
        mutated[mutations] = node;
        positions[mutations++] = position;
    }

    int nodes() {
        return nodes;
    }

    double time(int node) {
        return times[node];
    }

    /** They come in no order of position. */
    public int mutations() {
        return mutations;
    }

    public double position(int mutation) {
        return positions[mutation];
    }

    /** Bit i of word w is set if copy 64 w + i has the mutation. */
    public long carriers(int mutation, int word) {
        return members[mutated[mutation] * words + word];
    }
}

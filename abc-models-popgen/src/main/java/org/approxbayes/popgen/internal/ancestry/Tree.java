package org.approxbayes.popgen.internal.ancestry;

/** Lineages without recombination, each of which is its node. */
final class Tree implements Lineages {
    private final Clades clades;
    /** The length of the branch above each node. */
    private final double[] above;

    private double length;

    Tree(Clades clades, int copies) {
        this.clades = clades;
        above = new double[2 * copies];
    }

    @Override
    public void clear() {
        length = 0;
    }

    @Override
    public int sample(int copy) {
        return copy;
    }

    @Override
    public int join(int a, int b, double time) {
        above[a] = time - clades.time(a);
        above[b] = time - clades.time(b);
        length += above[a] + above[b];
        clades.branch(a, 0, 1, time);
        clades.branch(b, 0, 1, time);
        return clades.complete(a, b) ? DONE : clades.parent(a, b, time);
    }

    /** Of all branches, in generations. */
    double length() {
        return length;
    }

    /** Lays one mutation at this share of the length. */
    void mutate(double share) {
        double left = share * length;
        int node = 0;
        while (left >= above[node] && node < clades.nodes() - 1) {
            left -= above[node++];
        }
        clades.mutate(node, 0);
    }

    @Override
    public double span() {
        return 0;
    }

    @Override
    public int at(double point) {
        throw new IllegalStateException("a tree has no span");
    }

    @Override
    public int split(int lineage, double share) {
        return DONE;
    }
}

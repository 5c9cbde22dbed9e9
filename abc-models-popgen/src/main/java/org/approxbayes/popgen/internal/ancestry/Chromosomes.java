package org.approxbayes.popgen.internal.ancestry;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Lineages that recombine, as in Hudson (1983), on a continuous locus. Each is a run of segments in one shared array, clipped at
 * its two ends, so a recombination copies nothing. A segment names the node that the lineage is ancestral to there.
 */
final class Chromosomes implements Lineages {
    private final Clades clades;
    private final SumTree spans = new SumTree();

    private double[] left = new double[256];
    private double[] right = new double[256];
    private int[] node = new int[256];
    private int segments;

    /** By lineage: its segments from {@code first} up to but not with {@code past}, between {@code low} and {@code high}. */
    private int[] first = new int[64];

    private int[] past = new int[64];
    private double[] low = new double[64];
    private double[] high = new double[64];
    private int lineages;
    private int[] free = new int[64];
    private int freed;

    Chromosomes(Clades clades) {
        this.clades = clades;
    }

    @Override
    public void clear() {
        segments = 0;
        lineages = 0;
        freed = 0;
        spans.clear();
    }

    @Override
    public int sample(int copy) {
        makeRoom(1);
        append(segments, 0, 1, copy);
        return hold(vacant(), segments - 1, segments, 0, 1);
    }

    @Override
    public double span() {
        return spans.total();
    }

    @Override
    public int at(double point) {
        return spans.at(point);
    }

    @Override
    public int split(int lineage, double share) {
        double cut = low[lineage] + share * (high[lineage] - low[lineage]);
        if (cut <= low[lineage] || cut >= high[lineage]) {
            return DONE;
        }
        // The first segment that reaches beyond the cut.
        int found = Arrays.binarySearch(right, first[lineage], past[lineage], cut);
        int s = found >= 0 ? found + 1 : -found - 1;
        int other = hold(vacant(), s, past[lineage], Math.max(cut, left[s]), high[lineage]);
        boolean inside = left[s] < cut;
        hold(lineage, first[lineage], inside ? s + 1 : s, low[lineage], inside ? cut : right[s - 1]);
        return other;
    }

    @Override
    public int join(int a, int b, double time) {
        makeRoom(2 * (past[a] - first[a] + past[b] - first[b]));
        int start = segments;
        int i = first[a];
        int j = first[b];
        double fromA = low[a];
        double fromB = low[b];
        while (i < past[a] && j < past[b]) {
            double toA = Math.min(right[i], high[a]);
            double toB = Math.min(right[j], high[b]);
            if (fromA < fromB) {
                double to = Math.min(toA, fromB);
                append(start, fromA, to, node[i]);
                fromA = to;
            } else if (fromB < fromA) {
                double to = Math.min(toB, fromA);
                append(start, fromB, to, node[j]);
                fromB = to;
            } else {
                double to = Math.min(toA, toB);
                clades.branch(node[i], fromA, to, time);
                clades.branch(node[j], fromA, to, time);
                if (!clades.complete(node[i], node[j])) {
                    append(start, fromA, to, clades.parent(node[i], node[j], time));
                }
                fromA = to;
                fromB = to;
            }
            if (fromA == toA && ++i < past[a]) {
                fromA = left[i];
            }
            if (fromB == toB && ++j < past[b]) {
                fromB = left[j];
            }
        }
        appendRest(start, a, i, fromA);
        appendRest(start, b, j, fromB);
        release(b);
        if (segments == start) {
            release(a);
            return DONE;
        }
        return hold(a, start, segments, left[start], right[segments - 1]);
    }

    private void appendRest(int start, int lineage, int next, double from) {
        for (int s = next; s < past[lineage]; s++) {
            append(start, s == next ? from : left[s], Math.min(right[s], high[lineage]), node[s]);
        }
    }

    /** To the run that began at {@code start}. Pieces of one node that meet again become one. */
    private void append(int start, double from, double to, int ancestor) {
        if (segments > start && node[segments - 1] == ancestor && right[segments - 1] == from) {
            right[segments - 1] = to;
        } else {
            left[segments] = from;
            right[segments] = to;
            node[segments++] = ancestor;
        }
    }

    private int hold(int lineage, int from, int to, double lowest, double highest) {
        first[lineage] = from;
        past[lineage] = to;
        low[lineage] = lowest;
        high[lineage] = highest;
        spans.set(lineage, highest - lowest);
        return lineage;
    }

    private void release(int lineage) {
        hold(lineage, 0, 0, 0, 0);
        free[freed++] = lineage;
    }

    private int vacant() {
        if (freed > 0) {
            return free[--freed];
        }
        if (lineages == first.length) {
            first = Arrays.copyOf(first, 2 * lineages);
            past = Arrays.copyOf(past, 2 * lineages);
            low = Arrays.copyOf(low, 2 * lineages);
            high = Arrays.copyOf(high, 2 * lineages);
            free = Arrays.copyOf(free, 2 * lineages);
        }
        return lineages++;
    }

    /** When the array is full, the segments still in use move to a new one with room for many times as many. */
    private void makeRoom(int needed) {
        if (segments + needed <= node.length) {
            return;
        }
        int live = IntStream.range(0, lineages).map(k -> past[k] - first[k]).sum();
        int size = Math.max(node.length, Math.multiplyExact(32, live + needed));
        double[] lefts = new double[size];
        double[] rights = new double[size];
        int[] nodes = new int[size];
        segments = 0;
        for (int k = 0; k < lineages; k++) {
            int count = past[k] - first[k];
            System.arraycopy(left, first[k], lefts, segments, count);
            System.arraycopy(right, first[k], rights, segments, count);
            System.arraycopy(node, first[k], nodes, segments, count);
            first[k] = segments;
            segments += count;
            past[k] = segments;
        }
        left = lefts;
        right = rights;
        node = nodes;
    }
}

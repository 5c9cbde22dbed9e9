package org.approxbayes.estimators.internal.method.forest;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.Vectors;

/**
 * Grows one tree on a bootstrap sample. Splits are sought in a histogram over the node's own range of ranks, which
 * needs no sorting and gets finer as nodes get smaller.
 */
final class TreeGrower {
    /** Counters for this many ranges of a statistic fit in the first-level cache. */
    private static final int BUCKETS = 256;
    /** A tree's bootstrap sample is capped, so that its cost does not grow with the table. */
    private static final int MAX_DRAWS = 100_000;

    private final TreeData data;
    private final RandomGenerator random;
    /** How often each row was drawn. */
    final int[] counts;

    private final int[] rows;
    private final int[] ranks;
    private final int[] channels;
    private final double[] values;
    private final int[] draws;
    private final int[] candidates;
    private final double[] totals;
    private final double[] left;
    private final double[] sums;
    private final int[] sizes = new int[BUCKETS];

    private final int[] statistic;
    private final double[] number;
    private final int[] next;
    private final int[] from;
    private final int[] to;
    private final IntStream.Builder members = IntStream.builder();
    private int memberCount;
    private int nodes = 1;

    private double bestScore;
    private int bestStatistic;
    private int bestRank;

    TreeGrower(TreeData data, RandomGenerator random) {
        this.data = data;
        this.random = random;
        counts = new int[data.rows()];
        double[] cumulative = data.cumulative();
        for (int i = 0; i < Math.min(MAX_DRAWS, counts.length); i++) {
            counts[
                    cumulative == null
                            ? random.nextInt(counts.length)
                            : Vectors.lowerBound(
                                    cumulative, (1 - random.nextDouble()) * cumulative[counts.length - 1])]++;
        }
        rows = Vectors.where(counts.length, i -> counts[i] > 0);
        ranks = new int[rows.length];
        channels = new int[rows.length];
        values = new double[rows.length];
        draws = new int[rows.length];
        candidates = Vectors.range(data.ranks().length);
        totals = new double[data.channels()];
        left = new double[data.channels()];
        sums = new double[BUCKETS * data.channels()];
        statistic = new int[2 * rows.length];
        number = new double[2 * rows.length];
        next = new int[2 * rows.length];
        from = new int[2 * rows.length];
        to = new int[2 * rows.length];
    }

    Tree grow() {
        to[0] = rows.length;
        for (int node = 0; node < nodes; node++) {
            int size = gather(from[node], to[node]);
            bestStatistic = -1;
            if (size > data.smallest() && mixed(from[node], to[node])) {
                search(from[node], to[node], size);
            }
            statistic[node] = bestStatistic;
            if (bestStatistic < 0) {
                close(node, size);
            } else {
                split(node);
            }
        }
        return new Tree(
                Arrays.copyOf(statistic, nodes),
                Arrays.copyOf(number, nodes),
                Arrays.copyOf(next, nodes),
                members.build().toArray());
    }

    /** Lays the node's responses out side by side. A regression's are taken about the first, to keep their precision. */
    private int gather(int start, int end) {
        Arrays.fill(totals, 0);
        double origin = data.classifies() ? 0 : data.value()[rows[start]];
        int size = 0;
        for (int i = start; i < end; i++) {
            int row = rows[i];
            draws[i] = counts[row];
            channels[i] = data.channel()[row];
            values[i] = counts[row] * (data.value()[row] - origin);
            totals[channels[i]] += values[i];
            size += counts[row];
        }
        return size;
    }

    private boolean mixed(int start, int end) {
        for (int i = start + 1; i < end; i++) {
            if (data.classifies() ? channels[i] != channels[start] : values[i] != 0) {
                return true;
            }
        }
        return false;
    }

    /** Statistics that are constant in the node do not count towards those tried. */
    private void search(int start, int end, int size) {
        bestScore = Double.NEGATIVE_INFINITY;
        for (int k = 0, tried = 0; k < candidates.length && tried < data.tried(); k++) {
            int pick = k + random.nextInt(candidates.length - k);
            int candidate = candidates[pick];
            candidates[pick] = candidates[k];
            candidates[k] = candidate;
            tried += scan(candidate, start, end, size) ? 1 : 0;
        }
    }

    private boolean scan(int candidate, int start, int end, int size) {
        int[] column = data.ranks()[candidate];
        int low = Integer.MAX_VALUE;
        int high = 0;
        for (int i = start; i < end; i++) {
            int rank = column[rows[i]];
            ranks[i] = rank;
            low = Math.min(low, rank);
            high = Math.max(high, rank);
        }
        if (low == high) {
            return false;
        }
        int shift = Math.max(
                0,
                Integer.numberOfLeadingZeros(Math.min(BUCKETS, 2 * (end - start)) - 1)
                        - Integer.numberOfLeadingZeros(high - low));
        int buckets = ((high - low) >> shift) + 1;
        int width = totals.length;
        for (int i = start; i < end; i++) {
            int bucket = (ranks[i] - low) >> shift;
            sizes[bucket] += draws[i];
            sums[bucket * width + channels[i]] += values[i];
        }
        Arrays.fill(left, 0);
        for (int bucket = 0, leftSize = 0; bucket < buckets; bucket++) {
            if (sizes[bucket] == 0) {
                continue;
            }
            leftSize += sizes[bucket];
            sizes[bucket] = 0;
            double leftSquares = 0;
            double rightSquares = 0;
            for (int c = 0; c < width; c++) {
                left[c] += sums[bucket * width + c];
                sums[bucket * width + c] = 0;
                leftSquares += left[c] * left[c];
                rightSquares += (totals[c] - left[c]) * (totals[c] - left[c]);
            }
            double score = leftSquares / leftSize + rightSquares / (size - leftSize);
            if (leftSize < size && score > bestScore) {
                bestScore = score;
                bestStatistic = candidate;
                bestRank = low + ((bucket + 1) << shift);
            }
        }
        return true;
    }

    private void split(int node) {
        int[] column = data.ranks()[bestStatistic];
        int middle = from[node];
        int lastLeft = -1;
        int firstRight = -1;
        for (int i = from[node]; i < to[node]; i++) {
            int row = rows[i];
            if (column[row] < bestRank) {
                rows[i] = rows[middle];
                rows[middle++] = row;
                lastLeft = lastLeft < 0 || column[row] > column[lastLeft] ? row : lastLeft;
            } else {
                firstRight = firstRight < 0 || column[row] < column[firstRight] ? row : firstRight;
            }
        }
        double below = data.statistics()[bestStatistic][lastLeft];
        double above = data.statistics()[bestStatistic][firstRight];
        // Just off the middle, where a count could lie exactly and rounding would then pick its side.
        number[node] = Math.min(below + (above - below) * 0.500001, Math.nextDown(above));
        next[node] = nodes;
        from[nodes] = from[node];
        to[nodes++] = middle;
        from[nodes] = middle;
        to[nodes++] = to[node];
    }

    private void close(int node, int size) {
        if (data.classifies()) {
            int best = channels[from[node] + random.nextInt(to[node] - from[node])];
            for (int c = 0; c < totals.length; c++) {
                best = totals[c] > totals[best] ? c : best;
            }
            number[node] = best;
            return;
        }
        number[node] = data.value()[rows[from[node]]] + totals[0] / size;
        next[node] = memberCount;
        for (int i = from[node]; i < to[node]; i++) {
            for (int draw = 0; draw < draws[i]; draw++) {
                members.add(rows[i]);
            }
        }
        members.add(-1);
        memberCount += size + 1;
    }
}

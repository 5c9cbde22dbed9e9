package org.approxbayes.support.internal;

/** Orders positions by their values, one byte at a time. No library has an indirect sort that needs no comparator, which costs five times as much. */
final class Radix {
    /** For fewer values, the counts cost more than comparisons would. */
    static final int FEWEST = 128;

    private static final int DIGITS = 256;

    private Radix() {}

    /** See {@link Vectors#order}. No value may be NaN. */
    static int[] order(double[] x) {
        long[] keys = new long[x.length];
        for (int i = 0; i < x.length; i++) {
            // Adding 0 turns -0 into 0. The keys then ascend, as unsigned numbers, with the values.
            long bits = Double.doubleToRawLongBits(x[i] + 0.0);
            keys[i] = bits ^ ((bits >> 63) | Long.MIN_VALUE);
        }
        int[] positions = Vectors.range(x.length);
        long[] spareKeys = new long[x.length];
        int[] sparePositions = new int[x.length];
        for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
            if (distribute(keys, positions, shift, spareKeys, sparePositions)) {
                long[] oldKeys = keys;
                int[] oldPositions = positions;
                keys = spareKeys;
                positions = sparePositions;
                spareKeys = oldKeys;
                sparePositions = oldPositions;
            }
        }
        return positions;
    }

    /** False, with nothing moved, if all keys have the same byte there. */
    private static boolean distribute(long[] keys, int[] positions, int shift, long[] toKeys, int[] toPositions) {
        int[] starts = new int[DIGITS + 1];
        for (long key : keys) {
            starts[((int) (key >>> shift) & (DIGITS - 1)) + 1]++;
        }
        for (int digit = 1; digit <= DIGITS; digit++) {
            if (starts[digit] == keys.length) {
                return false;
            }
            starts[digit] += starts[digit - 1];
        }
        for (int i = 0; i < keys.length; i++) {
            int to = starts[(int) (keys[i] >>> shift) & (DIGITS - 1)]++;
            toKeys[to] = keys[i];
            toPositions[to] = positions[i];
        }
        return true;
    }
}

package org.approxbayes.tables.internal.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The rows of a table while it is being filled. Threads write different rows without locking. */
public final class RowBuffer {
    private static final VarHandle STATE = MethodHandles.arrayElementVarHandle(byte[].class);
    private static final byte EMPTY = 0;
    private static final byte CLAIMED = 1;
    private static final byte DONE = 2;

    public final double[][] columns;
    final Map<Integer, String> failures = new ConcurrentHashMap<>();
    public int[] discards;
    private byte[] states;

    RowBuffer(int width, int capacity) {
        columns = new double[width][capacity];
        discards = new int[capacity];
        states = new byte[capacity];
    }

    public int capacity() {
        return states.length;
    }

    /** Only while no simulation runs. */
    void grow(int capacity) {
        Arrays.setAll(columns, j -> Arrays.copyOf(columns[j], capacity));
        discards = Arrays.copyOf(discards, capacity);
        states = Arrays.copyOf(states, capacity);
    }

    /** Records a row, unless it has been recorded: a call may return after it was given up. */
    public boolean put(int position, double[] values, int discarded, String failure) {
        if (!STATE.compareAndSet(states, position, EMPTY, CLAIMED)) {
            return false;
        }
        for (int j = 0; j < columns.length; j++) {
            columns[j][position] = values[j];
        }
        discards[position] = discarded;
        if (!failure.isEmpty()) {
            failures.put(position, failure);
        }
        STATE.setRelease(states, position, DONE);
        return true;
    }

    public boolean has(int position) {
        return (byte) STATE.getAcquire(states, position) == DONE;
    }

    public boolean hasData(int position) {
        return has(position) && !Double.isNaN(columns[columns.length - 1][position]);
    }

    String failure(int position) {
        return failures.isEmpty() ? "" : failures.getOrDefault(position, "");
    }

    /** The first position from {@code from} on that is not recorded. */
    public int firstGap(int from) {
        int position = from;
        while (position < states.length && has(position)) {
            position++;
        }
        return position;
    }

    /** The recorded positions that are not in {@code known}. */
    int[] recordedExcept(BitSet known) {
        IntStream.Builder fresh = IntStream.builder();
        for (int i = known.nextClearBit(0); i < capacity(); i = known.nextClearBit(i + 1)) {
            if (has(i)) {
                fresh.add(i);
            }
        }
        return fresh.build().toArray();
    }
}

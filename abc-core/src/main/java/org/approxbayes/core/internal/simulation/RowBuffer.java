package org.approxbayes.core.internal.simulation;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The rows of a table while it is being filled. Threads write different rows without locking. */
final class RowBuffer {
    private static final VarHandle STATE = MethodHandles.arrayElementVarHandle(byte[].class);
    private static final byte EMPTY = 0;
    private static final byte CLAIMED = 1;
    private static final byte DONE = 2;

    final double[][] columns;
    final Map<Integer, String> failures = new ConcurrentHashMap<>();
    int[] discards;
    private byte[] states;

    RowBuffer(int width, int capacity) {
        columns = new double[width][capacity];
        discards = new int[capacity];
        states = new byte[capacity];
    }

    int capacity() {
        return states.length;
    }

    /** Only while no simulation runs. */
    void grow(int capacity) {
        Arrays.setAll(columns, j -> Arrays.copyOf(columns[j], capacity));
        discards = Arrays.copyOf(discards, capacity);
        states = Arrays.copyOf(states, capacity);
    }

    /** Records a row, unless it has been recorded: a call may return after it was given up. */
    boolean put(int position, double[] values, int discarded, String failure) {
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

    boolean has(int position) {
        return (byte) STATE.getAcquire(states, position) == DONE;
    }

    boolean hasData(int position) {
        return has(position) && !Double.isNaN(columns[columns.length - 1][position]);
    }

    String failure(int position) {
        return failures.isEmpty() ? "" : failures.getOrDefault(position, "");
    }

    /** The first position from {@code from} on that is not recorded. */
    int firstGap(int from) {
        int position = from;
        while (position < states.length && has(position)) {
            position++;
        }
        return position;
    }
}

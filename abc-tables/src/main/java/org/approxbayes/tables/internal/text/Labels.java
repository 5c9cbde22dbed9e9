package org.approxbayes.tables.internal.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Turns the cells of a text column into codes, on any thread. The codes depend on the threads' timing; their texts do not. */
public final class Labels {
    private final Map<String, Integer> codes = new ConcurrentHashMap<>();
    private final List<String> texts = new ArrayList<>();
    private final boolean incidental;
    private final boolean hashed;

    /** An {@code incidental} column is read only to advise the user or to match rows, so a file may lack it or hold it in any type. */
    public Labels(boolean incidental) {
        this(incidental, false);
    }

    private Labels(boolean incidental, boolean hashed) {
        this.incidental = incidental;
        this.hashed = hashed;
    }

    /** For a column whose every cell may differ. Its codes are hashes, and no text is kept. */
    public static Labels hashed() {
        return new Labels(false, true);
    }

    public boolean incidental() {
        return incidental;
    }

    /** NaN for a missing cell. */
    public double code(String cell) {
        if (cell.isEmpty() || cell.equals("NA")) {
            return Double.NaN;
        }
        return hashed ? cell.hashCode() : codes.computeIfAbsent(cell, this::add);
    }

    private synchronized int add(String text) {
        texts.add(text);
        return texts.size() - 1;
    }

    /** By code. */
    public synchronized List<String> texts() {
        return List.copyOf(texts);
    }
}

package org.approxbayes.tables.internal.text;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Turns the cells of a text column into codes, on any thread. The codes depend on the threads' timing; their texts do not. */
public final class Labels {
    private final Map<String, Integer> codes = new ConcurrentHashMap<>();
    private final AtomicInteger next = new AtomicInteger();
    private final boolean incidental;

    /** An {@code incidental} column is read only to advise the user or to match rows, so a file may lack it or hold it in any type. */
    public Labels(boolean incidental) {
        this.incidental = incidental;
    }

    public boolean incidental() {
        return incidental;
    }

    /** NaN for a missing cell. */
    public double code(String cell) {
        return cell.isEmpty() || cell.equals("NA")
                ? Double.NaN
                : codes.computeIfAbsent(cell, key -> next.getAndIncrement());
    }

    /** By code. */
    public List<String> texts() {
        String[] texts = new String[codes.size()];
        codes.forEach((text, code) -> texts[code] = text);
        return List.of(texts);
    }
}

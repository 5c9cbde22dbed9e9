package org.approxbayes.tables.internal.file;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.approxbayes.api.InputException;
import org.approxbayes.tables.internal.table.Losses;

/** What a pass finds out about a table's files, beside their rows. It is added up in any order. */
final class Census implements Serializable {
    private static final long serialVersionUID = 1L;

    /** One file. {@code warnings} are pairs of code and message. */
    record Reading(Shards.Contents contents, List<List<String>> warnings) implements Serializable {}

    /** As many as model choice takes. */
    private static final int MOST_MODELS = 200;

    final Losses losses = new Losses();
    final Conditions conditions = new Conditions();

    /** The values of each column that may tell scenarios apart. */
    final Map<String, Set<String>> scenarios = new TreeMap<>();

    /** By position: the file of statistics, and then that of parameters if one is read. */
    final SortedMap<Integer, List<Reading>> files = new TreeMap<>();

    synchronized void add(Census other) {
        losses.add(other.losses);
        conditions.add(other.conditions);
        other.scenarios.forEach(this::note);
        files.putAll(other.files);
        if (losses.models().size() > MOST_MODELS) {
            throw new InputException("the model column has over " + MOST_MODELS
                    + " different values, too many for models. Check that it is the right column.");
        }
    }

    void note(String column, Collection<String> values) {
        scenarios.computeIfAbsent(column, unused -> new TreeSet<>()).addAll(values);
    }
}

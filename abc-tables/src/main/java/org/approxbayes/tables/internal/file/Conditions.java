package org.approxbayes.tables.internal.file;

import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Names;

/** How the user's conditions have fared on the rows so far. One that no row meets is most likely misspelt. */
final class Conditions implements Serializable {
    private static final long serialVersionUID = 1L;

    /** As many of a column's values as a message lists, and some more. */
    private static final int MOST_VALUES = 1000;

    /** For each condition in turn, the rows that were put to it and that met it. */
    private final Map<String, long[]> counts = new LinkedHashMap<>();

    /** Those of a single value that some row meets. */
    private final Set<Where> occurring = new HashSet<>();

    private final Map<Where, Set<String>> values = new HashMap<>();

    private static Stream<Where> singles(Where where) {
        return where.operator().matches("!?=")
                ? where.values().stream().map(value -> new Where(where.column(), "=", List.of(value)))
                : Stream.empty();
    }

    /** {@code known} are the column's values, if it is one of text. */
    void look(Where where, Predicate<Where> occurs, List<String> known) {
        singles(where).filter(occurs).forEach(occurring::add);
        note(where, known);
    }

    private void note(Where where, Collection<String> known) {
        Set<String> own = values.computeIfAbsent(where, unused -> new TreeSet<>());
        known.stream().takeWhile(unused -> own.size() < MOST_VALUES).forEach(own::add);
    }

    void count(String condition, long tested, long met) {
        long[] own = counts.computeIfAbsent(condition, unused -> new long[2]);
        own[0] += tested;
        own[1] += met;
    }

    void add(Conditions other) {
        other.counts.forEach((condition, own) -> count(condition, own[0], own[1]));
        occurring.addAll(other.occurring);
        other.values.forEach(this::note);
    }

    /** Once all rows have been seen. */
    void require(Refinement refinement) {
        counts.forEach((condition, own) -> {
            refinement.where().stream()
                    .filter(where -> where.toString().equals(condition))
                    .forEach(this::requireEach);
            Refinement.requireSome(condition, own[0], own[1]);
        });
    }

    /** A misspelt value in a list would otherwise pass unseen. */
    private void requireEach(Where where) {
        List<String> known = List.copyOf(values.getOrDefault(where, new TreeSet<>()));
        singles(where).filter(single -> !occurring.contains(single)).findFirst().ifPresent(single -> {
            throw new InputException("no row has " + where.column() + " = "
                    + Names.brief(single.values().get(0))
                    + ". Correct \"" + where + "\""
                    + (known.isEmpty() ? "." : "; the values are " + Names.list(known) + "."));
        });
    }
}

package org.approxbayes.tables.internal.file;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Placeholders;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.text.Labels;

/** Pairs the rows of a file of parameters with those of the statistics: by an identifier that both have, or else by position. */
final class ParameterJoin {
    private final Columns statistics;
    private final Columns parameters;
    private final List<String> shared;

    /** Asks both for the columns that they share, but for those in {@code used}. */
    ParameterJoin(Columns statistics, Columns parameters, Collection<String> used) {
        this.statistics = statistics;
        this.parameters = parameters;
        this.shared = shared(statistics.files.first(), parameters.files.first()).stream()
                .filter(name -> !used.contains(name))
                .toList();
        for (String name : shared) {
            statistics.wantText(name, new Labels(true));
            parameters.wantText(name, new Labels(true));
        }
    }

    static boolean bothNumbered(Shard one, Shard other) {
        return Placeholders.are(one.names()) && Placeholders.are(other.names());
    }

    static List<String> shared(Shard one, Shard other) {
        boolean numbered = bothNumbered(one, other);
        return one.names().stream()
                .filter(name -> name.isEmpty() || !numbered)
                .filter(name -> Collections.frequency(one.names(), name) == 1
                        && other.names().stream()
                                        .filter(own -> Names.fold(own).equals(Names.fold(name)))
                                        .count()
                                == 1
                        && !name.startsWith(StoredSchema.RESERVED))
                .toList();
    }

    /** Each row's cell, spelled so that 7, 007 and 7.0 are the same. */
    private static List<String> cells(Columns columns, String name) {
        List<String> texts = columns.texts(name).stream()
                .map(text -> Where.number(text)
                        .map(n -> n.stripTrailingZeros().toString())
                        .orElse(text))
                .toList();
        return Arrays.stream(columns.codes(name))
                .mapToObj(code -> Double.isNaN(code) ? "" : texts.get((int) code))
                .toList();
    }

    private boolean couldIdentify(String name) {
        return statistics.texts(name).stream()
                .allMatch(text -> Where.number(text)
                        .map(n -> n.stripTrailingZeros().scale() <= 0)
                        .orElse(true));
    }

    /** Numbers that each file got when it was saved say less than an identifier that came with the rows. */
    private int rank(String name) {
        return name.isEmpty()
                ? 2
                : Identifiers.byName(name) && !name.matches("(?i)\\.\\.\\.1|unnamed: 0|index|row") ? 0 : 1;
    }

    /**
     * Brings the parameters into the order of the statistics. A simulation that has parameters but no statistics is appended, so
     * that it counts as tried.
     *
     * @return the row of the statistics that each row was, or -1
     */
    int[] align() {
        List<String> candidates = shared.stream()
                .filter(this::couldIdentify)
                // Row names that count up in both files were made on saving, and say nothing of which rows one has
                // lost.
                .filter(name -> statistics.rows() == parameters.rows()
                        || rank(name) == 0
                        || !renumbered(statistics, name)
                        || !renumbered(parameters, name))
                .sorted(Comparator.comparingInt(this::rank))
                .toList();
        List<String> differing = candidates.stream()
                .filter(name -> !cells(statistics, name).equals(cells(parameters, name)))
                .toList();
        List<List<String>> keys = new ArrayList<>(candidates.stream()
                .filter(name ->
                        differing.contains(name) || (!differing.isEmpty() && rank(name) < rank(differing.get(0))))
                .map(List::of)
                .toList());
        if (differing.size() > 1) {
            keys.add(differing);
        }
        if (!differing.isEmpty()) {
            keys.add(candidates);
        }
        for (List<String> key : keys) {
            for (boolean byFile : statistics.files.spans.size() == parameters.files.spans.size()
                    ? List.of(false, true)
                    : List.of(false)) {
                List<String> theirs = keys(statistics, key, byFile);
                List<String> ours = keys(parameters, key, byFile);
                if (new HashSet<>(theirs).size() == theirs.size() && new HashSet<>(ours).size() == ours.size()) {
                    return join(key, theirs, ours);
                }
            }
        }
        differing.stream().filter(Identifiers::byName).findFirst().ifPresent(name -> {
            throw new InputException(
                    file() + ": " + describe(List.of(name))
                            + " differs from that of the statistics, but repeats, so the files cannot be joined. Give each simulation its own, or put both files in the same order.");
        });
        return byPosition();
    }

    private static List<String> keys(Columns columns, List<String> key, boolean byFile) {
        List<List<String>> parts =
                key.stream().map(name -> cells(columns, name)).toList();
        int[] files = IntStream.range(0, columns.files.spans.size())
                .flatMap(f -> IntStream.generate(() -> byFile ? f : 0)
                        .limit(columns.files.spans.get(f).rows()))
                .toArray();
        return IntStream.range(0, columns.rows())
                .mapToObj(row -> parts.stream()
                        .map(part -> part.get(row))
                        .collect(Collectors.joining("\n", files[row] + "\n", "")))
                .toList();
    }

    private int[] join(List<String> key, List<String> theirs, List<String> ours) {
        Map<String, Integer> unmatched = new LinkedHashMap<>();
        IntStream.range(0, ours.size()).forEach(row -> unmatched.put(ours.get(row), row));
        int[] partners = theirs.stream()
                .mapToInt(own -> Objects.requireNonNullElse(unmatched.remove(own), -1))
                .toArray();
        int matched = ours.size() - unmatched.size();
        if (2 * matched < Math.min(ours.size(), theirs.size())) {
            throw new InputException(
                    file() + ": only " + Numbers.grouped(matched) + " of its " + Numbers.grouped(ours.size())
                            + " rows are found among the statistics by " + describe(key)
                            + ". Check that the files belong together; to pair them row for row, remove that column from one.");
        }

        parameters.keep(IntStream.concat(
                        Arrays.stream(partners), unmatched.values().stream().mapToInt(row -> row))
                .toArray());
        int[] rows = IntStream.range(0, parameters.rows())
                .map(row -> row < partners.length ? row : -1)
                .toArray();
        if (!unmatched.isEmpty()) {
            statistics.keep(rows);
        }
        return rows;
    }

    private static boolean renumbered(Columns columns, String name) {
        double[] numbers = cells(columns, name).stream()
                .mapToDouble(
                        cell -> Where.number(cell).map(BigDecimal::doubleValue).orElse(Double.NaN))
                .toArray();
        return IntStream.range(1, numbers.length).allMatch(i -> numbers[i] - numbers[i - 1] == 1);
    }

    private int[] byPosition() {
        List<Integer> own =
                parameters.files.spans.stream().map(Shards.Span::rows).toList();
        List<Integer> other =
                statistics.files.spans.stream().map(Shards.Span::rows).toList();
        if (parameters.rows() != statistics.rows() || (own.size() == other.size() && !own.equals(other))) {
            throw new InputException(file() + ": the parameters have " + own + " rows but the statistics have " + other
                    + ". They must match row for row, or share a column of identifiers.");
        }
        return Vectors.range(statistics.rows());
    }

    private static String describe(List<String> key) {
        return key.equals(List.of("")) ? "the row name" : "the column " + Names.list(key);
    }

    private Path file() {
        return parameters.files.spans.get(0).file();
    }
}

package org.approxbayes.tables.internal.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.tables.internal.table.Placeholders;

/** Names the columns of a table in which no line of names was found. */
final class Headerless {
    private static final int SAMPLE_ROWS = 120;

    private final Layout layout;
    private final Fields first;
    private final List<String> top;
    private final List<List<String>> below = new ArrayList<>();

    private Headerless(Layout layout, byte[] block) {
        this.layout = layout;
        first = new Fields(block, 0, layout.delimiter());
        top = nextRow(first);
        Fields rest = new Fields(block, first.position(), layout.delimiter());
        for (List<String> row = nextRow(rest); !row.isEmpty() && below.size() < SAMPLE_ROWS; row = nextRow(rest)) {
            below.add(row);
        }
    }

    /** The layout as it is if it has names, or if the text is no table. */
    static Layout completed(Layout layout, byte[] block, String prefix) {
        return layout.names().isEmpty() ? new Headerless(layout, block).named(prefix) : layout;
    }

    private static List<String> nextRow(Fields fields) {
        while (fields.next()) {
            if (fields.filled() > 0 && !fields.record().isEmpty()) {
                return fields.texts();
            }
        }
        return List.of();
    }

    private Layout named(String prefix) {
        if (top.isEmpty()) {
            return layout;
        }
        if (numberedByPandas()) {
            return underHeader(placeholders(prefix, top.get(0).isEmpty(), top.size()), true);
        }
        if (namesAmongNumbers()) {
            return underHeader(top, false);
        }
        boolean labels = top.size() == 1 && 2 * below.stream().distinct().count() < below.size();
        if (top.stream().noneMatch(Cells::isCell)) {
            // A column of labels has a header unless its first line comes again.
            if (!labels) {
                return layout;
            }
            if (!below.contains(top)) {
                return underHeader(top, false);
            }
        }
        // R quotes row names, and no other number.
        boolean rowNames = top.size() > 1
                && first.quoted(0)
                && !first.quoted(top.size() - 1)
                && top.get(0).matches("\\d+");
        int width = below.stream().mapToInt(List::size).reduce(top.size(), Math::max);
        return new Layout(
                layout.delimiter(),
                placeholders(prefix, rowNames, Math.min(width, first.count())),
                "",
                Set.of(),
                0,
                1,
                true);
    }

    private static List<String> placeholders(String prefix, boolean rowNames, int width) {
        return rowNames
                ? Stream.concat(Stream.of(""), Placeholders.of(prefix, width - 1).stream())
                        .toList()
                : Placeholders.of(prefix, width);
    }

    private Layout underHeader(List<String> names, boolean unnamed) {
        return new Layout(
                layout.delimiter(), names, first.record(), Set.of(), first.position(), first.linesRead() + 1, unnamed);
    }

    /** As 0,1,2. That could be a row, unless it stands over an index or over a column that never has a whole number. */
    private boolean numberedByPandas() {
        int start = top.get(0).isEmpty() ? 1 : 0;
        return !below.isEmpty()
                && IntStream.range(start, top.size()).allMatch(j -> top.get(j).equals(Integer.toString(j - start)))
                && (start == 1
                        || IntStream.range(0, top.size())
                                .anyMatch(j -> below.stream()
                                        .allMatch(row ->
                                                row.size() > j && !row.get(j).matches("[+-]?\\d+"))));
    }

    /** As theta,1,2,3, where most of the names are days or classes. */
    private boolean namesAmongNumbers() {
        return !below.isEmpty()
                && below.get(0).size() == top.size()
                && IntStream.range(0, top.size())
                        .anyMatch(j -> !Cells.isValue(top.get(j))
                                && !Cells.isMissing(top.get(j))
                                && Cells.isValue(below.get(0).get(j)));
    }
}

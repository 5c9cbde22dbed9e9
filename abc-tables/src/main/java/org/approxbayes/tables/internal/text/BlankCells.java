package org.approxbayes.tables.internal.text;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells which cells a short row lacks, in a table that spaces delimit. A blank cell leaves no field there, only a wider gap. */
final class BlankCells {
    /** DIYABC's statistics, as FST_1_1.2, and its parameters of mutation, as pmic_1. Every scenario has those. */
    private static final Pattern ALWAYS_THERE = Pattern.compile("([A-Z]\\w{2,3}|\\S*(mic|seq))_\\d[\\d_.&]*");

    private final int width;

    /** For each place in a line, the column that some row covers there, or -1. Empty if the rows are not aligned. */
    private final int[] columns;

    /** How many of the last columns every row of DIYABC's has; 0 for any other table. */
    private final int trailing;

    private final Map<String, Integer> fieldsByScenario = new HashMap<>();

    BlankCells(Layout layout, byte[] block) {
        List<String> names = layout.names();
        width = names.size();
        int last = width;
        while (fromDiyabc(names) && ALWAYS_THERE.matcher(names.get(last - 1)).matches()) {
            last--;
        }
        trailing = width - last;
        BitSet covered = new BitSet();
        for (Fields row = new Fields(block, layout.bodyStart(), Fields.SPACES); row.next() && !row.unterminated(); ) {
            if (row.count() > 0 && Cells.isValue(row.text(row.count() - 1))) {
                for (int j = 0; j < row.count(); j++) {
                    covered.set(row.start(j) - row.recordStart(), row.end(j) - row.recordStart());
                }
                if (trailing > 0) {
                    fieldsByScenario.merge(row.text(0), row.count(), Math::max);
                }
            }
        }
        int[] found = new int[covered.length()];
        int count = 0;
        for (int at = 0; at < found.length; at++) {
            count += covered.get(at) && (at == 0 || !covered.get(at - 1)) ? 1 : 0;
            found[at] = covered.get(at) ? count - 1 : -1;
        }
        columns = count == width ? found : new int[0];
    }

    /** DIYABC's text starts each row with its scenario, and leaves blank the parameters that the scenario lacks. */
    static boolean fromDiyabc(List<String> names) {
        return names.size() > 1 && names.get(0).equalsIgnoreCase("scenario");
    }

    /** For each column, the row's field or -1. Empty if the row is not just missing some cells, as when it was cut short. */
    Optional<int[]> place(Fields row) {
        return aligned(row).or(() -> fromTheEnds(row));
    }

    private Optional<int[]> aligned(Fields row) {
        int[] fields = new int[width];
        Arrays.fill(fields, -1);
        int previous = -1;
        for (int j = 0; j < row.count(); j++) {
            int lowest = width;
            int highest = -1;
            for (int at = row.start(j) - row.recordStart();
                    at < Math.min(columns.length, row.end(j) - row.recordStart());
                    at++) {
                lowest = columns[at] < 0 ? lowest : Math.min(lowest, columns[at]);
                highest = Math.max(highest, columns[at]);
            }
            if (lowest != highest || highest <= previous) {
                return Optional.empty();
            }
            previous = highest;
            fields[highest] = j;
        }
        return previous == width - 1 ? Optional.of(fields) : Optional.empty();
    }

    /** Without alignment nothing says which parameters a row has, so they all count as missing. */
    private Optional<int[]> fromTheEnds(Fields row) {
        int count = row.count();
        return trailing == 0
                        || count <= trailing
                        || count != fieldsByScenario.getOrDefault(row.text(0), row.unterminated() ? 0 : count)
                ? Optional.empty()
                : Optional.of(IntStream.range(0, width)
                        .map(j -> j == 0 ? 0 : j < width - trailing ? -1 : j - (width - count))
                        .toArray());
    }
}

package org.approxbayes.tables.internal.text;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Observations in a file whose names, if it has any, are not the table's.
 *
 * @param cases the cells of each, one for each statistic
 */
record UnnamedValues(byte delimiter, List<List<NamedValues.Cell>> cases) {
    /** What R prints before a line of a vector or a matrix. */
    private static final Pattern INDEX = Pattern.compile("\\[\\d+,?]");

    /** Empty if the number of values does not fit. */
    static Optional<UnnamedValues> in(SmallFile file, List<String> names) {
        Layout layout = file.tableLayout();
        Optional<UnnamedValues> plain = in(file, layout, layout.delimiter(), names);
        if (!layout.headerText().isEmpty() || layout.names().size() > 1 || file.mark() == DecimalMark.COMMA) {
            return plain;
        }
        // Without a header, "4,8" is one number or two, and only their count can tell.
        Optional<UnnamedValues> split = in(file, layout, (byte) ',', names);
        if (split.isEmpty() || plain.map(UnnamedValues::cases).equals(split.map(UnnamedValues::cases))) {
            return plain;
        }
        if (plain.isPresent()
                && file.mark() == DecimalMark.AUTO
                && !file.lines().get(0).text().equals(String.join(",", names))) {
            throw file.error(
                    0,
                    "a comma could be a decimal mark or stand between two values. Give --decimal comma or --decimal point.");
        }
        return split;
    }

    private static Optional<UnnamedValues> in(SmallFile file, Layout layout, byte delimiter, List<String> names) {
        return arranged(rows(file, layout, delimiter, names), names.size())
                .map(cases -> new UnnamedValues(delimiter, cases));
    }

    private static List<List<NamedValues.Cell>> rows(
            SmallFile file, Layout layout, byte delimiter, List<String> names) {
        List<SmallFile.Row> rows = file.rows(delimiter, layout.bodyStart(), layout.bodyLine());
        boolean labelled = layout.names().indexOf("") == 0 || (!rows.isEmpty() && isLabelled(rows.get(0)));
        // Names that are numbers make a header that looks like a row.
        return rows.stream()
                .skip(rows.size() > 1 && rows.get(0).fields().equals(names) ? 1 : 0)
                .map(row -> row.fields().stream()
                        .skip(labelled || INDEX.matcher(row.field(0)).matches() ? 1 : 0)
                        .map(text -> new NamedValues.Cell(row.line(), text))
                        .toList())
                .toList();
    }

    private static boolean isLabelled(SmallFile.Row row) {
        return row.fields().size() > 1 && !Cells.isCell(row.field(0));
    }

    private static Optional<List<List<NamedValues.Cell>>> arranged(List<List<NamedValues.Cell>> rows, int count) {
        List<NamedValues.Cell> all = rows.stream().flatMap(List::stream).toList();
        if (all.stream().noneMatch(cell -> Cells.isValue(cell.text()))) {
            return Optional.empty();
        }
        return rows.stream().allMatch(row -> row.size() == count)
                ? Optional.of(rows)
                : all.size() == count ? Optional.of(List.of(all)) : Optional.empty();
    }
}

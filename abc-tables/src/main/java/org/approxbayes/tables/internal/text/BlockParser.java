package org.approxbayes.tables.internal.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** Parses the wanted columns of one block of a text table. Lines count from 0 at the block's start. */
final class BlockParser {
    /** What is wrong on a line; {@code column} is empty if it is the line as a whole. */
    record Fault(int line, String column, String message) {}

    /** What all blocks of a file read. Matching names is slow in a wide table, so {@code positions} keeps the result for each header. */
    record Wanted(
            List<String> names,
            Map<Integer, Labels> labels,
            Memo<List<String>, int[]> positions,
            Supplier<BlankCells> blanks) {}

    private final Memo<List<String>, int[]> positionsByHeader;
    private final Layout layout;
    private final Supplier<BlankCells> blanks;
    private final List<String> wanted;
    private final Map<Integer, Labels> labels;
    private final boolean[] textual;
    private final Fields fields;

    final List<String> namesAtStart;
    final Cells cells;
    List<String> names;
    double[][] columns;
    int rows;

    @Nullable
    Fault fault;
    /** A short row, which is forgiven only if a header or the end of the file comes next. */
    @Nullable
    Fault shortRow;

    final List<Integer> cutLines = new ArrayList<>();
    boolean startsWithHeader;
    /** The length of the last field: its least in finished rows, and that in a final row with no line end, or -1. */
    int shortestLast = Integer.MAX_VALUE;

    int unterminatedLast = -1;
    private int[] positions;

    BlockParser(Layout layout, List<String> names, Wanted columns, DecimalMark mark, byte[] block, int from) {
        this.layout = layout;
        this.blanks = columns.blanks();
        this.namesAtStart = names;
        this.names = names;
        this.wanted = columns.names();
        this.labels = columns.labels();
        this.textual = new boolean[wanted.size()];
        labels.keySet().forEach(j -> textual[j] = true);
        this.positionsByHeader = columns.positions();
        this.fields = new Fields(block, from, layout.delimiter());
        this.cells = new Cells(mark);
        this.positions = positionsByHeader.get(names, () -> positions(names));
        this.columns = new double[wanted.size()][16 + block.length / (8 * names.size())];
        PlainRows plain = labels.isEmpty() && mark != DecimalMark.COMMA && !layout.unnamed()
                ? PlainRows.of(block, layout.delimiter(), names.size(), positions)
                : null;
        while (fault == null && fields.next()) {
            if (fields.filled() > 0) {
                record();
            }
            // Until a point has been seen, each cell is evidence on the decimal mark.
            if (plain != null && fault == null && shortRow == null && cells.point != null && this.names.equals(names)) {
                readPlain(plain);
            }
        }
        Arrays.setAll(this.columns, j -> Arrays.copyOf(this.columns[j], rows));
    }

    private void readPlain(PlainRows plain) {
        int first = rows;
        int at = fields.position();
        for (int next;
                at < fields.bytes.length && rows < columns[0].length && (next = plain.parse(at, columns, rows)) >= 0;
                at = next) {
            shortestLast = Math.min(shortestLast, plain.lastLength);
            rows++;
        }
        fields.skip(at, rows - first);
    }

    int lines() {
        return fields.linesRead();
    }

    private int[] positions(List<String> header) {
        return wanted.stream().mapToInt(name -> Names.find(header, name)).toArray();
    }

    /** Takes the values of the current row, or says why it is none. */
    private @Nullable Fault row() {
        if (layout.mayHaveBlanks(fields) && names.equals(layout.names())) {
            Optional<int[]> placed = blanks.get().place(fields);
            if (placed.isPresent()) {
                return values(Vectors.gather(placed.get(), positions));
            }
        }
        int width = names.size();
        if (fields.count() < width || fields.filled() > width) {
            return new Fault(
                    fields.line(),
                    "",
                    "there are " + fields.filled() + " fields but the " + (layout.unnamed() ? "first line" : "header")
                            + " has " + width + ". Mend or remove the line; write NA for a missing value.");
        }
        return values(positions);
    }

    private void record() {
        if (fields.isTotal() && !fields.texts().equals(names)) {
            fault = new Fault(
                    fields.line(),
                    "",
                    "this looks like a row of totals, not a simulation. Remove it, or start it with #.");
            return;
        }
        int width = names.size();
        // A header that numbers the columns would pass for a row where it comes again.
        if (layout.unnamed()
                && fields.end(fields.count() - 1) - fields.start(0)
                        == layout.headerText().length()
                && fields.record().equals(layout.headerText())) {
            return;
        }
        Fault problem = row();
        if (problem == null && shortRow == null) {
            int field = Math.min(width, fields.count()) - 1;
            int last = fields.end(field) - fields.start(field);
            if (fields.unterminated()) {
                unterminatedLast = last;
            } else {
                shortestLast = Math.min(shortestLast, last);
            }
            rows++;
        } else if (problem == null) {
            fault = shortRow;
        } else if (!skipped()) {
            boolean atEnd = fields.unterminated() && problem.column().equals(names.get(width - 1));
            if (shortRow == null && (fields.count() < width || atEnd)) {
                shortRow = problem;
            } else {
                fault = shortRow != null ? shortRow : problem;
            }
        }
    }

    /** {@code at} has the field of each wanted column, or -1 for a blank cell. */
    private @Nullable Fault values(int[] at) {
        if (rows == columns[0].length) {
            for (int j = 0; j < columns.length; j++) {
                columns[j] = Arrays.copyOf(columns[j], 2 * rows);
            }
        }
        for (int j = 0; j < at.length; j++) {
            try {
                columns[j][rows] = textual[j] || at[j] < 0 ? Double.NaN : cells.parse(fields, at[j], wanted.get(j));
            } catch (NumberFormatException e) {
                return new Fault(fields.line(), wanted.get(j), Cells.notANumber(fields.text(at[j])));
            }
        }
        for (Map.Entry<Integer, Labels> text : labels.entrySet()) {
            int field = at[text.getKey()];
            columns[text.getKey()][rows] = text.getValue().code(field < 0 ? "" : fields.text(field));
        }
        return null;
    }

    /** Passes over what concatenation leaves between shards: titles, and headers in any column order. */
    private boolean skipped() {
        String text = fields.record();
        if (text.isEmpty() || layout.preamble().contains(text)) {
            return true;
        }
        List<String> header = new ArrayList<>(fields.texts());
        if (names.get(0).isEmpty() && header.size() == names.size() - 1) {
            header.add(0, "");
        }
        boolean whole = header.size() >= wanted.stream().distinct().count()
                && header.stream().distinct().count() >= header.size() - 1
                && Arrays.stream(positions(header)).allMatch(position -> position >= 0)
                && header.stream().noneMatch(Cells::isNumber);
        if (whole && header.size() == names.size()) {
            names = List.copyOf(header);
        } else if (!layout.unnamed() && text.endsWith(layout.headerText())) {
            if (!text.equals(layout.headerText())) {
                cutLines.add(fields.line());
            }
            names = layout.names();
        } else {
            return false;
        }
        positions = positions(names);
        startsWithHeader |= rows == 0;
        if (shortRow != null) {
            cutLines.add(shortRow.line());
        }
        shortRow = null;
        return true;
    }
}

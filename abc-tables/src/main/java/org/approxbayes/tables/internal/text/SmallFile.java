package org.approxbayes.tables.internal.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Placeholders;
import org.jspecify.annotations.Nullable;

/** A file held in memory: an observation, raw data, a run file or a simulator's output. */
public final class SmallFile implements DataFile {
    private final Path file;
    private final byte[] bytes;
    private final String hash;
    private final DecimalMark mark;
    private @Nullable List<Entry> lines;

    /** The fields of one line. */
    record Row(int line, List<String> fields) {
        String field(int index) {
            return index < fields.size() ? fields.get(index) : "";
        }
    }

    public SmallFile(TextSource source, DecimalMark mark) {
        try (source) {
            this.file = source.file();
            this.bytes = source.readAll();
            this.hash = source.hash();
            this.mark = mark;
        }
    }

    public static SmallFile read(Path file) {
        return new SmallFile(new TextSource(file), DecimalMark.AUTO);
    }

    public String text() {
        return TextSource.decode(bytes, 0, bytes.length)
                .replace("\r\n", "\n")
                .replace('\r', '\n')
                .replace("\u001a", "");
    }

    public String hash() {
        return hash;
    }

    public Path path() {
        return file;
    }

    DecimalMark mark() {
        return mark;
    }

    Cells cells() {
        return new Cells(mark);
    }

    Layout layout(Collection<String> hints) {
        return Layout.detect(file, bytes, hints);
    }

    /** As a table's, in which the header may be missing or made of numbers. */
    Layout tableLayout() {
        return Headerless.completed(layout(List.of()), bytes, Placeholders.COLUMN);
    }

    /** The records from a byte onward, without blank lines and comments. */
    List<Row> rows(byte delimiter, int from, int firstLine) {
        List<Row> rows = new ArrayList<>();
        for (Fields fields = new Fields(bytes, from, delimiter); fields.next(); ) {
            if (fields.filled() > 0 && !fields.record().isEmpty()) {
                rows.add(new Row(firstLine + fields.line(), fields.texts()));
            }
        }
        return rows;
    }

    /** The rows under the header, without repeats of it. */
    List<Row> body(Layout layout) {
        List<String> header = layout.names().stream().dropWhile(String::isEmpty).toList();
        List<Row> rows = rows(layout.delimiter(), layout.bodyStart(), layout.bodyLine());
        rows.removeIf(
                row -> row.fields().stream().dropWhile(String::isEmpty).toList().equals(header));
        for (Row row : rows) {
            if (rows.size() > 1
                    && row.equals(rows.get(rows.size() - 1))
                    && Fields.TOTAL.matcher(row.field(0)).matches()) {
                throw error(row.line(), "this looks like a row of totals. Remove it, or start it with #.");
            }
            if (!header.isEmpty() && row.fields().size() > layout.names().size()) {
                throw error(
                        row.line(),
                        "there are " + row.fields().size() + " fields but the header has "
                                + layout.names().size() + ". Quote text that holds the delimiter.");
            }
        }
        return rows;
    }

    /** A cell that must hold a number. */
    double number(Cells cells, int line, String column, String text) {
        try {
            double value = cells.parse(text, line, column);
            if (Double.isNaN(value)) {
                throw new InputException(Cells.where(file, line, column) + ": the value is missing or infinite (\""
                        + text + "\"). Give a number, or leave this one out.");
            }
            return value;
        } catch (NumberFormatException e) {
            throw new InputException(
                    Cells.where(file, line, column) + ": \"" + Names.brief(text) + "\" is not a number. Correct it.",
                    e);
        }
    }

    @Override
    public String name() {
        return Objects.toString(file.getFileName(), "");
    }

    @Override
    public <T> T scan(Function<Stream<Entry>, T> reader) {
        return Lines.scan(TextSource.of(file.toString(), bytes), reader);
    }

    @Override
    public List<Entry> lines() {
        if (lines == null) {
            List<String> all =
                    text().replace('\u00a0', ' ').lines().map(String::strip).toList();
            lines = IntStream.range(0, all.size())
                    .mapToObj(i -> new Entry(i + 1, all.get(i)))
                    .filter(entry -> !entry.text().isEmpty() && !entry.text().startsWith("#"))
                    .toList();
        }
        return lines;
    }

    @Override
    public Optional<List<Entry>> column(String... headers) {
        Layout layout = layout(List.of(headers));
        return Arrays.stream(headers)
                .map(header -> Names.find(layout.names(), header))
                .filter(index -> index >= 0)
                .findFirst()
                .map(index -> body(layout).stream()
                        .map(row -> new Entry(row.line(), row.field(index)))
                        .toList());
    }

    @Override
    public List<String> headers(String... expected) {
        return layout(List.of(expected)).names();
    }

    @Override
    public Optional<double[]> numbers(String header) {
        Cells cells = cells();
        Optional<double[]> values = column(header)
                .map(entries -> entries.stream()
                        .mapToDouble(entry -> Cells.isAbsent(entry.text().strip())
                                ? Double.NaN
                                : number(cells, entry.line(), header, entry.text()))
                        .toArray());
        cells.requireOneReading(file, layout(List.of(header)).delimiter());
        return values;
    }

    @Override
    public double[] numbers() {
        Layout layout = layout(List.of());
        List<Row> rows = body(layout);
        if (layout.names().isEmpty()
                && rows.stream()
                        .allMatch(row -> row.fields().size() == 2
                                && row.field(0).matches("[+-]?\\d+")
                                && row.field(1).matches("\\d+"))
                && layout.delimiter() == ',') {
            rows = rows(Fields.SPACES, 0, 1);
        }
        int width = rows.stream().mapToInt(row -> row.fields().size()).max().orElse(0);
        List<Row> body = rows;
        int[] numeric = Vectors.where(
                width,
                j -> !(j == 0 && width > 1 && layout.names().indexOf("") == 0)
                        && body.stream().anyMatch(row -> Cells.isNumber(row.field(j))));
        if (numeric.length != 1) {
            throw error(
                    0,
                    "there are " + numeric.length
                            + " columns of numbers. Give one column of data, or a header that names the statistics.");
        }
        String name =
                layout.names().size() > numeric[0] ? layout.names().get(numeric[0]) : Integer.toString(numeric[0] + 1);
        Cells cells = cells();
        double[] values = body.stream()
                .mapToDouble(row -> number(cells, row.line(), name, row.field(numeric[0])))
                .toArray();
        cells.requireOneReading(file, layout.delimiter());
        return values;
    }

    @Override
    public InputException error(int line, String message) {
        return new InputException(file + (line > 0 ? ", line " + line : "") + ": " + Names.line(message, 400));
    }
}

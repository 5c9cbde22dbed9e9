package org.approxbayes.tables.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * How a text table is laid out, judged from its first lines.
 *
 * @param names one for each field of a row, "" over row names; empty if there is no header
 * @param headerText the header as written
 * @param preamble the title lines, which concatenated files repeat
 * @param bodyStart the first byte after the header
 * @param bodyLine the line at that byte, from 1
 * @param unnamed whether the names are ours, since the file has none
 */
record Layout(
        byte delimiter,
        List<String> names,
        String headerText,
        Set<String> preamble,
        int bodyStart,
        int bodyLine,
        boolean unnamed) {
    private static final byte[] DELIMITERS = {'\t', ';', ',', Fields.SPACES, '|'};
    /** Enough to get past a title and notes, and to see several rows under the header. */
    private static final int SAMPLE_LINES = 120;
    /** A very wide table is judged from fewer lines. */
    private static final int SAMPLE_FIELDS = 4000;

    private record Line(
            List<String> fields,
            int count,
            String text,
            boolean firstQuoted,
            int start,
            int number,
            int end,
            int nextNumber) {
        long numbers() {
            return fields.stream().filter(Cells::isNumber).count();
        }

        long values() {
            return fields.stream().filter(Cells::isValue).count();
        }

        /** A row of a simulation that failed, which has text at most. A header has no cell that says NA. */
        boolean allMissing() {
            return values() == 0 && fields.stream().anyMatch(field -> field.matches("(?i)na|nan|null"));
        }
    }

    private record Reading(
            Layout layout, double numeric, @Nullable String doubt) {}

    static Layout withoutHeader(byte delimiter) {
        return new Layout(delimiter, List.of(), "", Set.of(), 0, 1, false);
    }

    /** Whether a row may be short because of blank cells, which leave no field between spaces. */
    boolean mayHaveBlanks(Fields row) {
        return delimiter == Fields.SPACES && row.count() < names.size();
    }

    /** {@code hints} are names that the header is expected to hold; they tell it from a title. */
    static Layout detect(Path file, byte[] block, Collection<String> hints) {
        Set<String> folded = hints.stream().map(Names::fold).collect(Collectors.toSet());
        Reading best = null;
        for (byte delimiter : DELIMITERS) {
            Reading reading = read(block, delimiter, folded);
            if (best == null || rank(reading, folded) > rank(best, folded) + 1e-9) {
                best = reading;
            }
        }
        requireNonNull(best);
        if (best.doubt() != null) {
            throw new InputException(file + ", " + best.doubt());
        }
        if (best.layout().names().size() > Fields.MAX_COLUMNS) {
            throw new InputException(file + ": there are more than " + Numbers.grouped(Fields.MAX_COLUMNS)
                    + " columns, the limit. Each simulation should be a row.");
        }
        return best.layout();
    }

    /** A hinted header counts most, then how much of the body is numbers in rows of the right width, then a sound header. */
    private static double rank(Reading reading, Set<String> hints) {
        List<String> names = reading.layout().names();
        boolean hinted = names.stream().anyMatch(name -> hints.contains(Names.fold(name)));
        boolean split = names.stream().anyMatch(name -> name.matches("(?s).*[\t;,|].*"));
        return (hinted ? 2 : 0)
                + reading.numeric()
                + (names.isEmpty() || reading.doubt() != null ? 0 : split ? 0.01 : 0.02)
                + (names.size() > 1 ? 0.005 : 0);
    }

    private static Reading read(byte[] block, byte delimiter, Set<String> hints) {
        List<Line> lines = new ArrayList<>();
        List<Line> comments = new ArrayList<>();
        Fields fields = new Fields(block, 0, delimiter);
        int sampled = 0;
        while (lines.size() < SAMPLE_LINES && (sampled < SAMPLE_FIELDS || lines.size() < 12) && fields.next()) {
            if (fields.comment()) {
                Fields inside =
                        new Fields(fields.record().replaceFirst("^#+", "").getBytes(UTF_8), 0, delimiter);
                if (inside.next() && comments.size() < 100 * SAMPLE_LINES) {
                    comments.add(line(inside.texts(), inside, fields));
                }
            } else if (fields.filled() > 0 && !fields.record().isEmpty()) {
                lines.add(line(fields.texts(), fields, fields));
                sampled += fields.filled();
            }
        }
        Line header = hinted(lines, hints)
                .or(() -> aboveTheNumbers(lines))
                .or(() -> commented(comments, lines))
                .orElse(null);
        int start = header == null ? 0 : header.end();
        List<Line> body = lines.stream().filter(line -> line.start() >= start).toList();
        // Spaces are not counted, or splitting text at them would seem to explain more of it.
        double characters = body.stream()
                .flatMap(line -> line.fields().stream())
                .flatMapToInt(String::chars)
                .filter(c -> c != ' ')
                .count();
        double numeric = body.stream()
                        .flatMap(line -> line.fields().stream())
                        .filter(Cells::isCell)
                        .mapToInt(String::length)
                        .sum()
                / Math.max(1, characters);
        if (header == null) {
            return new Reading(withoutHeader(delimiter), numeric, null);
        }
        // One name over words that repeat is a column of labels with spaces in them, and not one with row names.
        if (delimiter == Fields.SPACES
                && header.fields().size() == 1
                && 2
                                * body.stream()
                                        .map(line -> line.fields().get(0))
                                        .distinct()
                                        .count()
                        < body.size()) {
            return new Reading(withoutHeader(delimiter), 0, null);
        }
        List<String> names = new ArrayList<>(header.fields());
        String doubt = null;
        List<Line> longer = body.stream()
                .filter(line -> line.fields().size() == names.size() + 1)
                .toList();
        if (2 * longer.size() > body.size() && header.count() <= names.size()) {
            if (!rowNames(longer, delimiter == ',' && names.size() == 1)) {
                doubt = "line " + header.number() + ": the header has " + names.size() + " names but the rows have "
                        + (names.size() + 1)
                        + " fields, and the first does not look like row names. Add the missing name, or quote decimal commas.";
            }
            names.add(0, "");
        }
        while (names.size() < header.count()
                && body.stream().anyMatch(line -> line.fields().size() > names.size())) {
            names.add("");
        }
        List<Line> above =
                lines.stream().filter(line -> line.start() < header.start()).toList();
        for (Line line : above) {
            if (line.numbers() == names.size()) {
                doubt = "line " + line.number()
                        + ": this row of numbers stands above the header. Move it, or start it with #.";
            }
        }
        Set<String> preamble = above.stream().map(Line::text).collect(Collectors.toSet());
        double fitting = body.stream()
                        .filter(line ->
                                line.count() >= names.size() && line.fields().size() <= names.size())
                        .count()
                / Math.max(1.0, body.size());
        return new Reading(
                new Layout(delimiter, List.copyOf(names), header.text(), preamble, start, header.nextNumber(), false),
                numeric * (1 + fitting) / 2,
                doubt);
    }

    private static Line line(List<String> texts, Fields split, Fields at) {
        return new Line(
                texts,
                split.count(),
                at.record(),
                split.count() > 0 && split.quoted(0),
                at.recordStart(),
                at.line() + 1,
                at.position(),
                at.linesRead() + 1);
    }

    /** The line that holds most of the hints. A title may mention them too, so one that stands over a row of numbers comes first. */
    private static Optional<Line> hinted(List<Line> lines, Set<String> hints) {
        Line best = null;
        long most = 0;
        boolean bestOverRow = false;
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            long held = line.fields().stream()
                    .map(Names::fold)
                    .distinct()
                    .filter(hints::contains)
                    .count();
            boolean overHeader = i + 1 < lines.size()
                    && lines.get(i + 1).numbers() == 0
                    && lines.get(i + 1).fields().stream()
                                    .map(Names::fold)
                                    .filter(hints::contains)
                                    .count()
                            >= held;
            boolean overRow = i + 1 < lines.size()
                    && 2 * lines.get(i + 1).values() > lines.get(i + 1).fields().size();
            if ((held > most || (held > 0 && held == most && overRow && !bestOverRow))
                    && !overHeader
                    && 2 * line.numbers() < line.fields().size()) {
                best = line;
                bestOverRow = overRow;
                most = held;
            }
        }
        return Optional.ofNullable(best);
    }

    /** The first line of names that stands right above a row of numbers of its width. */
    private static Optional<Line> aboveTheNumbers(List<Line> lines) {
        for (int i = 0; i + 1 < lines.size(); i++) {
            Line line = lines.get(i);
            Line next = lines.stream()
                    .skip(i + 1L)
                    .filter(row -> !row.allMissing())
                    .findFirst()
                    .orElse(line);
            if (line.values() == line.fields().size()) {
                break;
            }
            boolean fits = (next.count() >= line.fields().size() || BlankCells.fromDiyabc(line.fields()))
                    && next.fields().size() <= line.count() + 1;
            // A column may be named NA too, but then the line above is of another width.
            boolean failedRow = i > 0
                    && line.allMissing()
                    && lines.get(i - 1).fields().size() == line.fields().size();
            if (line.values() == 0
                    && fits
                    && next.values() > 0
                    && !failedRow
                    && !line.fields().stream().allMatch(Cells::isMissing)) {
                return Optional.of(line);
            }
        }
        return Optional.empty();
    }

    /** numpy and many simulators write the header as the last comment above the rows. */
    private static Optional<Line> commented(List<Line> comments, List<Line> lines) {
        return lines.stream()
                .findFirst()
                .flatMap(first -> comments.stream()
                        .filter(line -> line.start() < first.start())
                        .reduce((a, b) -> b)
                        .filter(line -> line.fields().size() == first.fields().size()
                                && line.numbers() == 0
                                && first.numbers() > 0));
    }

    /** R's row names are distinct, and quoted, textual or ascending whole numbers. */
    private static boolean rowNames(List<Line> rows, boolean couldBeDecimalCommas) {
        if (rows.stream()
                .allMatch(line ->
                        line.firstQuoted() || !Cells.isNumber(line.fields().get(0)))) {
            return true;
        }
        long previous = -1;
        for (Line row : rows) {
            String first = row.fields().get(0);
            long number = first.matches("\\d{1,18}") ? Long.parseLong(first) : -1;
            if (number < 0
                    || (number <= previous && number != 1)
                    || (couldBeDecimalCommas && number != Math.max(previous, 0) + 1)) {
                return false;
            }
            previous = number;
        }
        return rows.size() > 2 || previous == rows.size();
    }
}

package org.approxbayes.tables.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.nio.file.Path;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Logical;
import org.approxbayes.support.internal.Names;
import org.jspecify.annotations.Nullable;

/** Turns cells into numbers, and keeps the evidence on which decimal mark a file uses. */
final class Cells {
    private static final Set<String> MISSING = Set.of(
            "",
            "na",
            "n/a",
            "nan",
            "+nan",
            "-nan",
            "<na>",
            "null",
            "none",
            "missing",
            ".",
            "-",
            "?",
            "inf",
            "+inf",
            "-inf",
            "infinity",
            "+infinity",
            "-infinity",
            "#n/a",
            "#nv",
            "#div/0!",
            "#num!",
            "#value!",
            "1.#inf",
            "-1.#inf",
            "-1.#ind",
            "1.#qnan",
            "-nan(ind)");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eEdD][+-]?\\d+)?");
    private static final Pattern GROUPED_BY_COMMAS = Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
    private static final Pattern GROUPED_BY_POINTS = Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");
    private static final Pattern GROUPED_BY_SPACES =
            Pattern.compile("[+-]?[1-9]\\d{0,2}([ '\\u202f\\u2019]\\d{3})+([.,]\\d*)?");

    /** A cell that is evidence; {@code line} counts from the start of the block or file that was read. */
    record Sighting(long line, String column, String text) {}

    private final DecimalMark mark;

    @Nullable
    Sighting point;

    @Nullable
    Sighting comma;
    /** Whether some comma cannot be a thousands separator. */
    boolean certainComma;

    Cells(DecimalMark mark) {
        this.mark = mark;
    }

    static boolean isMissing(String text) {
        return text.length() < 10 && MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    /** Missing, and not for being infinite. */
    static boolean isAbsent(String text) {
        return isMissing(text) && !text.toLowerCase(Locale.ROOT).contains("inf");
    }

    static boolean isNumber(String text) {
        String plain = text.replace('\u2212', '-');
        return NUMBER.matcher(plain).matches()
                || (plain.indexOf('.') > 0
                        && plain.indexOf(',') > 0
                        && (GROUPED_BY_COMMAS.matcher(plain).matches()
                                || GROUPED_BY_POINTS.matcher(plain).matches()));
    }

    /** A number or a logical value. */
    static boolean isValue(String text) {
        return isNumber(text) || Logical.of(text).isPresent();
    }

    /** What a column of numbers may hold. */
    static boolean isCell(String text) {
        return isValue(text) || isMissing(text);
    }

    /** NaN if the cell is missing or infinite. Throws NumberFormatException if it is no number. */
    double parse(Fields fields, int field, String column) {
        byte[] bytes = fields.bytes;
        int quotes = fields.quoted(field) ? 1 : 0;
        int start = fields.start(field) + quotes;
        int end = fields.end(field) - quotes;
        // The parser would also take Java's 1d and 1f, so the last character must be a digit.
        if (end > start
                && bytes[end - 1] >= '0'
                && bytes[end - 1] <= '9'
                && mark != DecimalMark.COMMA
                && (point != null || !has(bytes, start, end, '.'))) {
            try {
                if (point != null || !has(bytes, start, end, ',')) {
                    return finite(JavaDoubleParser.parseDouble(bytes, start, end - start));
                }
                if (certainComma && mark == DecimalMark.AUTO) {
                    return finite(JavaDoubleParser.parseDouble(
                            new String(bytes, start, end - start, UTF_8).replace(',', '.')));
                }
            } catch (NumberFormatException e) {
                return parse(fields.text(field), fields.line(), column);
            }
        }
        return parse(fields.text(field), fields.line(), column);
    }

    double parse(String cell, long line, String column) {
        OptionalDouble logical = Logical.of(cell);
        if (logical.isPresent() || isMissing(cell)) {
            return logical.orElse(Double.NaN);
        }
        String text = cell.replace('\u2212', '-');
        boolean oneMark = NUMBER.matcher(text).matches();
        if (GROUPED_BY_SPACES.matcher(text).matches()) {
            text = text.replaceAll("[ '\\u202f\\u2019]", "");
        } else if ((mark == DecimalMark.POINT || (mark == DecimalMark.AUTO && !oneMark))
                && GROUPED_BY_COMMAS.matcher(text).matches()) {
            text = text.replace(",", "") + (text.contains(".") ? "" : ".");
        } else if ((mark == DecimalMark.COMMA || (mark == DecimalMark.AUTO && text.contains(",")))
                && GROUPED_BY_POINTS.matcher(text).matches()) {
            text = text.replace(".", "");
        } else if (!oneMark) {
            throw new NumberFormatException();
        }
        if (text.contains(mark == DecimalMark.POINT ? "," : ".") && mark != DecimalMark.AUTO) {
            throw new NumberFormatException();
        }
        if (text.contains(",")) {
            comma = comma == null ? new Sighting(line, column, cell) : comma;
            certainComma |=
                    !GROUPED_BY_COMMAS.matcher(cell.replace('\u2212', '-')).matches();
        } else if (text.contains(".") && point == null) {
            point = new Sighting(line, column, cell);
        }
        return finite(JavaDoubleParser.parseDouble(
                text.replace(',', '.').replace('d', 'e').replace('D', 'e')));
    }

    /** Adds the evidence of a block whose lines start at {@code firstLine}. */
    void absorb(Cells block, long firstLine) {
        if (point == null && block.point != null) {
            point = new Sighting(firstLine + block.point.line(), block.point.column(), block.point.text());
        }
        if (comma == null && block.comma != null) {
            comma = new Sighting(firstLine + block.comma.line(), block.comma.column(), block.comma.text());
        }
        certainComma |= block.certainComma;
    }

    /** Refuses a file in which a comma could be either a decimal mark or a thousands separator. */
    void requireOneReading(Path file, byte delimiter) {
        if (mark != DecimalMark.AUTO || comma == null) {
            return;
        }
        String where = where(file, comma.line(), comma.column()) + ": \"" + comma.text() + "\" ";
        if (point != null) {
            throw new InputException(
                    where + "has a comma, but \"" + point.text() + "\" on line " + point.line()
                            + " has a point. Use one decimal mark; if the other separates thousands, give --decimal point or --decimal comma.");
        }
        if (!certainComma && delimiter != ';') {
            throw new InputException(where
                    + "could hold a decimal comma or a thousands separator. Give --decimal comma or --decimal point.");
        }
    }

    static String where(Path file, long line, String column) {
        return file + ", line " + line + ", column \"" + Names.brief(column) + "\"";
    }

    static String notANumber(String text) {
        return "\"" + Names.brief(text) + "\" is not a number. Correct it, or write NA if it is missing.";
    }

    private static double finite(double value) {
        return Double.isFinite(value) ? value : Double.NaN;
    }

    private static boolean has(byte[] bytes, int from, int to, char wanted) {
        for (int i = from; i < to; i++) {
            if (bytes[i] == wanted) {
                return true;
            }
        }
        return false;
    }
}

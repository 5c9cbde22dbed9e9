package org.approxbayes.epi.internal.series;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.Setting;

/** Reads a column of times. Whatever could be read in two ways is refused. */
final class Dates {
    /** The orders of a date's parts that a user can name. */
    static final Setting<String> ORDER = Setting.choice("date_order", "", "auto", "dmy", "mdy", "ymd");

    private static final String CLOCK = "(?:[T ](\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:\\.0+)?)?(?:Z| UTC)?)?";
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.](\\d{1,2})[-/.](\\d{1,2})" + CLOCK);
    private static final Pattern PARTS =
            Pattern.compile("(\\d{1,2}|\\p{L}{3,9})[-/. ]+(\\d{1,2}|\\p{L}{3,9})[-/., ]+(\\d{4}|\\d\\d)" + CLOCK);
    private static final Pattern WEEK = Pattern.compile("(\\d{4})-?W(\\d\\d)");
    private static final Pattern COMPACT = Pattern.compile("([12]\\d{3})(0[1-9]|1[0-2])([0-3]\\d)" + CLOCK);
    private static final Pattern YEAR_AND_NUMBER = Pattern.compile("(19|20)\\d\\d-?[0-5]\\d");

    /** A year of two digits lies in the hundred from this one, as in POSIX. */
    private static final int CENTURY = 1969;

    private final DataFile file;
    private final List<DataFile.Entry> cells;

    private Dates(DataFile file, List<DataFile.Entry> cells) {
        this.file = file;
        this.cells = cells;
    }

    /** One for each of a column's cells, and empty for a missing one. */
    static List<Optional<Moment>> read(DataFile file, String column, String order) {
        List<DataFile.Entry> all = file.column(column).orElseThrow();
        List<DataFile.Entry> cells =
                all.stream().filter(cell -> !isMissing(cell)).toList();
        if (cells.stream()
                        .allMatch(cell ->
                                YEAR_AND_NUMBER.matcher(cell.text().strip()).matches())
                && !cells.isEmpty()) {
            throw file.error(
                    cells.get(0).line(),
                    "\"" + cells.get(0).text()
                            + "\" may be a year with its week or with its month. Write the date on which it ends, or a week as 2020-W05.");
        }
        if (cells.stream().noneMatch(cell -> isDate(cell.text().strip()))
                && !cells.stream()
                        .allMatch(cell -> COMPACT.matcher(cell.text().strip()).matches())) {
            return Arrays.stream(file.numbers(column).orElseThrow())
                    .mapToObj(x -> Double.isNaN(x) ? Optional.<Moment>empty() : Optional.of(new Moment(x, false)))
                    .toList();
        }
        Dates dates = new Dates(file, cells);
        String settled = order.equals(ORDER.defaultValue()) ? dates.order() : order;
        return all.stream()
                .map(cell -> isMissing(cell) ? Optional.<Moment>empty() : Optional.of(dates.require(cell, settled)))
                .toList();
    }

    private static boolean isMissing(DataFile.Entry cell) {
        return cell.text().strip().matches("(?i)|n/?a|nan|nat|<na>|#n/a|null|none|unknown|[.?-]");
    }

    private static boolean isDate(String text) {
        return Stream.of(YEAR_FIRST, PARTS, WEEK)
                .anyMatch(form -> form.matcher(text).matches());
    }

    private String order() {
        for (DataFile.Entry cell : cells) {
            Matcher parts = PARTS.matcher(cell.text().strip());
            if (parts.matches() && parts.group(3).length() == 2) {
                throw file.error(
                        cell.line(),
                        "in \"" + cell.text()
                                + "\" the year has two digits, so the order of the parts is ambiguous. Set date_order to \"dmy\", \"mdy\" or \"ymd\", or write dates as 2020-03-01.");
            }
        }
        List<String> possible = Stream.of("dmy", "mdy")
                .filter(order ->
                        cells.stream().allMatch(cell -> date(cell, order).isPresent()))
                .toList();
        if (possible.size() == 2) {
            cells.stream()
                    .filter(cell -> !date(cell, "dmy").equals(date(cell, "mdy")))
                    .findFirst()
                    .ifPresent(cell -> {
                        throw file.error(
                                cell.line(),
                                "\"" + cell.text() + "\" is ambiguous: it may be " + require(cell, "dmy") + " or "
                                        + require(cell, "mdy")
                                        + ", and no date has a day over 12 to tell. Set date_order to \"dmy\" or \"mdy\", or write dates as 2020-03-01.");
                    });
        }
        // If neither fits, the error should name the cell that differs from most.
        return Stream.of("dmy", "mdy")
                .max(Comparator.comparingLong(order -> cells.stream()
                        .filter(cell -> date(cell, order).isPresent())
                        .count()))
                .orElseThrow();
    }

    private Moment require(DataFile.Entry cell, String order) {
        return date(cell, order)
                .orElseThrow(() -> file.error(
                        cell.line(),
                        "\"" + cell.text()
                                + "\" is not a date like the others in its column. Write all as 2020-03-01."));
    }

    private static Optional<Moment> date(DataFile.Entry cell, String order) {
        String text = cell.text().strip();
        Matcher parts = PARTS.matcher(text);
        Matcher compact = COMPACT.matcher(text);
        try {
            if (compact.matches()) {
                return Optional.of(moment(compact, 1, 2, 3));
            }
            if (!parts.matches()) {
                return yearFirst(text);
            }
            boolean monthFirst = !parts.group(1).matches("\\d+")
                    || (order.equals("mdy") && parts.group(2).matches("\\d+"));
            return Optional.of(
                    monthFirst
                            ? moment(parts, 3, 1, 2)
                            : order.equals("ymd") ? moment(parts, 1, 2, 3) : moment(parts, 3, 2, 1));
        } catch (DateTimeException | NumberFormatException e) {
            return Optional.empty();
        }
    }

    /** The forms of ISO 8601. A week stands for its last day. */
    static Optional<Moment> yearFirst(String text) {
        Matcher week = WEEK.matcher(text);
        Matcher date = YEAR_FIRST.matcher(text);
        if (week.matches()) {
            return Optional.of(new Moment(
                    (double) LocalDate.parse(
                                    week.group(1) + "-W" + week.group(2) + "-7", DateTimeFormatter.ISO_WEEK_DATE)
                            .toEpochDay(),
                    true));
        }
        return date.matches() ? Optional.of(moment(date, 1, 2, 3)) : Optional.empty();
    }

    /** From the groups at these positions, and those of {@link #CLOCK} after them. */
    private static Moment moment(Matcher match, int year, int month, int day) {
        IntUnaryOperator part = group -> match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
        int written = part.applyAsInt(year);
        int number = Arrays.stream(Month.values())
                .filter(named -> named.name().startsWith(match.group(month).toUpperCase(Locale.ROOT)))
                .findFirst()
                .map(Month::getValue)
                .orElseGet(() -> part.applyAsInt(month));
        LocalDate date = LocalDate.of(
                written < 100 ? CENTURY + Math.floorMod(written - CENTURY, 100) : written,
                number,
                part.applyAsInt(day));
        return new Moment(
                date.toEpochDay()
                        + part.applyAsInt(4) / 24.0
                        + part.applyAsInt(5) / 1440.0
                        + part.applyAsInt(6) / 86_400.0,
                true);
    }
}

package org.approxbayes.epi.internal.series;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Settings;

/**
 * All about the data but the observed values. A model gets it as settings, so that it enters the record of a table and travels to
 * a cluster.
 *
 * @param times ascending
 * @param missing the names of the statistics whose cells are empty
 * @param covariates each one's value in each row, or NaN
 * @param undated how many cases of a line list have no date
 */
public record Rows(List<Moment> times, Set<String> missing, Map<String, List<Double>> covariates, int undated) {
    /** Each is a statistic, and a table of more would not fit in memory. */
    static final int MOST = 100_000;

    private static final Pattern RANGE = Pattern.compile("(.+)\\.\\.(.+?)(?: by (.+))?");

    private static final Setting<String> TIMES = Setting.of(
            "times",
            "TEXT",
            "the rows' times, as 1, 2, 4 or 7..70 by 7; from the data if there are any",
            "",
            given -> written(times(text(given))));
    private static final Setting<String> MISSING =
            Setting.text("missing", "the cells that are empty, as cases_3;cases_9; from the data", "");
    private static final Setting<String> COVARIATES =
            Setting.text("covariates", "their values by row, as rain=0,2.5,NA;school=1,1,0; from the data", "");
    private static final Setting<Integer> UNDATED = Setting.integer(
            "undated", "cases of a line list that have no date; from the data", 0, 0, Integer.MAX_VALUE);

    public static final List<Setting<?>> SETTINGS = List.of(TIMES, MISSING, COVARIATES, UNDATED);

    public static final Rows NONE = of(Settings.DEFAULTS);

    public static Rows of(Settings settings) {
        List<Moment> times = times(settings.get(TIMES));
        Map<String, List<Double>> covariates = new TreeMap<>();
        for (String column : split(settings.get(COVARIATES), ";").toList()) {
            int sign = column.indexOf('=');
            List<Double> values = split(column.substring(sign + 1), ",")
                    .map(text ->
                            text.equals("NA") ? Double.NaN : Moment.parse(text).value())
                    .toList();
            if (sign < 0 || values.size() != times.size() || values.stream().allMatch(value -> value.isNaN())) {
                throw new InputException("each of the covariates needs a name and a value for each of the "
                        + times.size() + " times, as rain=0,2.5,NA. Correct that setting.");
            }
            covariates.put(column.substring(0, sign).strip(), values);
        }
        return new Rows(
                times,
                split(settings.get(MISSING), ";").collect(Collectors.toSet()),
                covariates,
                settings.get(UNDATED));
    }

    public Map<String, String> asSettings() {
        return Map.of(
                TIMES.name(),
                written(times),
                MISSING.name(),
                String.join(";", new TreeSet<>(missing)),
                COVARIATES.name(),
                new TreeMap<>(covariates)
                        .entrySet().stream()
                                .map(column -> column.getValue().stream()
                                        .map(value -> value.isNaN() ? "NA" : new Moment(value, false).toString())
                                        .collect(Collectors.joining(",", column.getKey() + "=", "")))
                                .collect(Collectors.joining(";")),
                UNDATED.name(),
                Integer.toString(undated));
    }

    /** Of a series in a row, from 0. */
    public static String statistic(String series, int row) {
        return series + "_" + (row + 1);
    }

    private static String text(Object given) {
        return given instanceof List<?> items
                ? items.stream().map(String::valueOf).collect(Collectors.joining(","))
                : given.toString();
    }

    private static Stream<String> split(String text, String separator) {
        return Pattern.compile(separator).splitAsStream(text).map(String::strip).filter(part -> !part.isEmpty());
    }

    private static List<Moment> times(String text) {
        List<Moment> times = split(text, ",")
                .flatMap(part -> {
                    Matcher range = RANGE.matcher(part);
                    return range.matches()
                            ? range(
                                    Moment.parse(range.group(1)),
                                    Moment.parse(range.group(2)),
                                    range.group(3) == null
                                            ? 1
                                            : Moment.parse(range.group(3)).value())
                                    .stream()
                            : Stream.of(Moment.parse(part));
                })
                .toList();
        if (IntStream.range(1, times.size())
                .anyMatch(i -> !(times.get(i).value() > times.get(i - 1).value())
                        || times.get(i).dated() != times.get(0).dated())) {
            throw new InputException("the times must rise, and be all numbers or all dates. Correct them.");
        }
        return times;
    }

    static List<Moment> range(Moment first, Moment last, double gap) {
        double count = Math.floor((last.value() - first.value()) / gap + 1e-9) + 1;
        if (!(gap > 0 && count >= 1 && count <= MOST)) {
            throw new InputException("from " + first + " to " + last
                    + " there must be between 1 and 100,000 rows. Correct the times, or their gap.");
        }
        return IntStream.range(0, (int) count)
                .mapToObj(i -> first.plus(i * gap))
                .toList();
    }

    private static String written(List<Moment> times) {
        if (times.size() > 2) {
            Moment last = times.get(times.size() - 1);
            Moment gap = new Moment(times.get(1).value() - times.get(0).value(), false).plus(0);
            if (IntStream.range(0, times.size())
                    .allMatch(i -> times.get(0).plus(i * gap.value()).equals(times.get(i)))) {
                return times.get(0) + ".." + last + (gap.value() == 1 ? "" : " by " + gap);
            }
        }
        return times.stream().map(Moment::toString).collect(Collectors.joining(","));
    }
}

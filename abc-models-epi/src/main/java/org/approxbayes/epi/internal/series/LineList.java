package org.approxbayes.epi.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.ModelSection;
import org.approxbayes.api.Setting;
import org.approxbayes.epi.internal.declaration.Place;
import org.approxbayes.epi.internal.declaration.Series;
import org.approxbayes.epi.internal.formula.Groups;
import org.jspecify.annotations.Nullable;

/**
 * How a file with one line for each case is counted into a series.
 *
 * @param every the length of a row
 * @param until when the watch ended; null for the last case
 * @param by the column that names each case's series or group; null if there is one series
 */
public record LineList(
        double every, @Nullable Moment until, @Nullable String by, Place place) {
    static LineList of(ModelSection.Value table) {
        return new LineList(
                table.setting(Setting.positive("every", "", 1)),
                table.get("until").map(Layout::moment).orElse(null),
                table.get("by").map(ModelSection.Value::text).orElse(null),
                Place.of(table, "line_list"));
    }

    /** A row counts the cases after the time of the row before, up to and with its own. The last row may be shorter. */
    Cases count(
            DataFile file,
            List<DataFile.Entry> cells,
            List<Optional<Moment>> onsets,
            @Nullable Moment start,
            List<Series> series) {
        List<Moment> dated = onsets.stream()
                .flatMap(Optional::stream)
                .sorted(Comparator.comparingDouble(Moment::value))
                .toList();
        Moment first = dated.get(0);
        Moment end = until != null ? until : dated.get(dated.size() - 1);
        if (end.dated() != first.dated() || end.value() < first.value()) {
            throw place.error("ends at " + end + ", but the first case is at " + first + ". Correct until.");
        }
        Moment origin = start != null
                ? start
                : new Moment(
                        first.dated() ? Math.ceil(first.value()) - 1 : every * (Math.ceil(first.value() / every) - 1),
                        first.dated());
        List<Moment> times = new ArrayList<>(Rows.range(origin, end, every));
        times.remove(0);
        if (times.isEmpty() || times.get(times.size() - 1).value() < end.value()) {
            times.add(end);
        }
        double[] ends = times.stream().mapToDouble(Moment::value).toArray();
        double[][] counts = new double[series.size()][ends.length];
        IntUnaryOperator seriesOf = seriesOf(file, series);
        for (int i = 0; i < onsets.size(); i++) {
            double onset = onsets.get(i).map(Moment::value).orElse(Double.NaN);
            if (onset <= origin.value()) {
                throw file.error(
                        cells.get(i).line(),
                        "this case is not after the start, " + origin + ". Set start earlier, or remove the case.");
            }
            if (onset <= end.value()) {
                int found = Arrays.binarySearch(ends, onset);
                counts[seriesOf.applyAsInt(i)][found < 0 ? -found - 1 : found]++;
            }
        }
        return new Cases(new Rows(times, Set.of(), Map.of(), onsets.size() - dated.size()), counts);
    }

    private IntUnaryOperator seriesOf(DataFile file, List<Series> series) {
        List<String> names = series.stream().map(Series::name).toList();
        if (by == null) {
            if (series.size() > 1) {
                throw place.error(
                        "must say which column tells " + String.join(", ", names) + " apart. Add by = \"COLUMN\".");
            }
            return line -> 0;
        }
        List<DataFile.Entry> labels = file.column(by)
                .orElseThrow(() -> place.error("names the column \"" + by + "\", which the data lack. Correct by."));
        List<String> known = names.stream()
                .flatMap(name -> IntStream.range(0, name.length())
                        .filter(i -> i == 0 || name.charAt(i - 1) == '_')
                        .mapToObj(name::substring))
                .distinct()
                .toList();
        return line -> {
            String label = Groups.spelling(labels.get(line).text(), known);
            int[] fitting = names.contains(label)
                    ? new int[] {names.indexOf(label)}
                    : IntStream.range(0, names.size())
                            .filter(s -> names.get(s).endsWith("_" + label))
                            .toArray();
            if (fitting.length != 1) {
                throw file.error(
                        labels.get(line).line(),
                        "\"" + label + "\" does not name just one of the series " + String.join(", ", names)
                                + ", or its group. Correct it.");
            }
            return fitting[0];
        };
    }
}

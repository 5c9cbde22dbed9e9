package org.approxbayes.epi.internal.declaration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.ModelSection;
import org.approxbayes.epi.internal.formula.Groups;

/**
 * A formula as the user wrote it, for one of the names that it was written for.
 *
 * @param base the name without its groups
 * @param given the group of each of its indices
 */
record Written(String name, String base, String text, Map<String, Integer> given, Place place) {
    /**
     * All that one key stands for: a formula for each way of filling its indices, a list by group, a matrix by rows, or
     * {@code { file = "matrix.csv" }}. With {@code byGroup}, a formula without an index holds for each group.
     */
    static List<Written> all(String key, ModelSection.Value value, Groups groups, boolean byGroup, String kind) {
        Place place = Place.of(value, kind + key);
        if (value.isTable()) {
            return matrix(key, value.require("file").file(), groups, place);
        }
        if (value.isList()) {
            return listed(key, key, value, groups, place);
        }
        String text = formula(value);
        List<String> letters = groups.free(text);
        return place.reading(() -> groups.assignments(letters.isEmpty() && byGroup ? List.of("") : letters)).stream()
                .map(given -> new Written(groups.spelled(key, given), key, text, given, place))
                .toList();
    }

    /** Its text, with the signs of a formula pasted from a paper put as a keyboard has them. */
    static String formula(ModelSection.Value value) {
        return value.text()
                .replaceAll("\\h", " ")
                .replace('\u2212', '-')
                .replaceAll("[\u00d7\u00b7]", "*")
                .replace("\u2192", "->");
    }

    private static List<Written> listed(
            String name, String base, ModelSection.Value value, Groups groups, Place place) {
        if (!value.isList()) {
            return List.of(new Written(name, base, formula(value), Map.of(), place));
        }
        List<ModelSection.Value> items = value.items();
        if (items.size() != groups.names().size()) {
            throw place.error("lists " + items.size() + " values for "
                    + groups.names().size() + " groups. Give one for each name under groups.");
        }
        return IntStream.range(0, items.size())
                .mapToObj(g -> listed(name + "_" + groups.names().get(g), base, items.get(g), groups, place))
                .flatMap(List::stream)
                .toList();
    }

    /** The header names the groups. So may a further column, and otherwise the rows are in the header's order. */
    private static List<Written> matrix(String key, DataFile file, Groups groups, Place place) {
        List<String> names = groups.names();
        List<String> headers = file.headers(names.toArray(String[]::new));
        List<String> columns = asGroups(headers, names);
        if (names.isEmpty() || !columns.containsAll(names)) {
            throw file.error(
                    0,
                    "a matrix needs a header that names each group (" + String.join(", ", names)
                            + "). Add one, or write the matrix in the run file.");
        }
        List<String> rows = columns.stream().filter(names::contains).toList();
        for (int j = 0; j < headers.size(); j++) {
            List<DataFile.Entry> labels = names.contains(columns.get(j))
                    ? List.of()
                    : file.column(headers.get(j)).orElse(List.of());
            if (!labels.stream().allMatch(label -> label.text().strip().matches("\\d*"))
                    || named(labels, names).containsAll(names)) {
                rows = named(labels, names);
                int stranger = rows.stream().map(names::contains).toList().indexOf(false);
                if (stranger >= 0) {
                    throw file.error(
                            labels.get(stranger).line(),
                            "the row \"" + rows.get(stranger) + "\" is none of the groups " + String.join(", ", names)
                                    + ". Correct it, or remove that column.");
                }
                break;
            }
        }
        List<Written> cells = new ArrayList<>();
        for (String column : names) {
            double[] numbers = file.numbers(column).orElseThrow();
            if (numbers.length != names.size()
                    || !rows.containsAll(names)
                    || Arrays.stream(numbers).anyMatch(Double::isNaN)) {
                throw file.error(
                        0,
                        "the column " + column + " needs one number for each of " + names.size()
                                + " groups. Correct it.");
            }
            for (String row : names) {
                cells.add(new Written(
                        key + "_" + row + "_" + column,
                        key,
                        Double.toString(numbers[rows.indexOf(row)]),
                        Map.of(),
                        place));
            }
        }
        return cells;
    }

    private static List<String> named(List<DataFile.Entry> labels, List<String> names) {
        return asGroups(labels.stream().map(DataFile.Entry::text).toList(), names);
    }

    private static List<String> asGroups(List<String> labels, List<String> names) {
        return labels.stream().map(label -> Groups.spelling(label, names)).toList();
    }
}

package org.approxbayes.tables.internal.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;

/** Statistics by name in a small file: a header over one or more rows, or a name at the start of each line. */
public final class NamedValues {
    private static final Pattern PAIR = Pattern.compile("\"?([^=:\"]+?)\"?\\s*[=:]\\s*(\\S+?)[,;]?");

    record Cell(int line, String text) {}

    private final SmallFile file;
    private final byte delimiter;
    private final List<String> names = new ArrayList<>();
    /** {@code [name][case]}. */
    private final List<List<Cell>> cells = new ArrayList<>();

    private final List<String> labels = new ArrayList<>();

    private NamedValues(SmallFile file, byte delimiter) {
        this.file = file;
        this.delimiter = delimiter;
    }

    /** Empty if the file has none of the {@code known} names in either arrangement. */
    public static Optional<NamedValues> in(SmallFile file, List<String> known) {
        Set<String> folded = known.stream().map(Names::fold).collect(Collectors.toSet());
        Predicate<String> isKnown = name -> folded.contains(Names.fold(name))
                || (!name.chars().allMatch(c -> c < 128) && Names.find(known, name) >= 0);
        List<SmallFile.Row> pairs =
                file.lines().stream().flatMap(line -> pairs(line)).toList();
        if (pairs.stream().anyMatch(row -> isKnown.test(row.field(0)) && Cells.isCell(row.field(1)))) {
            return Optional.of(vertical(file, (byte) '=', pairs, isKnown));
        }
        for (byte delimiter : new byte[] {'\t', ';', ',', Fields.SPACES}) {
            List<SmallFile.Row> rows = file.rows(delimiter, 0, 1);
            if (rows.stream().anyMatch(row -> isKnown.test(row.field(0)) && Cells.isValue(row.field(1)))) {
                return Optional.of(vertical(file, delimiter, rows, isKnown));
            }
        }
        Layout layout = file.layout(known);
        return layout.names().stream().anyMatch(isKnown)
                ? Optional.of(horizontal(file, layout, isKnown))
                : spectrum(file, known);
    }

    /** The values of a file by their position: rows of as many as there are {@code names}, or just that many in any arrangement. */
    public static Optional<NamedValues> inOrder(SmallFile file, List<String> names) {
        return UnnamedValues.in(file, names).map(found -> {
            NamedValues values = new NamedValues(file, found.delimiter());
            values.names.addAll(names);
            IntStream.range(0, names.size())
                    .forEach(j -> values.cells.add(
                            found.cases().stream().map(cells -> cells.get(j)).toList()));
            return values;
        });
    }

    /** fastsimcoal labels the classes of one population's spectrum d0_0 to d0_n, where a table of ours has sfs_1 to sfs_(n - 1). */
    private static Optional<NamedValues> spectrum(SmallFile file, List<String> known) {
        int classes =
                (int) known.stream().filter(name -> name.matches("sfs_\\d+")).count();
        if (classes == 0) {
            return Optional.empty();
        }
        Layout layout = file.layout(List.of("d0_1"));
        if (!layout.names().contains("d0_1")) {
            return Optional.empty();
        }
        if (file.name().contains("MAF")
                || !layout.names()
                        .equals(IntStream.range(0, classes + 2)
                                .mapToObj(i -> "d0_" + i)
                                .toList())) {
            throw file.error(
                    0,
                    "sfs_1 to sfs_" + classes + " are the derived alleles of " + (classes + 1)
                            + " sequences, so the spectrum must be unfolded and run from d0_0 to d0_" + (classes + 1)
                            + ". Check the sample size.");
        }
        NamedValues values = horizontal(file, layout, name -> true);
        for (int end : new int[] {classes + 1, 0}) {
            values.names.remove(end);
            values.cells.remove(end);
        }
        values.names.replaceAll(name -> name.replace("d0_", "sfs_"));
        return Optional.of(values);
    }

    private static Stream<SmallFile.Row> pairs(DataFile.Entry line) {
        boolean several = line.text().chars().filter(c -> c == '=').count() > 1;
        return (several
                        ? Pattern.compile("[,;]\\s*|\\s+(?=[^\\s=]+\\s*=)").splitAsStream(line.text())
                        : Stream.of(line.text()))
                .map(PAIR::matcher)
                .filter(Matcher::matches)
                .map(pair -> new SmallFile.Row(line.line(), List.of(pair.group(1), pair.group(2))));
    }

    private static NamedValues vertical(
            SmallFile file, byte delimiter, List<SmallFile.Row> rows, Predicate<String> isKnown) {
        NamedValues values = new NamedValues(file, delimiter);
        List<SmallFile.Row> body = rows.stream()
                .dropWhile(row -> !isKnown.test(row.field(0))
                        && !(Cells.isValue(row.field(1)) && !row.field(0).isEmpty()))
                .toList();
        int width = body.stream().mapToInt(row -> row.fields().size()).max().orElseThrow();
        int[] cases = Vectors.where(width, j -> j > 0 && body.stream().anyMatch(row -> Cells.isValue(row.field(j))));
        List<String> header = body.size() < rows.size()
                ? rows.get(rows.size() - body.size() - 1).fields()
                : List.of();
        if (cases.length > 1 && header.size() < width - 1 && delimiter == ',') {
            throw file.error(
                    body.get(0).line(),
                    "a name is followed by several numbers. Name each observation in a header, or write decimals with a point.");
        }
        for (int j : cases) {
            values.labels.add(header.size() >= width - 1 ? header.get(j - Math.max(0, width - header.size())) : "");
        }
        for (SmallFile.Row row : body) {
            values.names.add(row.field(0));
            values.cells.add(Arrays.stream(cases)
                    .mapToObj(j -> new Cell(row.line(), row.field(j)))
                    .toList());
        }
        return values;
    }

    private static NamedValues horizontal(SmallFile file, Layout layout, Predicate<String> isKnown) {
        NamedValues values = new NamedValues(file, layout.delimiter());
        List<SmallFile.Row> rows = file.body(layout);

        for (int j = 0; j < layout.names().size(); j++) {
            int index = j;
            String name = layout.names().get(j);
            List<Cell> column = rows.stream()
                    .map(row -> new Cell(row.line(), row.field(index)))
                    .toList();
            if (!name.isEmpty()
                    && (isKnown.test(name) || column.stream().anyMatch(cell -> Cells.isValue(cell.text())))) {
                values.names.add(name);
                values.cells.add(column);
            } else if (values.labels.isEmpty()
                    && column.stream().anyMatch(cell -> !cell.text().isEmpty())) {
                column.forEach(cell -> values.labels.add(cell.text()));
            }
        }
        return values;
    }

    public List<String> names() {
        return names;
    }

    public int cases() {
        return cells.get(0).size();
    }

    /** False for raw data in which a label happens to be a statistic's name. */
    public boolean hasNumbers() {
        return cells.stream().flatMap(List::stream).anyMatch(cell -> Cells.isValue(cell.text()));
    }

    /** The row name of a case, from 0, or the empty string. */
    public String label(int index) {
        return index < labels.size() ? labels.get(index) : "";
    }

    /** The wanted statistics of one case. Other cells are not parsed, so they may hold anything. */
    public double[] values(int index, List<String> wanted) {
        if (cases() == 0) {
            throw file.error(0, "there are no values under the header. Add a row of numbers.");
        }
        Cells parser = file.cells();
        double[] values = new double[wanted.size()];
        for (int j = 0; j < values.length; j++) {
            int position;
            try {
                position = Names.find(names, wanted.get(j));
            } catch (InputException e) {
                throw e.at(file.path().toString());
            }
            if (position < 0) {
                throw file.error(
                        0,
                        "there is no value for \"" + wanted.get(j)
                                + "\". Add one, or list the statistics to use with --stats.");
            }
            Cell cell = cells.get(position).get(index);
            values[j] = file.number(parser, cell.line(), wanted.get(j), cell.text());
            cells.get(position).stream()
                    .filter(other -> Cells.isValue(other.text()))
                    .limit(1000)
                    .forEach(other -> parser.parse(other.text(), other.line(), names.get(position)));
        }
        parser.requireOneReading(file.path(), delimiter);
        return values;
    }
}

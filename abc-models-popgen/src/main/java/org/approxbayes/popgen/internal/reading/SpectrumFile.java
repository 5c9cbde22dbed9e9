package org.approxbayes.popgen.internal.reading;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.DataFile;

/**
 * A joint spectrum as dadi or fastsimcoal keeps it.
 *
 * @param copies of each population
 * @param names empty if the file gives none
 * @param sites with the last population varying fastest; NaN where masked
 * @param folding what the file says of its alleles
 */
record SpectrumFile(int[] copies, List<String> names, double[] sites, Folding folding) {
    enum Folding {
        FOLDED,
        UNFOLDED,
        UNSAID
    }

    private static final Pattern DADI =
            Pattern.compile("((?:\\d{1,5}\\s+)*\\d{1,5})(?:\\s+(folded|unfolded))?((?:\\s+\"[^\"]*\")*)");
    private static final Pattern OBSERVATIONS = Pattern.compile("(?i)(\\d+)\\s+observations?\\b.*");
    private static final Pattern LABEL = Pattern.compile("d(\\d{1,4})_(\\d+)");

    static boolean startsDadi(String line) {
        return DADI.matcher(line).matches();
    }

    static boolean startsFastsimcoal(String line) {
        return OBSERVATIONS.matcher(line).matches();
    }

    /** Without the word "folded", which older files lack, it is unfolded. */
    static SpectrumFile dadi(DataFile file) {
        List<DataFile.Entry> lines = file.lines();
        Matcher head = DADI.matcher(lines.get(0).text());
        if (!head.matches()) {
            throw file.error(
                    lines.get(0).line(), "this must give the spectrum's dimensions, as 21 21 unfolded. Correct it.");
        }
        int[] copies = words(head.group(1))
                .mapToInt(word -> Integer.parseInt(word) - 1)
                .toArray();
        List<String> names = Pattern.compile("\"([^\"]*)\"")
                .matcher(head.group(3))
                .results()
                .map(name -> name.group(1))
                .toList();
        if (!names.isEmpty() && names.size() != copies.length) {
            throw file.error(
                    lines.get(0).line(),
                    "this names " + names.size() + " populations for " + copies.length + " dimensions. Correct it.");
        }
        double[] numbers = numbers(file, lines.subList(1, lines.size()));
        int cells = cells(file, copies, numbers.length, true);
        double[] sites = Arrays.copyOf(numbers, cells);
        for (int c = cells; c < numbers.length; c++) {
            if (numbers[c] != 0 && numbers[c] != 1) {
                throw file.error(
                        lines.get(lines.size() - 1).line(),
                        "the mask after the spectrum must have only 0 and 1. Check the dimensions.");
            }
            sites[c - cells] = numbers[c] == 1 ? Double.NaN : sites[c - cells];
        }
        return new SpectrumFile(
                copies, names, sites, "folded".equals(head.group(2)) ? Folding.FOLDED : Folding.UNFOLDED);
    }

    /** Only its name says whether it counts the minor allele or the derived one. */
    static SpectrumFile fastsimcoal(DataFile file) {
        List<DataFile.Entry> lines = file.lines();
        if (!lines.get(0).text().matches("1\\s.*") || lines.size() < 3) {
            throw file.error(
                    lines.get(0).line(), "the file must hold one observation, under two lines of header. Keep one.");
        }
        Folding folding = file.name().matches(".*(MAF|MSFS).*")
                ? Folding.FOLDED
                : file.name().matches(".*(DAF|DSFS).*") ? Folding.UNFOLDED : Folding.UNSAID;
        List<String> head = words(lines.get(1).text()).toList();
        List<DataFile.Entry> body = lines.subList(2, lines.size());
        if (head.stream().allMatch(word -> word.matches("\\d{1,5}"))
                && Integer.parseInt(head.get(0)) == head.size() - 1) {
            return checked(
                    file, head.stream().skip(1).mapToInt(Integer::parseInt).toArray(), numbers(file, body), folding);
        }
        int columnDeme = deme(file, lines.get(1).line(), head);
        if (!body.get(0).text().startsWith("d")) {
            return checked(file, new int[] {head.size() - 1}, numbers(file, body), folding);
        }
        int rowDeme = deme(
                file,
                body.get(0).line(),
                body.stream().map(row -> row.text().replaceFirst("\\s.*", "")).toList());
        SpectrumFile byRows = checked(
                file,
                new int[] {body.size() - 1, head.size() - 1},
                numbers(
                        file,
                        body.stream()
                                .map(row -> new DataFile.Entry(
                                        row.line(), row.text().replaceFirst("\\S+", "")))
                                .toList()),
                folding);
        return rowDeme < columnDeme
                ? byRows
                : new SpectrumFile(
                        new int[] {head.size() - 1, body.size() - 1},
                        List.of(),
                        IntStream.range(0, byRows.sites.length)
                                .mapToDouble(c -> byRows.sites[c % body.size() * head.size() + c / body.size()])
                                .toArray(),
                        folding);
    }

    /** The number of the deme whose labels these are. */
    private static int deme(DataFile file, int line, List<String> labels) {
        Matcher first = LABEL.matcher(labels.get(0));
        if (!first.matches()
                || !IntStream.range(0, labels.size())
                        .allMatch(k -> labels.get(k).equals("d" + first.group(1) + "_" + k))) {
            throw file.error(
                    line,
                    "the labels must run as d0_0, d0_1 and so on, or the line must give the number of demes and their sizes. Correct it.");
        }
        return Integer.parseInt(first.group(1));
    }

    private static SpectrumFile checked(DataFile file, int[] copies, double[] sites, Folding folding) {
        cells(file, copies, sites.length, false);
        return new SpectrumFile(copies, List.of(), sites, folding);
    }

    private static int cells(DataFile file, int[] copies, int found, boolean mayHaveMask) {
        double cells = Arrays.stream(copies).mapToDouble(n -> n + 1).reduce(1, (a, b) -> a * b);
        if (Arrays.stream(copies).anyMatch(n -> n < 1) || (found != cells && !(mayHaveMask && found == 2 * cells))) {
            throw file.error(
                    0,
                    "the header asks for " + Wording.number(cells)
                            + " cells, with at least 2 in each dimension, but there are "
                            + Wording.count(found, "number") + ". Check that the file is whole.");
        }
        return (int) cells;
    }

    private static Stream<String> words(String text) {
        return Pattern.compile("\\h+").splitAsStream(text).filter(word -> !word.isEmpty());
    }

    private static double[] numbers(DataFile file, List<DataFile.Entry> lines) {
        return lines.stream()
                .flatMapToDouble(line -> words(line.text()).mapToDouble(word -> {
                    if (word.matches("(?i)nan|na|--")) {
                        return Double.NaN;
                    }
                    if (!word.matches("\\+?(\\d+\\.?\\d*|\\.\\d+)([eE](-\\d+|\\+?0*\\d{1,2}))?|-0\\.?0*")) {
                        throw file.error(line.line(), "\"" + word + "\" is not a number of sites. Correct it.");
                    }
                    return Double.parseDouble(word);
                }))
                .toArray();
    }

    /** A cell's count in each population. */
    int[] counts(int cell) {
        int[] counts = new int[copies.length];
        int left = cell;
        for (int k = copies.length - 1; k >= 0; k--) {
            counts[k] = left % (copies[k] + 1);
            left /= copies[k] + 1;
        }
        return counts;
    }
}

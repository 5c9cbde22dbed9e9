package org.approxbayes.report.internal.figure;

import com.google.gson.JsonElement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Json;
import org.approxbayes.tables.internal.text.CsvWriter;

/** A table for people, which prints to a terminal, a page or a CSV file. Cells are text or numbers. */
public final class ReportTable {
    private final List<String> header;
    private final List<List<Object>> rows = new ArrayList<>();
    private final BitSet marked = new BitSet();

    public ReportTable(String... header) {
        this(List.of(header));
    }

    public ReportTable(List<String> header) {
        this.header = header;
    }

    public void add(Object... cells) {
        addAll(List.of(cells));
    }

    public void addAll(List<?> cells) {
        rows.add(List.copyOf(cells));
    }

    /** Marks the last row as the one chosen. */
    public void mark() {
        marked.set(rows.size() - 1);
    }

    public List<List<Object>> rows() {
        return Collections.unmodifiableList(rows);
    }

    private static String show(Object cell) {
        return cell instanceof Double number
                ? Numbers.show(number)
                : cell instanceof Number count ? Numbers.grouped(count.longValue()) : Names.line(cell.toString(), 200);
    }

    private boolean numeric(int column) {
        return rows.stream().anyMatch(row -> row.get(column) instanceof Number);
    }

    /** For people, a column with no number in any row is left out. */
    private ReportTable trimmed() {
        int[] kept = Vectors.where(
                header.size(),
                j -> rows.isEmpty()
                        || !rows.stream().allMatch(row -> row.get(j) instanceof Double value && value.isNaN()));
        ReportTable grid =
                new ReportTable(Arrays.stream(kept).mapToObj(header::get).toList());
        rows.forEach(row -> grid.addAll(Arrays.stream(kept).mapToObj(row::get).toList()));
        grid.marked.or(marked);
        return grid;
    }

    public String text() {
        return trimmed().wholeText();
    }

    private String wholeText() {
        List<List<String>> lines = Stream.concat(Stream.of(header), rows.stream())
                .map(row -> row.stream().map(ReportTable::show).toList())
                .toList();
        StringBuilder text = new StringBuilder();
        int[] widths = IntStream.range(0, header.size())
                .map(j -> lines.stream()
                        .mapToInt(line -> line.get(j).length())
                        .max()
                        .orElse(0))
                .toArray();
        for (List<String> line : lines) {
            text.append(IntStream.range(0, widths.length)
                            .mapToObj(j -> {
                                String pad = " ".repeat(widths[j] - line.get(j).length());
                                return numeric(j) ? pad + line.get(j) : line.get(j) + pad;
                            })
                            .collect(Collectors.joining("  "))
                            .stripTrailing())
                    .append('\n');
        }
        return text.toString();
    }

    /** For programs, a repeated header such as "sd" is joined to the one before it. */
    private List<String> keys() {
        return IntStream.range(0, header.size())
                .mapToObj(j -> j > 0 && Collections.frequency(header, header.get(j)) > 1
                        ? header.get(j - 1) + " " + header.get(j)
                        : header.get(j))
                .toList();
    }

    public String csv() {
        return Stream.concat(Stream.of(keys()), rows.stream())
                .map(CsvWriter::line)
                .collect(Collectors.joining());
    }

    /** An object for each row. */
    public JsonElement json() {
        List<String> keys = keys();
        return Json.of(rows.stream()
                .map(row -> Json.object(IntStream.range(0, keys.size())
                        .boxed()
                        .flatMap(j -> Stream.of(keys.get(j), row.get(j)))
                        .toArray()))
                .toList());
    }

    String html() {
        return trimmed().wholeHtml();
    }

    private String wholeHtml() {
        StringBuilder html = new StringBuilder("<div class=\"wide\"><table><tr>");
        List<String> classes = IntStream.range(0, header.size())
                .mapToObj(j -> numeric(j) ? " class=\"n\">" : ">")
                .toList();
        IntStream.range(0, header.size())
                .forEach(j -> html.append("<th")
                        .append(classes.get(j))
                        .append(Markup.escape(header.get(j)))
                        .append("</th>"));
        for (int i = 0; i < rows.size(); i++) {
            html.append(marked.get(i) ? "</tr><tr class=\"chosen\">" : "</tr><tr>");
            for (int j = 0; j < header.size(); j++) {
                html.append("<td")
                        .append(classes.get(j))
                        .append(Markup.escape(show(rows.get(i).get(j))))
                        .append(j == 0 && marked.get(i) ? " &#10003;" : "")
                        .append("</td>");
            }
        }
        return html.append("</tr></table></div>\n").toString();
    }
}

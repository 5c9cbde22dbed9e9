package org.approxbayes.tables.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.io.Disk;

/** CSV for R, pandas and spreadsheets. A name that a spreadsheet would run as a formula gets an apostrophe in front. */
public final class CsvWriter {
    private static final String FORMULA_STARTS = "=+-@\t\r";
    private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\p{N}_.%()/-]*");
    /** Values that one thread formats at a time. */
    private static final int CHUNK_VALUES = 1 << 14;

    private CsvWriter() {}

    /** Columns of numbers under a header. */
    public static Disk.Content columns(List<String> names, double[][] columns, int rows, Workers workers) {
        return out -> {
            out.write(line(names).getBytes(UTF_8));
            rows(columns, rows, workers).writeTo(out);
        };
    }

    /** The same without the header. */
    public static Disk.Content rows(double[][] columns, int rows, Workers workers) {
        int size = Math.max(1, CHUNK_VALUES / columns.length);
        return out -> {
            int chunks = (rows + size - 1) / size;
            for (int first = 0; first < chunks; first += 16) {
                int base = first;
                for (byte[] chunk : workers.map(
                        Math.min(16, chunks - first),
                        i -> chunk(columns, (base + i) * size, Math.min(rows, (base + i + 1) * size)))) {
                    out.write(chunk);
                }
            }
        };
    }

    private static byte[] chunk(double[][] columns, int from, int to) {
        StringBuilder text = new StringBuilder();
        for (int i = from; i < to; i++) {
            for (int j = 0; j < columns.length; j++) {
                text.append(Numbers.exact(columns[j][i])).append(j + 1 < columns.length ? ',' : '\n');
            }
        }
        return text.toString().getBytes(UTF_8);
    }

    /** One line of numbers and text. */
    public static String line(List<?> cells) {
        return cells.stream()
                .map(cell ->
                        cell instanceof Number number ? Numbers.exact(number.doubleValue()) : text(cell.toString()))
                .collect(Collectors.joining(",", "", "\n"));
    }

    private static String text(String text) {
        String guarded = !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
        return PLAIN.matcher(guarded).matches() ? guarded : '"' + guarded.replace("\"", "\"\"") + '"';
    }

    static String unguarded(String text) {
        return text.length() > 1 && text.charAt(0) == '\'' && FORMULA_STARTS.indexOf(text.charAt(1)) >= 0
                ? text.substring(1)
                : text;
    }
}

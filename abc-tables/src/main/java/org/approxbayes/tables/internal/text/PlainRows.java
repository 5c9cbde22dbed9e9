package org.approxbayes.tables.internal.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Parses rows of nothing but plain decimal numbers in one sweep over their bytes. Nearly every row of a large table is one; any other
 * is left to {@link Fields} and {@link Cells}, which would give the same values.
 */
final class PlainRows {
    /** A whole number of so many digits is exact as a double, and so is its quotient by a power of ten, to the last bit (Clinger 1990). */
    private static final int EXACT_DIGITS = 15;

    private static final double[] POWERS =
            DoubleStream.iterate(1, power -> 10 * power).limit(EXACT_DIGITS + 1).toArray();

    private final byte[] bytes;
    private final byte delimiter;

    /** For each field, its position among the wanted columns, or -1. */
    private final int[] columnOf;

    /** The length of the last field of the last row. */
    int lastLength;

    private PlainRows(byte[] bytes, byte delimiter, int[] columnOf) {
        this.bytes = bytes;
        this.delimiter = delimiter;
        this.columnOf = columnOf;
    }

    /** Null if a field is wanted twice, or not there. {@code positions} has the field of each wanted column. */
    static @Nullable PlainRows of(byte[] bytes, byte delimiter, int fields, int[] positions) {
        int[] columnOf = new int[fields];
        Arrays.fill(columnOf, -1);
        for (int j = 0; j < positions.length; j++) {
            if (positions[j] < 0 || columnOf[positions[j]] >= 0) {
                return null;
            }
            columnOf[positions[j]] = j;
        }
        return bytes.length > 0 && bytes[bytes.length - 1] == '\n' ? new PlainRows(bytes, delimiter, columnOf) : null;
    }

    /** Puts the values of the line at {@code from} into a row of the columns. Returns where the next line starts, or -1 if it is not plain. */
    int parse(int from, double[][] columns, int row) {
        byte[] b = bytes;
        int i = from;
        for (int field = 0; ; field++) {
            int start = i;
            int first = b[i] == '-' ? ++i : i;
            long digits = 0;
            int c;
            while ((char) ((c = b[i]) - '0') <= 9) {
                digits = 10 * digits + (c - '0');
                i++;
            }
            int count = i - first;
            int decimals = 0;
            if (c == '.') {
                int point = ++i;
                while ((char) ((c = b[i]) - '0') <= 9) {
                    digits = 10 * digits + (c - '0');
                    i++;
                }
                decimals = i - point;
                count += decimals;
            }
            boolean exponent = (c | 0x20) == 'e';
            if (exponent) {
                i = afterExponent(i + 1);
                c = i < 0 ? 0 : b[i];
            }
            boolean last = field == columnOf.length - 1;
            if (count == 0 || (last ? c != '\n' && (c != '\r' || b[i + 1] != '\n') : c != delimiter)) {
                return -1;
            }
            int column = columnOf[field];
            if (column >= 0) {
                double size = exponent || count > EXACT_DIGITS ? slowly(first, i) : (double) digits / POWERS[decimals];
                columns[column][row] = first > start ? -size : size;
            }
            if (last) {
                lastLength = i - start;
                return c == '\r' ? i + 2 : i + 1;
            }
            i++;
        }
    }

    /** -1 if no exponent starts here. */
    private int afterExponent(int from) {
        int first = bytes[from] == '-' || bytes[from] == '+' ? from + 1 : from;
        int i = first;
        while (bytes[i] >= '0' && bytes[i] <= '9') {
            i++;
        }
        return i > first ? i : -1;
    }

    private double slowly(int from, int to) {
        double value = JavaDoubleParser.parseDouble(bytes, from, to - from);
        return Double.isFinite(value) ? value : Double.NaN;
    }
}

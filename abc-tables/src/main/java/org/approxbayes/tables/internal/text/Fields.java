package org.approxbayes.tables.internal.text;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A cursor that splits a block of bytes into records and fields without copying them. */
final class Fields {
    /** As a delimiter: any run of spaces and tabs. */
    static final byte SPACES = ' ';

    /** More fields than this mean a file without line ends, not a table. */
    static final int MAX_COLUMNS = 200_000;
    /** A quote that stays open for longer than this is taken for a stray character. */
    private static final int MAX_QUOTED = 1 << 15;

    static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub)?totals?:?|sum(me)?:?");

    final byte[] bytes;
    private final byte delimiter;
    private int position;
    private int nextLine;
    private int[] starts = new int[64];
    private int[] ends = new int[64];
    private int count;
    private int line;
    private int recordStart;
    private int recordEnd;
    private boolean comment;

    Fields(byte[] bytes, int from, byte delimiter) {
        this.bytes = bytes;
        this.position = from;
        this.delimiter = delimiter;
    }

    /** Where a block may be cut: after its last line end outside quotes, or 0 if there is none. */
    static int lastLineEnd(byte[] block) {
        // The last byte is skipped, since a carriage return there may be half of a line end.
        int fallback = 0;
        for (int i = block.length - 2; i >= 0; i--) {
            if (block[i] == '\n' || (block[i] == '\r' && block[i + 1] != '\n')) {
                fallback = Math.max(fallback, i + 1);
                if (!insideQuotes(block, i)) {
                    return i + 1;
                }
                if (fallback - i > MAX_QUOTED) {
                    break;
                }
            }
        }
        return fallback;
    }

    /** Judged by the nearest quote before {@code at}: one that opens a field follows a delimiter and precedes text. */
    private static boolean insideQuotes(byte[] block, int at) {
        for (int i = at - 1; i >= Math.max(0, at - MAX_QUOTED); i--) {
            if (block[i] == '"') {
                if (i > 0 && block[i - 1] == '"') {
                    if (i == 1 || ",;\t |\n\r".indexOf(block[i - 2]) >= 0) {
                        return false;
                    }
                    i--;
                    continue;
                }
                return i == 0 || ",;\t |\n\r".indexOf(block[i - 1]) >= 0;
            }
        }
        return false;
    }

    /** Moves to the next record, which may be blank or a comment. */
    boolean next() {
        byte[] b = bytes;
        int i = position;
        if (i >= b.length) {
            return false;
        }
        line = nextLine++;
        recordStart = i;
        count = 0;
        i = skipSpaces(i);
        comment = i < b.length && b[i] == '#' && !spreadsheetError(i);
        while (!comment) {
            int start = i;
            int close = i < b.length && b[i] == '"' ? closingQuote(i) : -1;
            i = fieldEnd(close < 0 ? i : close + 1);
            add(start, i);
            if (i == b.length || b[i] == '\n' || b[i] == '\r') {
                break;
            }
            i = skipSpaces(i + 1);
        }
        while (i < b.length && b[i] != '\n' && b[i] != '\r') {
            i++;
        }
        recordEnd = i;
        position = i + (i + 1 < b.length && b[i] == '\r' && b[i + 1] == '\n' ? 2 : 1);
        while (delimiter == SPACES && count > 0 && starts[count - 1] == ends[count - 1]) {
            count--;
        }
        return true;
    }

    private int fieldEnd(int from) {
        byte[] b = bytes;
        int i = from;
        // Digits, points and signs are all above the delimiters that need a closer look, but for ; and |.
        if (delimiter <= ',') {
            while (i < b.length && b[i] > ',') {
                i++;
            }
        }
        while (i < b.length
                && b[i] != delimiter
                && b[i] != '\n'
                && b[i] != '\r'
                && !(delimiter == SPACES && b[i] == '\t')) {
            i++;
        }
        return i;
    }

    private boolean spreadsheetError(int at) {
        return Cells.isMissing(TextSource.decode(bytes, at, fieldEnd(at)));
    }

    private int skipSpaces(int from) {
        int i = from;
        while (i < bytes.length && (bytes[i] == ' ' || (bytes[i] == '\t' && delimiter != '\t'))) {
            i++;
        }
        return i;
    }

    private int closingQuote(int open) {
        int lines = 0;
        for (int i = open + 1; i < Math.min(bytes.length, open + MAX_QUOTED); i++) {
            if (bytes[i] == '\\' && i + 2 < bytes.length && bytes[i + 1] == '"' && fieldEnd(i + 2) > i + 2) {
                i++; // R's write.table escapes a quote with a backslash.
            } else if (bytes[i] == '"' && i + 1 < bytes.length && bytes[i + 1] == '"') {
                i++;
            } else if (bytes[i] == '"') {
                if (fieldEnd(i + 1) > skipSpaces(i + 1)) {
                    return -1;
                }
                nextLine += lines;
                return i;
            } else if (bytes[i] == '\n') {
                lines++;
            }
        }
        return -1;
    }

    private void add(int start, int end) {
        int last = end;
        // NUL is the padding that a crash leaves, and 26 the end-of-file mark of DOS.
        while (last > start && (bytes[last - 1] & 0xff) <= ' ') {
            last--;
        }
        if (count == starts.length) {
            if (count > MAX_COLUMNS) {
                return;
            }
            starts = Arrays.copyOf(starts, 2 * count);
            ends = Arrays.copyOf(ends, 2 * count);
        }
        starts[count] = start;
        ends[count++] = last;
    }

    /** Goes on at a position, past so many lines that were read otherwise. */
    void skip(int to, int lines) {
        position = to;
        nextLine += lines;
    }

    /** The number of fields, trailing empty ones included. */
    int count() {
        return count;
    }

    /** The number of fields up to the last that is not empty; 0 for a blank line or a comment. */
    int filled() {
        int filled = count;
        while (filled > 0
                && (ends[filled - 1] == starts[filled - 1]
                        || (quoted(filled - 1) && ends[filled - 1] - starts[filled - 1] == 2))) {
            filled--;
        }
        return filled;
    }

    boolean comment() {
        return comment;
    }

    /** The record's first line, from 0 at the cursor's start. */
    int line() {
        return line;
    }

    int linesRead() {
        return nextLine;
    }

    int position() {
        return Math.min(position, bytes.length);
    }

    int recordStart() {
        return recordStart;
    }

    /** Whether the bytes end before the record's line does. */
    boolean unterminated() {
        return recordEnd == bytes.length;
    }

    int start(int field) {
        return starts[field];
    }

    int end(int field) {
        return ends[field];
    }

    boolean quoted(int field) {
        return ends[field] - starts[field] >= 2 && bytes[starts[field]] == '"' && bytes[ends[field] - 1] == '"';
    }

    String text(int field) {
        String text = TextSource.decode(bytes, starts[field], ends[field])
                .replace('\u00a0', ' ')
                .strip();
        if (text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"")) {
            text = text.substring(1, text.length() - 1)
                    .replace("\"\"", "\"")
                    .replace("\\\"", "\"")
                    .strip();
        } else if (text.length() >= 2 && text.startsWith("'") && text.endsWith("'")) {
            text = text.substring(1, text.length() - 1).strip();
        }
        return CsvWriter.unguarded(text);
    }

    /** Whether this is the row of sums that a spreadsheet puts under a table. */
    boolean isTotal() {
        int at = starts[0] + (quoted(0) ? 1 : 0);
        return at < ends[0]
                && "TtSsGg".indexOf(bytes[at]) >= 0
                && ends[0] - at <= 13
                && TOTAL.matcher(text(0)).matches();
    }

    List<String> texts() {
        return IntStream.range(0, filled()).mapToObj(this::text).toList();
    }

    String record() {
        return TextSource.decode(bytes, recordStart, recordEnd).strip();
    }
}

package org.approxbayes.tables.internal.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Memo;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.batch.Pieces;
import org.jspecify.annotations.Nullable;

/** A reference table in any text layout. Blocks are parsed in parallel and joined in order. */
public final class TextTable implements AutoCloseable {
    private static final long MAX_ROWS = 2_000_000_000;
    /** With fewer rows, a short last number is no evidence that the file was cut. */
    private static final int ROWS_TO_JUDGE_LENGTH = 20;

    /** Enough that a few numbers among labels, or typing errors among numbers, do not decide. */
    private static final int CELLS_TO_JUDGE_TYPE = 200;

    private final TextSource source;
    private final DecimalMark mark;
    private final byte[] first;
    private final Layout layout;

    private final Memo<String, BlankCells> blanks = new Memo<>();
    private double[] numericShares = new double[0];

    /** Columns without a name get the {@code prefix} and their number. */
    public TextTable(Path file, Collection<String> hints, DecimalMark mark, String prefix) {
        this.source = new TextSource(file);
        this.mark = mark;
        try {
            first = source.next();
            layout = settled(Headerless.completed(Layout.detect(file, first, hints), first, prefix), prefix);
            if (layout.names().isEmpty() && first.length > 0) {
                throw new InputException(
                        file + ", line 1: no header was found. Put a line of column names above the rows.");
            }
        } catch (InputException e) {
            source.close();
            throw e;
        }
    }

    /** Without a header, lines such as 3,4 are one column or two. */
    private Layout settled(Layout found, String prefix) {
        if (!found.unnamed() || found.names().size() > 1 || found.delimiter() == ',' || mark == DecimalMark.COMMA) {
            return found;
        }
        Layout split = Headerless.completed(Layout.withoutHeader((byte) ','), first, prefix);
        if (split.names().size() > 1 && mark == DecimalMark.AUTO) {
            throw new InputException(
                    source.file()
                            + ": there is no header, so a comma could be a decimal mark or stand between two columns. Give --decimal comma or --decimal point.");
        }
        return split.names().size() > 1 ? split : found;
    }

    /** Whether the names are ours, since the file has none. */
    public boolean unnamed() {
        return layout.unnamed();
    }

    /** The header; empty for an empty file. */
    public List<String> names() {
        return layout.names();
    }

    public void skipHash() {
        source.skipHash();
    }

    public String hash() {
        return source.hash();
    }

    /** Of a column's first cells that are not missing, the share that are numbers or logical values; 0 if there are none. */
    public double numericShare(String name) {
        if (numericShares.length == 0) {
            int[] seen = new int[names().size()];
            int[] numeric = new int[seen.length];
            for (Fields row = new Fields(first, layout.bodyStart(), layout.delimiter()); row.next(); ) {
                int[] placed = layout.mayHaveBlanks(row) ? blanks().place(row).orElse(null) : null;
                for (int j = 0; j < seen.length; j++) {
                    int field = placed != null ? placed[j] : j < row.count() ? j : -1;
                    String cell = field < 0 || seen[j] == CELLS_TO_JUDGE_TYPE ? "" : row.text(field);
                    if (!Cells.isMissing(cell) && !cell.equals(names().get(j))) {
                        seen[j]++;
                        numeric[j] += Cells.isValue(cell) ? 1 : 0;
                    }
                }
            }
            numericShares = IntStream.range(0, seen.length)
                    .mapToDouble(j -> numeric[j] / Math.max(1.0, seen[j]))
                    .toArray();
        }
        return numericShares[names().indexOf(name)];
    }

    private BlankCells blanks() {
        return blanks.get("", () -> new BlankCells(layout, first));
    }

    /**
     * Reads the columns, named as in the header, as pieces of {@code [column][row]} with NaN for a missing value. The
     * columns at the positions that {@code labels} has are text, and come as codes.
     */
    public Pieces read(List<String> wanted, Map<Integer, Labels> labels, Workers workers, List<Warning> warnings) {
        return new Joiner(new BlockParser.Wanted(wanted, labels, new Memo<>(), this::blanks), workers, warnings);
    }

    private void readAhead(List<byte[]> blocks, int count) {
        while (blocks.size() < count) {
            byte[] block = source.next();
            if (block.length == 0) {
                return;
            }
            blocks.add(block);
        }
    }

    @Override
    public void close() {
        source.close();
    }

    /** Takes parsed blocks in file order, and settles what depends on their neighbours. */
    private final class Joiner implements Pieces {
        private final BlockParser.Wanted columns;
        private final Workers workers;
        private final List<Warning> warnings;
        private final List<double[][]> pieces = new ArrayList<>();
        private List<byte[]> blocks = List.of(first);
        private int from = layout.bodyStart();
        private final List<Long> cutLines = new ArrayList<>();
        private final Cells cells = new Cells(mark);
        private List<String> names = layout.names();
        private long line = layout.bodyLine();
        private long rows;
        private int shortestLast = Integer.MAX_VALUE;
        private int unterminatedLast = -1;
        private BlockParser.@Nullable Fault shortRow;
        private long shortRowBase;

        Joiner(BlockParser.Wanted columns, Workers workers, List<Warning> warnings) {
            this.columns = columns;
            this.workers = workers;
            this.warnings = warnings;
        }

        /** One thread reads the next blocks while the others parse these. */
        @Override
        public List<Piece> next() {
            if (blocks.isEmpty()) {
                return List.of();
            }
            List<byte[]> ahead = new ArrayList<>();
            IntFunction<BlockParser> parse = i -> new BlockParser(layout, names, columns, mark, blocks.get(i), from);
            BlockParser[] parsed = new BlockParser[blocks.size()];
            workers.forEach(blocks.size() + 1, job -> {
                if (job == 0) {
                    readAhead(ahead, Pieces.atOnce(workers));
                } else {
                    parsed[job - 1] = parse.apply(job - 1);
                }
            });
            pieces.clear();
            for (int i = 0; i < parsed.length; i++) {
                add(parsed[i].namesAtStart.equals(names) ? parsed[i] : parse.apply(i));
            }
            blocks = ahead;
            from = 0;
            if (ahead.isEmpty()) {
                finish(columns.names());
            }
            return pieces.stream().map(Piece::of).toList();
        }

        private void add(BlockParser block) {
            if (shortRow != null && (block.rows > 0 || block.shortRow != null || block.startsWithHeader)) {
                if (!block.startsWithHeader) {
                    throw error(shortRow, shortRowBase);
                }
                cutLines.add(shortRowBase + shortRow.line());
                shortRow = null;
            }
            if (block.fault != null) {
                throw error(block.fault, line);
            }
            if (block.shortRow != null) {
                shortRow = block.shortRow;
                shortRowBase = line;
            }
            block.cutLines.forEach(cut -> cutLines.add(line + cut));
            cells.absorb(block.cells, line);
            shortestLast = Math.min(shortestLast, block.shortestLast);
            unterminatedLast = block.unterminatedLast;
            names = block.names;
            line += block.lines();
            rows += block.rows;
            pieces.add(block.columns);
            if (rows > MAX_ROWS) {
                throw new InputException(source.file() + ": there are more than " + Numbers.grouped(MAX_ROWS)
                        + " rows, the limit. Use part of the table.");
            }
        }

        private void finish(List<String> wanted) {
            cells.requireOneReading(source.file(), layout.delimiter());
            if (shortRow != null) {
                cutLines.add(shortRowBase + shortRow.line());
            }
            boolean shortNumber = rows > ROWS_TO_JUDGE_LENGTH
                    && unterminatedLast < shortestLast - 1
                    && wanted.contains(names.get(names.size() - 1));
            if (unterminatedLast >= 0 && (shortNumber || source.cutShort())) {
                double[][] last = pieces.get(pieces.size() - 1);
                Arrays.setAll(last, j -> Arrays.copyOf(last[j], last[j].length - 1));
                cutLines.add(line - 1);
            }
            if (!cutLines.isEmpty()) {
                warnings.add(new Warning(
                        "truncated-row",
                        source.file() + ", line "
                                + Names.list(
                                        cutLines.stream().map(Object::toString).toList())
                                + ": the row is cut short, as a killed job leaves it, and was left out."));
            } else if (source.cutShort()) {
                warnings.add(new Warning(
                        "truncated-row",
                        source.file() + ": the compressed file is cut short; its whole rows were read."));
            }
        }

        private InputException error(BlockParser.Fault fault, long base) {
            long at = base + fault.line();
            return new InputException((fault.column().isEmpty()
                            ? source.file() + ", line " + at
                            : Cells.where(source.file(), at, fault.column()))
                    + ": " + fault.message());
        }
    }
}

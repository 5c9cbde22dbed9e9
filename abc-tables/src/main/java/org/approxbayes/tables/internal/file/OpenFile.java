package org.approxbayes.tables.internal.file;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.batch.Pieces;
import org.jspecify.annotations.Nullable;

/** One of a large table's files while it is read, row for row with its file of parameters if it has one. */
final class OpenFile implements AutoCloseable {
    /** Rows that follow each other, as {@link Selected#holding} takes them. {@code first} counts from 0 in the file. */
    record Part(long first, Supplier<double[][]> columns) {}

    static final String IN_STEP =
            "Files that are too large for memory are paired row for row. Put both in the same order, or give Java more (ABC_MEMORY=16g).";

    private final Side main;
    private @Nullable Side parameters;
    private final Deque<double[][]> waiting = new ArrayDeque<>();
    private final Workers workers;

    /** Of the first piece that is waiting. */
    private int used;

    /** {@code parameterFile} is null unless the selection joins one. */
    OpenFile(Selected selected, Path file, @Nullable Path parameterFile, boolean hashed, Workers workers) {
        this.workers = workers;
        main = new Side(selected.main, file, hashed, workers);
        try {
            parameters = parameterFile == null ? null : new Side(selected.parameters, parameterFile, hashed, workers);
        } catch (InputException e) {
            main.shard.close();
            throw e;
        }
    }

    private static final class Side {
        final Path file;
        final Shard shard;
        final Pieces pieces;
        final List<Warning> warnings = new ArrayList<>();
        final boolean hashed;
        final int width;
        volatile String start = "";
        long rows;

        Side(Columns columns, Path file, boolean hashed, Workers workers) {
            this.file = file;
            this.hashed = hashed;
            this.width = columns.width();
            shard = columns.files.open(file);
            try {
                shard.expectHash(hashed, workers);
                pieces = columns.pieces(shard, file, workers, warnings);
            } catch (InputException e) {
                shard.close();
                throw e;
            }
        }

        List<Pieces.Piece> next() {
            List<Pieces.Piece> some = new ArrayList<>(pieces.next());
            if (rows == 0 && !some.isEmpty()) {
                some.set(0, some.get(0).map(columns -> {
                    start = Shards.start(columns);
                    return columns;
                }));
            }
            rows += some.stream().mapToLong(Pieces.Piece::rows).sum();
            return some;
        }

        Census.Reading reading() {
            return new Census.Reading(
                    new Shards.Contents(rows, hashed ? shard.hash() : "", start),
                    warnings.stream()
                            .map(warning -> List.of(warning.code(), warning.message()))
                            .toList());
        }
    }

    /** The next few; none at the end. */
    List<Part> next() {
        long first = main.rows;
        List<Part> parts = new ArrayList<>();
        for (Pieces.Piece piece : main.next()) {
            double[][] theirs = parameters == null ? new double[0][] : take(parameters, piece.rows());
            parts.add(new Part(
                    first,
                    () -> Stream.concat(Arrays.stream(piece.columns().get()), Arrays.stream(theirs))
                            .toArray(double[][]::new)));
            first += piece.rows();
        }
        if (parts.isEmpty() && parameters != null && refilled(parameters)) {
            throw unequal(parameters, "more");
        }
        return parts;
    }

    /** Whether any row of the parameters is left. */
    private boolean refilled(Side side) {
        while (waiting.isEmpty()) {
            List<Pieces.Piece> some = side.next();
            if (some.isEmpty()) {
                return false;
            }
            workers.map(some.size(), k -> some.get(k).columns().get()).stream()
                    .filter(piece -> piece[0].length > 0)
                    .forEach(waiting::add);
        }
        return true;
    }

    private double[][] take(Side side, int rows) {
        double[][] taken = new double[side.width][rows];
        for (int at = 0; at < rows; ) {
            if (!refilled(side)) {
                throw unequal(side, "fewer");
            }
            double[][] piece = waiting.element();
            int count = Math.min(rows - at, piece[0].length - used);
            for (int j = 0; j < taken.length; j++) {
                System.arraycopy(piece[j], used, taken[j], at, count);
            }
            at += count;
            used += count;
            if (used == piece[0].length) {
                waiting.remove();
                used = 0;
            }
        }
        return taken;
    }

    private InputException unequal(Side side, String how) {
        return new InputException(side.file + ": this has " + how + " rows than " + main.file + ". " + IN_STEP);
    }

    /** Once all is read. */
    List<Census.Reading> readings() {
        return Stream.concat(Stream.of(main), Stream.ofNullable(parameters))
                .map(Side::reading)
                .toList();
    }

    @Override
    public void close() {
        main.shard.close();
        if (parameters != null) {
            parameters.shard.close();
        }
    }
}

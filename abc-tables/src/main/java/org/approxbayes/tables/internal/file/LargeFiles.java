package org.approxbayes.tables.internal.file;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Transformation;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.scan.Chunk;
import org.approxbayes.tables.internal.scan.Gatherer;
import org.approxbayes.tables.internal.scan.LargeTable;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.scan.Row;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.DuplicateRows;
import org.approxbayes.tables.internal.table.Excerpt;
import org.approxbayes.tables.internal.table.Losses;
import org.approxbayes.tables.internal.table.RawColumns;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** A table in files that is too large to hold. */
final class LargeFiles implements LargeTable {
    /** A quantile of this many rows is right to 0.2 points of probability. */
    private static final int PILOT_ROWS = 1 << 16;

    /** Where few rows meet the conditions, so many are enough once this many times the pilot has been read. */
    private static final int FEW_PILOT_ROWS = 1000;

    private static final int PATIENCE = 16;

    private final Selected selected;
    private final List<List<Shards.Span>> spans;
    private final FileScan.Layout layout;
    private final Pass.Runner runner;
    private final Table pilot;

    /** A sequential sampler's first rows, of which a uniform sample would have too few to describe the prior. */
    private final FirstRows fromPrior;

    private final List<Warning> warnings = new ArrayList<>();
    private @Nullable Census census;
    private long[] offsets = new long[0];

    /** {@code selected} has read nothing. */
    LargeFiles(
            Selected selected,
            Shard.Dialect dialect,
            TableFiles.Limits limits,
            Room room,
            Pass.Runner runner,
            Workers workers) {
        this.selected = selected;
        this.runner = runner;
        TableFiles.Selection selection = selected.selection;
        spans = selected.both()
                .map(columns -> columns.files.survey(selection.modelColumn() == null || !columns.equals(selected.main)))
                .toList();
        List<Shards.Span> own = spans.get(0);
        if (spans.get(spans.size() - 1).size() != own.size()) {
            throw new InputException("there are " + own.size() + " files of statistics but "
                    + spans.get(1).size() + " of parameters. " + OpenFile.IN_STEP);
        }
        FileScan.Layout first = new FileScan.Layout(
                paths(own),
                spans.size() > 1 ? paths(spans.get(1)) : List.of(),
                List.copyOf(dialect.hints()),
                dialect.mark(),
                selection,
                !"".equals(selection.modelColumn())
                        ? List.of()
                        : limits.models().isEmpty() ? ModelNames.of(own) : limits.models(),
                selected.scenarios(),
                own.stream().allMatch(span -> span.provenance() != null),
                limits);
        int size = Math.min(PILOT_ROWS, room.excerptRows(selected.width()) / 2);
        fromPrior = new FirstRows(
                selected.weighted() && selected.main.files.oneTable
                        ? Math.min(
                                size,
                                selected.schema.map(StoredSchema::priorRows).orElse(0))
                        : 0);
        layout = settled(first, size, Room.readers(workers));
        pilot = pilot(size, Room.readers(workers));
    }

    private static List<String> paths(List<Shards.Span> files) {
        return files.stream()
                .map(span -> span.file().toAbsolutePath().toString())
                .toList();
    }

    /** Hands out the first parts until {@code size} rows have been {@code taken}, or fewer if they come slowly. */
    private static void head(
            FileScan scan, int files, int size, Workers workers, ToIntBiFunction<Integer, OpenFile.Part> taken) {
        long rows = 0;
        long read = 0;
        for (int file = 0; file < files; file++) {
            try (OpenFile open = scan.open(file, false, workers)) {
                long start = read;
                for (List<OpenFile.Part> parts = open.next(); !parts.isEmpty(); parts = open.next()) {
                    for (OpenFile.Part part : parts) {
                        rows += taken.applyAsInt(file, part);
                        read = start + part.first();
                        if (rows >= size || (rows >= FEW_PILOT_ROWS && read >= (long) PATIENCE * size)) {
                            return;
                        }
                    }
                }
            }
        }
    }

    /** The first rows that meet the conditions show which columns are identifiers, and which are empty. */
    private FileScan.Layout settled(FileScan.Layout first, int size, Workers workers) {
        try (FileScan scan = new FileScan(first, LargeFiles::unasked)) {
            List<double[][]> pieces = new ArrayList<>();
            head(scan, first.files().size(), size, workers, (file, part) -> {
                Selected piece = scan.selected.holding(part.columns().get());
                piece.narrow(new Conditions());
                pieces.add(piece.all());
                return piece.main.rows();
            });
            Selected start = scan.selected.holding(Shards.joined(pieces, scan.selected.width()));
            return first.settled(
                    start.targets(),
                    start.statistics(warnings),
                    first.scenarios().stream()
                            .filter(name -> start.holder(name).texts(name).size() <= Selected.MOST_SCENARIOS)
                            .toList());
        }
    }

    private static Transformation unasked(String name) {
        throw new IllegalStateException("nothing is transformed before the first pass, but " + name + " was asked for");
    }

    private Table pilot(int size, Workers workers) {
        List<Row> rows = new ArrayList<>();
        try (FileScan scan = new FileScan(layout, LargeFiles::unasked)) {
            head(scan, layout.files().size(), size, workers, (file, part) -> {
                Chunk chunk = scan.chunk(file, part, new Census());
                int before = rows.size();
                IntStream.range(0, chunk.rows())
                        .filter(i -> chunk.weight(i) > 0)
                        .limit(size - before)
                        .forEach(i -> rows.add(chunk.row(i)));
                return rows.size() - before;
            });
        }
        if (rows.size() < 2) {
            // A pass finds out what the rows lack, and says so.
            scan(List.of());
            throw new InputException("every model is left out. Keep at least two.");
        }
        return raw(rows, rows.stream().map(Row::model).distinct().sorted().toList())
                .table();
    }

    @Override
    public Table pilot() {
        return pilot;
    }

    @Override
    public void scan(List<? extends Gatherer> gatherers) {
        Pass pass = new Pass(
                layout,
                census == null && fromPrior.last > 0
                        ? Stream.<Gatherer>concat(gatherers.stream(), Stream.of(fromPrior))
                                .toList()
                        : gatherers,
                census == null);
        runner.run(pass);
        for (int file = 0; file < layout.files().size(); file++) {
            List<Census.Reading> found = pass.census.files.get(file);
            if (found == null) {
                throw new Abort(
                        "the backend returned without reading " + layout.files().get(file) + ". Repeat the command.",
                        null);
            }
            if (census != null
                    && offsets[file + 1] - offsets[file]
                            != found.get(0).contents().rows()) {
                throw new InputException(layout.files().get(file)
                        + ": this changed while it was read. Repeat the command when nothing writes to it.");
            }
        }
        if (census == null) {
            note(pass.census);
        }
    }

    private void note(Census first) {
        List<Columns> sides = selected.both().toList();
        first.files.forEach((file, readings) -> IntStream.range(0, readings.size())
                .forEach(side -> {
                    Shards files = sides.get(side).files;
                    readings.get(side)
                            .warnings()
                            .forEach(pair -> files.warnings.add(new Warning(pair.get(0), pair.get(1))));
                    files.note(spans.get(side).get(file), readings.get(side).contents());
                }));
        offsets = new long[layout.files().size() + 1];
        Arrays.setAll(
                offsets,
                file -> file == 0 ? 0 : selected.main.files.spans.get(file - 1).rows());
        Arrays.parallelPrefix(offsets, Long::sum);
        first.conditions.require(layout.selection().refinement());
        first.losses.requireRows();
        warnings.addAll(
                0,
                sides.stream()
                        .flatMap(columns -> columns.files.warnings.stream())
                        .toList());
        first.scenarios.forEach(
                (name, values) -> Selected.pooling(name, List.copyOf(values)).ifPresent(warnings::add));
        first.losses.failed().ifPresent(warnings::add);
        first.losses.dropped().ifPresent(warnings::add);
        census = first;
    }

    private int number(Row row) {
        return selected.main.files.oneTable
                ? row.number()
                : (int) (offsets[(int) (row.place() >> Integer.SIZE)] + (int) row.place() + 1);
    }

    private RawColumns raw(List<Row> rows, List<String> models) {
        double[][] columns = new double[rows.get(0).values().length][rows.size()];
        for (int i = 0; i < rows.size(); i++) {
            double[] values = rows.get(i).values();
            for (int j = 0; j < values.length; j++) {
                columns[j][i] = values[j];
            }
        }
        TableFiles.Selection selection = layout.selection();
        RawColumns raw = selected.raw(
                selection.targets().columns(), selection.statistics().columns(), columns);
        if (selected.weighted()) {
            raw.weights(rows.stream().mapToDouble(Row::weight).toArray());
        }
        if (selection.modelColumn() != null) {
            raw.labels(
                    models,
                    rows.stream()
                            .mapToInt(row -> Collections.binarySearch(models, row.model()))
                            .toArray());
        }
        return raw;
    }

    @Override
    public Dataset excerpt(Collection<Row> sample, Collection<Row> others) {
        Losses losses = requireNonNull(census, "no pass has been made").losses;
        List<Row> rows = new ArrayList<>(sample);
        rows.addAll(others);
        rows.sort(Comparator.comparingInt(this::number).thenComparingLong(Row::place));
        List<Row> distinct = IntStream.range(0, rows.size())
                .filter(i -> i == 0 || rows.get(i).place() != rows.get(i - 1).place())
                .mapToObj(rows::get)
                .toList();
        RawColumns raw = raw(distinct, losses.models());
        raw.numbers(distinct.stream().mapToInt(this::number).toArray());
        Table all = raw.table();
        int[] weighty = Vectors.where(all.rows(), i -> all.weight(i) > 0);
        long[] drawn = sample.stream().mapToLong(Row::place).sorted().toArray();
        double heaviest = distinct.stream().mapToDouble(Row::weight).max().orElseThrow();
        long[] counts = losses.kept();
        Table table = (weighty.length == all.rows() ? all : all.subset(weighty))
                .with(new Excerpt(
                        Vectors.where(
                                weighty.length,
                                i -> Arrays.binarySearch(
                                                drawn, distinct.get(weighty[i]).place())
                                        >= 0),
                        counts,
                        Vectors.shifted(losses.masses(), 0, 1 / heaviest),
                        0,
                        0,
                        Map.of()));
        Table fair = table.fair();
        List<Warning> found = new ArrayList<>(warnings);
        if (found.stream().noneMatch(warning -> warning.code().equals(DuplicateRows.CODE))
                && !layout.limits().simulated()) {
            DuplicateRows.check(fair).or(() -> DuplicateRows.check(pilot)).ifPresent(found::add);
        }
        return new Dataset(
                table,
                fromPrior.rows.size() < 2 ? fair : prior(),
                losses.rows(),
                losses.usable(),
                List.copyOf(found),
                selected.origin());
    }

    private Table prior() {
        Table drawn = raw(
                        fromPrior.rows.stream()
                                .sorted(Comparator.comparingInt(Row::number))
                                .toList(),
                        requireNonNull(census).losses.models())
                .table();
        return new Table(drawn.targets(), drawn.statistics(), drawn.columns());
    }

    @Override
    public Dataset whole() {
        FirstRows every = new FirstRows(Integer.MAX_VALUE);
        scan(List.of(every));
        Dataset data = excerpt(every.rows, List.of());
        return new Dataset(
                data.table().with(null),
                data.prior(),
                data.simulations(),
                data.usable(),
                data.warnings(),
                data.origin());
    }
}

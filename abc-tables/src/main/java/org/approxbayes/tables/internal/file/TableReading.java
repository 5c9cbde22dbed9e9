package org.approxbayes.tables.internal.file;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.tables.internal.scan.Room;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.RawColumns;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.jspecify.annotations.Nullable;

/** Makes a table in memory of the chosen rows and columns of its files. */
final class TableReading {
    private TableReading() {}

    /** Empty if the rows are more than there is {@code room} for. */
    static Optional<Dataset> read(Selected selected, Room room, Workers workers) {
        Columns main = selected.main;
        List<String> scenarios = selected.scenarios();
        selected.askFor(scenarios);
        ParameterJoin join = selected.apart() ? new ParameterJoin(main, selected.parameters, selected.used()) : null;
        long most = selected.both().allMatch(columns -> columns.files.lasting())
                ? room.rows(selected.width())
                : Long.MAX_VALUE;
        if (!main.read(selected.selection.modelColumn() == null, most, workers)) {
            return Optional.empty();
        }
        List<Warning> warnings = new ArrayList<>();
        List<String> statistics = selected.statistics(warnings);
        int[] sources = new int[0];
        if (join != null && selected.joins()) {
            if (!selected.parameters.read(true, most, workers)) {
                return Optional.empty();
            }
            sources = join.align();
        }
        Conditions conditions = new Conditions();
        int[] rows = selected.narrow(conditions);
        conditions.require(selected.selection.refinement());
        scenarios.forEach(name -> Selected.pooling(name, selected.present(name)).ifPresent(warnings::add));
        RawColumns raw = selected.raw(selected.targets(), statistics);
        selected.both().forEach(columns -> raw.warnings(columns.files.warnings));
        raw.warnings(warnings);
        if (main.files.oneTable) {
            raw.numbers(Arrays.stream(main.numbers(StoredSchema.ROW))
                    .mapToInt(x -> (int) x)
                    .toArray());
        } else if (rows != null) {
            raw.numbers(Arrays.stream(rows).map(row -> row + 1).toArray());
        }
        if (selected.selection.modelColumn() != null) {
            Selected.Models models = selected.modelColumn.isEmpty() ? byFile(main, rows, sources) : selected.models();
            raw.labels(models.names(), models.labels());
        }
        selected.explain(raw, main.files.spans.stream().allMatch(span -> span.provenance() != null));
        selected.both().forEach(Columns::release);
        return Optional.of(raw.toDataset(selected.origin()));
    }

    /** {@code rows} are those that were kept, of which {@code sources} gives the row of the files, or -1, if a join has moved them. */
    private static Selected.Models byFile(Columns main, int @Nullable [] rows, int[] sources) {
        List<Shards.Span> spans = main.files.spans;
        int[] files = IntStream.range(0, spans.size())
                .flatMap(f -> IntStream.generate(() -> f).limit(spans.get(f).rows()))
                .toArray();
        return Selected.models(
                ModelNames.of(spans),
                IntStream.range(0, main.rows())
                        .map(i -> rows == null ? i : rows[i])
                        .map(row -> sources.length == 0 ? row : sources[row])
                        .map(row -> row < 0 ? -1 : files[row])
                        .toArray());
    }
}

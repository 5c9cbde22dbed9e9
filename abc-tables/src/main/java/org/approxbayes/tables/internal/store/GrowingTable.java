package org.approxbayes.tables.internal.store;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.core.stage.TableStore;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.tables.internal.table.Dataset;
import org.approxbayes.tables.internal.table.Origin;
import org.approxbayes.tables.internal.table.RawColumns;
import org.approxbayes.tables.internal.table.StoredSchema;
import org.approxbayes.tables.internal.table.Target;
import org.jspecify.annotations.Nullable;

/** A table between its first row and its last: what a simulation fills and a store saves. */
public final class GrowingTable implements TableStore.Contents {

    private final StoredSchema schema;
    private final RowNumbers numbers;
    private final @Nullable Path file;
    private final RowBuffer buffer;
    private final BitSet taken = new BitSet();
    private final List<Origin.Round> rounds = new ArrayList<>();
    private int rows;
    private double @Nullable [] weights;
    private int priorRows = -1;

    public GrowingTable(StoredSchema schema, RowNumbers numbers, @Nullable Path file) {
        this.schema = schema;
        this.numbers = numbers;
        this.file = file;
        this.buffer = new RowBuffer(schema.columns().size(), numbers.count());
    }

    public StoredSchema schema() {
        return schema.withPriorRows(priorRows);
    }

    public RowNumbers numbers() {
        return numbers;
    }

    public RowBuffer buffer() {
        return buffer;
    }

    /** How many rows the sampler has asked for so far. The buffer may hold more, from an earlier run. */
    public int rows() {
        return rows;
    }

    public void extend(int count) {
        rows += count;
    }

    /** Sets the weight of every row so far, of which the first {@code fromPrior} were drawn from the prior. */
    public void weigh(double[] importance, int fromPrior) {
        weights = importance;
        priorRows = fromPrior;
    }

    /** Records the rows since the last round as one more, once they are weighed. See {@link Origin.Round#aim}. */
    public void endRound(Map<String, List<Double>> aim) {
        int start = rounds.stream().mapToInt(Origin.Round::simulations).sum();
        double[] usable = Vectors.gather(weights(), Vectors.where(rows, buffer::hasData));
        rounds.add(new Origin.Round(
                rows - start,
                (int) IntStream.range(start, rows).filter(buffer::hasData).count(),
                priorRows == rows,
                Vectors.sum(usable) > 0 ? Vectors.effectiveSize(usable) : 0,
                aim));
    }

    @Override
    public Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    @Override
    public String provenance() {
        return schema.provenance().toString();
    }

    @Override
    public List<String> columns() {
        return schema.columns();
    }

    @Override
    public double[] weights() {
        return weights == null ? new double[0] : weights;
    }

    @Override
    public void restore(TableStore.Row row) {
        int position = numbers.positionOf(row.number());
        if (position < 0 || numbers.at(position) != row.number() || row.values().length != buffer.columns.length) {
            throw new InputException("the stored row " + row.number() + ", with " + row.values().length
                    + " values, is no row of this table. Restore only rows that were saved under the same provenance.");
        }
        if (position >= buffer.capacity()) {
            buffer.grow(position + 1 + position / 2);
        }
        buffer.put(position, row.values(), row.discards(), row.failure());
        taken.set(position);
    }

    @Override
    public synchronized List<TableStore.Row> takeNewRows() {
        int[] positions = buffer.recordedExcept(taken);
        Arrays.stream(positions).forEach(taken::set);
        return Arrays.stream(positions)
                .mapToObj(i -> new TableStore.Row(
                        numbers.at(i), Vectors.row(buffer.columns, i), buffer.discards[i], buffer.failure(i)))
                .toList();
    }

    /** Whether a stored row is one of a table that goes on beyond this one. */
    boolean covers(int number) {
        int position = numbers.positionOf(number);
        return position >= 0 && position < numbers.count();
    }

    /** The names of the quantities that were drawn, which are the first columns. */
    List<String> parameters() {
        return schema.quantityNames().subList(0, Collections.frequency(schema.roles(), Target.Role.PARAMETER));
    }

    /** A row's parameters, as "a=1.0,b=2.0". */
    public String describe(int position) {
        List<String> names = parameters();
        return IntStream.range(0, names.size())
                .mapToObj(j -> names.get(j) + "=" + buffer.columns[j][position])
                .collect(Collectors.joining(","));
    }

    public Origin.Simulated origin() {
        Map<Integer, String> failures = new TreeMap<>(buffer.failures).headMap(rows);
        return new Origin.Simulated(
                schema.provenance(),
                Arrays.stream(buffer.discards, 0, rows).asLongStream().sum(),
                failures.size(),
                failures.entrySet().stream()
                        .limit(Origin.Simulated.FAILURES_SHOWN)
                        .map(failure -> new Origin.Failure(
                                numbers.at(failure.getKey()), describe(failure.getKey()), failure.getValue()))
                        .toList(),
                List.copyOf(rounds));
    }

    /** The rows so far, with the given columns. */
    public Dataset dataset(List<String> targets, List<String> statistics, List<Warning> warnings) {
        double[][] columns = Stream.concat(targets.stream(), statistics.stream())
                .map(name -> buffer.columns[columns().indexOf(name)])
                .map(column -> column.length == rows ? column : Arrays.copyOf(column, rows))
                .toArray(double[][]::new);
        RawColumns raw = new RawColumns(targets, statistics, columns);
        raw.schema(schema());
        raw.lost(i -> !buffer.failure(i).isEmpty(), i -> !buffer.hasData(i));
        raw.warnings(warnings);
        if (numbers.shards() > 1) {
            raw.numbers(IntStream.range(0, rows).map(numbers::at).toArray());
        }
        if (weights != null) {
            raw.weights(weights);
        }
        return raw.toDataset(origin());
    }
}

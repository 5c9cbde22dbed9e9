package org.approxbayes.tables.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.core.posterior.Warning;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;

/**
 * A table with what is known of where it came from.
 *
 * @param prior the rows that describe the prior; the table itself unless a sequential sampler made it
 * @param simulations the rows there were before any were left out
 * @param usable for each model, or for the only one, the share of its simulations that neither failed nor lack a value;
 *     a deliberate discard is not counted
 * @param distances whether the only statistic is a distance to the observation, which then lies at 0, on the edge of all rows
 * @param partial whether the table was too large for memory, so that these are only some of its rows
 */
public record Dataset(
        Table table,
        Table prior,
        long simulations,
        double[] usable,
        List<Warning> warnings,
        Origin origin,
        boolean distances,
        boolean partial) {
    public Dataset(Table table, Table prior, long simulations, double[] usable, List<Warning> warnings, Origin origin) {
        this(table, prior, simulations, usable, warnings, origin, false, table.excerpt() != null);
    }

    /** Standing for other simulations. */
    public Dataset with(long otherSimulations, double[] otherUsable) {
        return new Dataset(table, prior, otherSimulations, otherUsable, warnings, origin, distances, partial);
    }

    public Dataset asDistances() {
        double[] column = table.columns()[0];
        int least = Vectors.argmax(Vectors.shifted(column, 0, -1));
        if (column[least] < 0) {
            throw new InputException("the distance " + table.statistics().get(0) + " is " + Numbers.show(column[least])
                    + " in row " + table.number(least)
                    + ", but must be 0 for a perfect match and greater otherwise. For a signed difference, use --observed "
                    + table.statistics().get(0) + "=0.");
        }
        return new Dataset(table, prior, simulations, usable, warnings, origin, true, partial);
    }

    /** Without the rows that an excerpt has beside its uniform sample. */
    public Dataset fair() {
        return table.excerpt() == null ? this : with(table.fair(), prior);
    }

    public Dataset from(Origin other) {
        return new Dataset(table, prior, simulations, usable, warnings, other, distances, partial);
    }

    /** With other rows or columns, which stand for the same simulations. */
    public Dataset with(Table otherTable, Table otherPrior) {
        return new Dataset(otherTable, otherPrior, simulations, usable, warnings, origin, distances, partial);
    }

    public Dataset with(List<Warning> more) {
        return new Dataset(
                table,
                prior,
                simulations,
                usable,
                Stream.concat(warnings.stream(), more.stream()).toList(),
                origin,
                distances,
                partial);
    }

    /** Whether every simulation is in the table, so that nothing but the weights stands between its rows and the prior. */
    public boolean complete() {
        return simulations == table.wholeRows()
                && !(origin instanceof Origin.Simulated simulated && simulated.discarded() > 0);
    }

    public static Dataset of(Table table) {
        return new Dataset(
                table,
                table,
                table.rows(),
                Vectors.filled(Math.max(1, table.models().size()), 1),
                List.of(),
                Origin.MEMORY);
    }

    /** The statistics of several models' tables as one, with each row's label. The labels must be sorted. */
    public static Dataset stacked(List<String> labels, List<Dataset> parts) {
        List<String> statistics = parts.get(0).table().statistics();
        double[][] columns = IntStream.range(0, statistics.size())
                .mapToObj(j -> parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.table().columns()[j]))
                        .toArray())
                .toArray(double[][]::new);
        int[] codes = IntStream.range(0, parts.size())
                .flatMap(m ->
                        IntStream.generate(() -> m).limit(parts.get(m).table().rows()))
                .toArray();
        Table table = new Table(List.of(), statistics, columns, null, null, labels, codes);
        Map<String, Origin> origins = new LinkedHashMap<>();
        List<Warning> warnings = new ArrayList<>();
        for (int m = 0; m < parts.size(); m++) {
            origins.put(labels.get(m), parts.get(m).origin());
            for (Warning warning : parts.get(m).warnings()) {
                warnings.add(new Warning(warning.code(), labels.get(m) + ": " + warning.message()));
            }
        }
        return new Dataset(
                table,
                table,
                parts.stream().mapToLong(Dataset::simulations).sum(),
                parts.stream().mapToDouble(part -> part.usable()[0]).toArray(),
                warnings,
                new Origin.Stacked(origins));
    }
}

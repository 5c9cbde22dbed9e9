package org.approxbayes.core.internal.table;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.stream.Stream;
import org.approxbayes.core.posterior.Warning;

/**
 * A table with what is known of where it came from.
 *
 * @param prior the rows that describe the prior; the table itself unless a sampler aimed it
 * @param simulations the rows there were before any were left out
 * @param provenance fields for summary.json
 */
public record Dataset(Table table, Table prior, long simulations, List<Warning> warnings, JsonObject provenance) {
    public Dataset with(List<Warning> more) {
        return new Dataset(
                table,
                prior,
                simulations,
                Stream.concat(warnings.stream(), more.stream()).toList(),
                provenance);
    }

    public static Dataset of(Table table) {
        return new Dataset(table, table, table.rows(), List.of(), new JsonObject());
    }
}

package org.approxbayes.tables.internal.table;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Support;
import org.approxbayes.support.internal.io.Json;

/**
 * What a table that we wrote says about itself, in the Arrow schema's metadata.
 *
 * @param provenance everything that determines the rows
 * @param priorRows how many of the first rows come from the prior; -1 if all do and there are no weights
 */
public record StoredSchema(
        List<Quantity> quantities,
        List<Target.Role> roles,
        List<String> statistics,
        Provenance provenance,
        int priorRows) {
    public static final int FORMAT = 1;
    public static final String RESERVED = "abc_";
    public static final String ROW = "abc_row";
    public static final String WEIGHT = "abc_weight";
    public static final String DISCARDS = "abc_discards";
    public static final String FAILURE = "abc_failure";
    private static final String KEY = "abc";

    public List<String> quantityNames() {
        return quantities.stream().map(Quantity::name).toList();
    }

    /** The quantities, then the statistics. */
    public List<String> columns() {
        return Stream.concat(quantityNames().stream(), statistics.stream()).toList();
    }

    public StoredSchema withPriorRows(int rows) {
        return new StoredSchema(quantities, roles, statistics, provenance, rows);
    }

    public Map<String, String> metadata() {
        List<JsonObject> described = IntStream.range(0, quantities.size())
                .mapToObj(j -> {
                    Support support = quantities.get(j).support();
                    return Json.object(
                            "name",
                            quantities.get(j).name(),
                            "role",
                            roles.get(j).name().toLowerCase(Locale.ROOT),
                            "lower",
                            support.lower(),
                            "upper",
                            support.upper(),
                            "discrete",
                            support.discrete());
                })
                .toList();
        return Map.of(
                KEY,
                Json.object(
                                "format",
                                FORMAT,
                                "provenance",
                                provenance.json(),
                                "quantities",
                                described,
                                "statistics",
                                statistics,
                                "prior_rows",
                                priorRows)
                        .toString());
    }

    /** Empty for an Arrow file that another program wrote. */
    public static Optional<StoredSchema> of(Path file, Map<String, String> metadata) {
        String text = metadata.get(KEY);
        if (text == null) {
            return Optional.empty();
        }
        try {
            JsonObject json = JsonParser.parseString(text).getAsJsonObject();
            if (json.get("format").getAsInt() > FORMAT) {
                throw new InputException(file + ": this table has format " + json.get("format")
                        + ", but this abc reads up to " + FORMAT + ". Install a newer abc.");
            }
            List<Quantity> quantities = new ArrayList<>();
            List<Target.Role> roles = new ArrayList<>();
            for (JsonElement element : json.getAsJsonArray("quantities")) {
                JsonObject q = element.getAsJsonObject();
                quantities.add(new Quantity(
                        q.get("name").getAsString(),
                        new Support(
                                bound(q.get("lower"), Double.NEGATIVE_INFINITY),
                                bound(q.get("upper"), Double.POSITIVE_INFINITY),
                                q.get("discrete").getAsBoolean())));
                roles.add(Target.Role.valueOf(q.get("role").getAsString().toUpperCase(Locale.ROOT)));
            }
            List<String> statistics = json.getAsJsonArray("statistics").asList().stream()
                    .map(JsonElement::getAsString)
                    .toList();
            return Optional.of(new StoredSchema(
                    quantities,
                    roles,
                    statistics,
                    new Provenance(requireNonNull(json.getAsJsonObject("provenance"))),
                    json.get("prior_rows").getAsInt()));
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new InputException(
                    file + ": the table's description is damaged. Copy the file again from its source.", e);
        }
    }

    private static double bound(JsonElement element, double unbounded) {
        return element.isJsonNull() ? unbounded : element.getAsDouble();
    }
}

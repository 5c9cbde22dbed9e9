package org.approxbayes.tables.internal.table;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.approxbayes.support.internal.Names;
import org.jspecify.annotations.Nullable;

/**
 * Everything that determines a table's rows: two tables with the same provenance agree row for row. It keeps the form in
 * which it is stored, so that fields from a later abc survive and still count in a comparison.
 */
public final class Provenance {
    /** Of a table that abc did not simulate. */
    public static final Provenance NONE = new Provenance(new JsonObject());

    private final JsonObject stored;

    public Provenance(JsonObject stored) {
        this.stored = stored.deepCopy();
    }

    public String model() {
        return stored.get("model").getAsString();
    }

    /** The observation that a sequential sampler simulated around; empty for any other table. */
    public Map<String, Double> observation() {
        Map<String, Double> values = new LinkedHashMap<>();
        Optional.ofNullable(stored.getAsJsonObject("sampler"))
                .map(sampler -> sampler.getAsJsonObject("observed"))
                .ifPresent(
                        observed -> observed.asMap().forEach((name, value) -> values.put(name, value.getAsDouble())));
        return values;
    }

    /** The first way in which another provenance differs, ignoring the given keys, as "seed: 1 there, 2 here". */
    public Optional<String> difference(Provenance other, String... ignored) {
        return difference("", stored, other.stored, Set.of(ignored));
    }

    private static Optional<String> difference(
            String path, @Nullable JsonElement there, @Nullable JsonElement here, Set<String> ignored) {
        if (there instanceof JsonObject a && here instanceof JsonObject b) {
            return Stream.concat(a.keySet().stream(), b.keySet().stream())
                    .filter(key -> !ignored.contains(key))
                    .flatMap(key ->
                            difference(path.isEmpty() ? key : path + "." + key, a.get(key), b.get(key), Set.of())
                                    .stream())
                    .findFirst();
        }
        String stored = Objects.toString(there, "none");
        String wanted = Objects.toString(here, "none");
        return stored.equals(wanted)
                ? Optional.empty()
                : Optional.of(path + ": " + Names.brief(stored) + " there, " + Names.brief(wanted) + " here");
    }

    public JsonObject json() {
        return stored.deepCopy();
    }

    @Override
    public String toString() {
        return stored.toString();
    }
}

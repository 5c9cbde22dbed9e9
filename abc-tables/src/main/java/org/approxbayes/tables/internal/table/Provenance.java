package org.approxbayes.tables.internal.table;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.Arrays;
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

    /** The key for a hash of the values that a model given as an object was built with. */
    public static final String FIELDS = "fields";

    /** The key for a hash of all that such an object holds, which may also change without changing the model. */
    public static final String STATE = "state";

    /** The key for the hashes of files that are named inside a program's arguments. */
    public static final String FILES = "files";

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

    /** The same for one shard of the table. */
    public Provenance ofShard(int shard, int shards) {
        JsonObject own = json();
        own.addProperty("shard", shard + "/" + shards);
        return new Provenance(own);
    }

    public static Provenance parse(String json) {
        return new Provenance(JsonParser.parseString(json).getAsJsonObject());
    }

    public Provenance without(String... keys) {
        JsonObject rest = json();
        Arrays.stream(keys).forEach(rest::remove);
        return new Provenance(rest);
    }

    /**
     * Whether this, a stored table's, may be the {@code wanted} one although it is not the same: it is from before fields and
     * files were recorded, or its model's state differs. Only simulating some rows again can tell.
     */
    public boolean mayBe(Provenance wanted) {
        return difference(
                        wanted,
                        Stream.of(FIELDS, FILES, STATE)
                                .filter(key -> key.equals(STATE) || !stored.has(key))
                                .toArray(String[]::new))
                .isEmpty();
    }
}

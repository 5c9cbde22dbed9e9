package org.approxbayes.support.internal.io;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON as we write it: indented, safe inside HTML, and with null for a number that is not finite. */
public final class Json {
    private Json() {}

    /** An object from alternating names and values; null values are left out. */
    public static JsonObject object(@Nullable Object... pairs) {
        JsonObject object = new JsonObject();
        for (int i = 0; i < pairs.length; i += 2) {
            Object value = pairs[i + 1];
            if (value != null) {
                object.add(String.valueOf(pairs[i]), of(value));
            }
        }
        return object;
    }

    public static JsonElement of(Object value) {
        if (value instanceof JsonElement element) {
            return element;
        }
        if (value instanceof Number number) {
            return Double.isFinite(number.doubleValue()) ? new JsonPrimitive(number) : JsonNull.INSTANCE;
        }
        if (value instanceof Boolean flag) {
            return new JsonPrimitive(flag);
        }
        if (value instanceof double[] numbers) {
            return of(Arrays.stream(numbers).boxed().toList());
        }
        if (value instanceof Map<?, ?> map) {
            JsonObject object = new JsonObject();
            map.forEach((key, element) -> object.add(key.toString(), of(element)));
            return object;
        }
        if (value instanceof Collection<?> items) {
            JsonArray array = new JsonArray();
            items.forEach(item -> array.add(of(item)));
            return array;
        }
        return new JsonPrimitive(value.toString());
    }

    public static String pretty(JsonElement element) {
        return new GsonBuilder().setPrettyPrinting().serializeNulls().create().toJson(element) + "\n";
    }
}

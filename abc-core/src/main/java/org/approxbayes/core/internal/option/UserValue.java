package org.approxbayes.core.internal.option;

import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Setting;

/**
 * A value as the user gave it, and where, so that a fault found later can point there.
 *
 * @param value text, a number or a boolean; or a list, or a map by key, of further user values
 * @param where a flag, or a file and line; empty for a value from Java
 */
public record UserValue(Object value, String where) implements Serializable {
    /** A value from Java, with any lists and maps inside it. */
    public static UserValue of(Object given, String where) {
        if (given instanceof Map<?, ?> map) {
            Map<String, UserValue> table = new LinkedHashMap<>();
            map.forEach((key, value) -> table.put(key.toString(), of(value, where)));
            return new UserValue(table, where);
        }
        if (given instanceof Collection<?> items) {
            return new UserValue(items.stream().map(item -> of(item, where)).toList(), where);
        }
        return new UserValue(given instanceof Number || given instanceof Boolean ? given : given.toString(), where);
    }

    /** Runs an action, and places any fault that it finds. */
    public static <T> T at(String where, Supplier<T> action) {
        try {
            return action.get();
        } catch (InputException e) {
            throw where.isEmpty() ? e : e.at(where);
        }
    }

    public boolean isTable() {
        return value instanceof Map;
    }

    public boolean isList() {
        return value instanceof List;
    }

    /** In the order written; empty unless this is a table. */
    @SuppressWarnings("unchecked") // See the class's comment.
    public Map<String, UserValue> entries() {
        return isTable() ? Collections.unmodifiableMap((Map<String, UserValue>) value) : Map.of();
    }

    /** Any value but a list is a list of one. */
    @SuppressWarnings("unchecked") // See the class's comment.
    public List<UserValue> items() {
        return isList() ? (List<UserValue>) value : List.of(this);
    }

    /** Without the places: plain values, lists and maps. */
    public Object plain() {
        if (isTable()) {
            Map<String, Object> table = new LinkedHashMap<>();
            entries().forEach((key, entry) -> table.put(key, entry.plain()));
            return table;
        }
        return isList() ? items().stream().map(UserValue::plain).toList() : value;
    }

    /** This value, which must be neither a list nor a table. */
    public UserValue single(String name) {
        if (isTable() || isList()) {
            throw error(name + " takes single values, not lists or tables of them.");
        }
        return this;
    }

    public String text() {
        return value.toString();
    }

    public <T> T use(Function<String, T> reader) {
        return at(where, () -> reader.apply(text()));
    }

    public <T> T read(Setting<T> setting) {
        return at(where, () -> setting.read(plain()));
    }

    public double number(String name) {
        return read(Setting.real(name, "", 0));
    }

    public InputException error(String message) {
        return where.isEmpty() ? new InputException(message) : new InputException(message).at(where);
    }
}

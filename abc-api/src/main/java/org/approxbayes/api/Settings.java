package org.approxbayes.api;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The settings that a user gave. */
public final class Settings {
    /** Nothing set: every setting has its default. */
    public static final Settings DEFAULTS = new Settings(Map.of());

    /** With {@code readBy}, the value is already what that setting gives. */
    private record Entry(
            Object value, String where, @Nullable Setting<?> readBy) {}

    private final Map<String, Entry> given;

    private Settings(Map<String, Entry> given) {
        this.given = Map.copyOf(given);
    }

    /** Settings from their text, by name. */
    public static Settings of(Map<String, String> given) {
        Map<String, Entry> entries = new HashMap<>();
        given.forEach((name, text) -> entries.put(name, new Entry(text, "", null)));
        return new Settings(entries);
    }

    /**
     * These settings with one more value.
     *
     * @since API level 2
     */
    public <T> Settings with(Setting<T> setting, T value) {
        return with(setting.name(), new Entry(value, "", setting));
    }

    /**
     * These settings with one more value as the user gave it, for {@link Setting#read}.
     *
     * @param where a flag, or a file and line, for error messages; may be empty
     * @since API level 2
     */
    public Settings with(String name, Object value, String where) {
        return with(name, new Entry(value, where, null));
    }

    private Settings with(String name, Entry entry) {
        Map<String, Entry> entries = new HashMap<>(given);
        entries.put(name, entry);
        return new Settings(entries);
    }

    /** The user's value, or the default. */
    @SuppressWarnings("unchecked") // An entry that names the setting was put with a value of its type.
    public <T> T get(Setting<T> setting) {
        Entry entry = given.get(setting.name());
        if (entry == null) {
            return setting.defaultValue();
        }
        try {
            return setting.equals(entry.readBy()) ? (T) entry.value() : setting.read(entry.value());
        } catch (InputException e) {
            throw entry.where().isEmpty() ? e : e.at(entry.where());
        }
    }

    /**
     * Whether there is a value for this setting.
     *
     * @since API level 2
     */
    public boolean has(Setting<?> setting) {
        return given.containsKey(setting.name());
    }

    /**
     * An error that says where the user gave this setting.
     *
     * @since API level 2
     */
    public InputException error(Setting<?> setting, String message) {
        Entry entry = given.get(setting.name());
        return new InputException(message)
                .at(entry == null || entry.where().isEmpty() ? "option " + setting.name() : entry.where());
    }
}

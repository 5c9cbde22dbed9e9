package org.approxbayes.api;

import java.util.Map;

/** The settings that a user gave. */
public final class Settings {
    /** Nothing set: every setting has its default. */
    public static final Settings DEFAULTS = new Settings(Map.of());

    private final Map<String, String> given;

    private Settings(Map<String, String> given) {
        this.given = Map.copyOf(given);
    }

    /** Settings from their text, by name. */
    public static Settings of(Map<String, String> given) {
        return new Settings(given);
    }

    /** The user's value, or the default. */
    public <T> T get(Setting<T> setting) {
        String text = given.get(setting.name());
        return text == null ? setting.defaultValue() : setting.parse(text);
    }
}

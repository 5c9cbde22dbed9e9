package org.approxbayes.api;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A value that users may set, with its help, default and check in one place.
 *
 * @param <T> the type of the value
 */
public final class Setting<T> {
    private final String name;
    private final String label;
    private final String help;
    private final T defaultValue;
    private final Function<Object, T> reader;

    private Setting(String name, String label, String help, T defaultValue, Function<Object, T> reader) {
        this.name = name;
        this.label = label;
        this.help = help;
        this.defaultValue = defaultValue;
        this.reader = reader;
    }

    /**
     * A setting of any type. A model's table records the value's {@code toString}, which must then tell values apart.
     *
     * @param label what stands for the value in a flag's help, such as {@code COUNT}; empty for a flag that takes none
     * @param reader see {@link #read}
     * @since API level 2
     */
    public static <T> Setting<T> of(
            String name, String label, String help, T defaultValue, Function<Object, T> reader) {
        return new Setting<>(name, label, help, defaultValue, reader);
    }

    private static <T> Setting<T> expecting(
            String expected,
            String name,
            String label,
            String help,
            T defaultValue,
            Function<Object, Optional<T>> reader) {
        return of(
                name,
                label,
                help,
                defaultValue,
                value -> reader.apply(value)
                        .orElseThrow(
                                () -> new InputException(name + " must be " + expected + ", not \"" + value + "\".")));
    }

    /** A whole number from {@code min} to {@code max}. */
    public static Setting<Integer> integer(String name, String help, int defaultValue, int min, int max) {
        return expecting(
                "a whole number from " + min + " to " + max,
                name,
                "N",
                help,
                defaultValue,
                value -> number(value)
                        .filter(new Support(min, max, true)::contains)
                        .map(Double::intValue));
    }

    /** Any finite number. */
    public static Setting<Double> real(String name, String help, double defaultValue) {
        return expecting("a number", name, "X", help, defaultValue, Setting::number);
    }

    /** A finite number above zero. */
    public static Setting<Double> positive(String name, String help, double defaultValue) {
        return expecting(
                "a number above 0",
                name,
                "X",
                help,
                defaultValue,
                value -> number(value).filter(x -> x > 0));
    }

    /** One of a few words; the first is the default. */
    public static Setting<String> choice(String name, String help, String... words) {
        List<String> allowed = List.of(words);
        return expecting(
                "one of " + String.join(", ", allowed),
                name,
                String.join("|", allowed),
                help,
                words[0],
                value -> allowed.stream()
                        .filter(value.toString().strip()::equalsIgnoreCase)
                        .findFirst());
    }

    /** Any text. */
    public static Setting<String> text(String name, String help, String defaultValue) {
        return of(name, "TEXT", help, defaultValue, value -> value.toString().strip());
    }

    /**
     * True or false. As a flag it takes no value, and {@code --no-NAME} turns it off.
     *
     * @since API level 2
     */
    public static Setting<Boolean> flag(String name, String help, boolean defaultValue) {
        Setting<String> words = choice(name, help, "true", "false");
        return of(
                name,
                "",
                help,
                defaultValue,
                value -> value instanceof Boolean on ? on : words.read(value).equals("true"));
    }

    /** The name that users type. */
    public String name() {
        return name;
    }

    /**
     * What stands for the value in a flag's help; empty if the flag takes none.
     *
     * @since API level 2
     */
    public String label() {
        return label;
    }

    /** What the setting means, with its unit. */
    public String help() {
        return help;
    }

    /** The value when the user gives none. */
    public T defaultValue() {
        return defaultValue;
    }

    /**
     * The value that {@code text} stands for.
     *
     * @throws InputException if it is not allowed
     */
    public T parse(String text) {
        return read(text);
    }

    /**
     * The value that the user means.
     *
     * @param given text from a flag; or, from a run file or from Java, also a number, a boolean, a list or a map
     * @throws InputException if it is not allowed
     * @since API level 2
     */
    public T read(Object given) {
        return reader.apply(given);
    }

    /** A float goes by its digits, so that 0.1f means 0.1. Adding 0 turns -0 into 0, as the digits do. */
    private static Optional<Double> number(Object value) {
        try {
            double number = value instanceof Double || value instanceof Integer || value instanceof Long
                    ? ((Number) value).doubleValue() + 0.0
                    : new BigDecimal(value.toString().strip().replace("_", "")).doubleValue();
            return Optional.of(number).filter(Double::isFinite);
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }
}

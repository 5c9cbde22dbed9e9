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
    private final String help;
    private final T defaultValue;
    private final String expected;
    private final Function<String, Optional<T>> parser;

    private Setting(String name, String help, T defaultValue, String expected, Function<String, Optional<T>> parser) {
        this.name = name;
        this.help = help;
        this.defaultValue = defaultValue;
        this.expected = expected;
        this.parser = parser;
    }

    /** A whole number from {@code min} to {@code max}. */
    public static Setting<Integer> integer(String name, String help, int defaultValue, int min, int max) {
        return new Setting<>(
                name,
                help,
                defaultValue,
                "a whole number from " + min + " to " + max,
                text -> number(text)
                        .filter(new Support(min, max, true)::contains)
                        .map(Double::intValue));
    }

    /** Any finite number. */
    public static Setting<Double> real(String name, String help, double defaultValue) {
        return new Setting<>(name, help, defaultValue, "a number", Setting::number);
    }

    /** A finite number above zero. */
    public static Setting<Double> positive(String name, String help, double defaultValue) {
        return new Setting<>(
                name,
                help,
                defaultValue,
                "a number above 0",
                text -> number(text).filter(x -> x > 0));
    }

    /** One of a few words; the first is the default. */
    public static Setting<String> choice(String name, String help, String... words) {
        List<String> allowed = List.of(words);
        return new Setting<>(
                name,
                help,
                words[0],
                "one of " + String.join(", ", allowed),
                text -> allowed.stream().filter(text::equalsIgnoreCase).findFirst());
    }

    /** Any text. */
    public static Setting<String> text(String name, String help, String defaultValue) {
        return new Setting<>(name, help, defaultValue, "text", Optional::of);
    }

    /** The name that users type. */
    public String name() {
        return name;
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
        return parser.apply(text.strip())
                .orElseThrow(() -> new InputException(name + " must be " + expected + ", not \"" + text + "\"."));
    }

    private static Optional<Double> number(String text) {
        try {
            return Optional.of(new BigDecimal(text.replace("_", "")).doubleValue())
                    .filter(Double::isFinite);
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }
}

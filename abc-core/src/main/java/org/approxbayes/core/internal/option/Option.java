package org.approxbayes.core.internal.option;

import java.util.List;
import java.util.Optional;
import org.approxbayes.api.Extension;
import org.jspecify.annotations.Nullable;

/**
 * One option of a run. Its key, its flag, its help, its check and its line in replay.toml all come from here.
 *
 * @param <T> the type of the value
 */
public final class Option<T> {
    /** When replay.toml has a line for an option. */
    public enum Recorded {
        /** It changes no result. */
        NEVER,
        IF_CHANGED,
        /** So that the file holds even if a later release has another default. */
        ALWAYS,
        WITH_SIMULATIONS,
        WITH_MODEL_CHOICE
    }

    /** How an option stands on the command line. Its help goes on to list the installed {@code choices}, if it names one. */
    public record Flag(
            List<String> names,
            String label,
            String help,
            @Nullable Class<? extends Extension> choices) {}

    private final String key;
    private final OptionType<T> type;
    private final @Nullable T standard;
    private final Recorded recorded;
    private final @Nullable Flag flag;

    Option(String key, OptionType<T> type, @Nullable T standard, Recorded recorded) {
        this(key, type, standard, recorded, null);
    }

    private Option(String key, OptionType<T> type, @Nullable T standard, Recorded recorded, @Nullable Flag flag) {
        this.key = key;
        this.type = type;
        this.standard = standard;
        this.recorded = recorded;
        this.flag = flag;
    }

    /** With a flag that is spelled like the key. */
    Option<T> withFlag(String label, String help) {
        return withFlag(List.of("--" + key.replace('_', '-')), label, help);
    }

    /** With a flag that names an extension. */
    Option<T> withFlag(Class<? extends Extension> point, String help) {
        Flag plain = withFlag("NAME", help).flag().orElseThrow();
        return new Option<>(key, type, standard, recorded, new Flag(plain.names(), plain.label(), plain.help(), point));
    }

    /** In the help, {@code %s} is the default. */
    Option<T> withFlag(List<String> names, String label, String help) {
        String shown =
                standard == null ? "" : type.recorded(standard).toString().replaceFirst("\\.0$", "");
        return new Option<>(key, type, standard, recorded, new Flag(names, label, help.replace("%s", shown), null));
    }

    public String key() {
        return key;
    }

    public Optional<Flag> flag() {
        return Optional.ofNullable(flag);
    }

    public Recorded recorded() {
        return recorded;
    }

    OptionType<T> type() {
        return type;
    }

    Optional<T> standard() {
        return Optional.ofNullable(standard);
    }
}

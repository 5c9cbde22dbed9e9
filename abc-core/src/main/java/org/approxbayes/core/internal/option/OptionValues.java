package org.approxbayes.core.internal.option;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The options that the user has set, each with its typed value and its place. It is immutable. */
public final class OptionValues implements Serializable {
    public static final OptionValues NONE = new OptionValues(Map.of());

    private static final long serialVersionUID = 1L;

    private record Entry(Object value, String where) implements Serializable {}

    private final Map<String, Entry> entries;

    private OptionValues(Map<String, Entry> entries) {
        this.entries = Map.copyOf(entries);
    }

    public boolean has(Option<?> option) {
        return entries.containsKey(option.key());
    }

    /** The user's value, or else the default if there is one. */
    @SuppressWarnings("unchecked") // Keys are distinct, and a value is put only through its own option.
    public <T> Optional<T> find(Option<T> option) {
        Entry entry = entries.get(option.key());
        return entry == null ? option.standard() : Optional.of((T) entry.value());
    }

    /** Of an option that has a default. */
    public <T> T get(Option<T> option) {
        return find(option).orElseThrow();
    }

    public String where(Option<?> option) {
        Entry entry = entries.get(option.key());
        return entry == null ? "" : entry.where();
    }

    /** Applies a reader to a value, and places any fault that it finds. */
    public <T, R> R use(Option<T> option, Function<T, R> reader) {
        return UserValue.at(where(option), () -> reader.apply(get(option)));
    }

    /** With a value from Java. */
    public <T> OptionValues with(Option<T> option, T value) {
        return put(option, option.type().checked(option.key(), value), "");
    }

    /** With a value as its flag takes it. */
    public <T> OptionValues withText(Option<T> option, String text, String where) {
        return put(option, option.type().read(option.key(), new UserValue(text, where)), where);
    }

    /** With those of the options that a section of a run file sets. */
    public OptionValues with(List<Option<?>> options, Section section) {
        OptionValues values = this;
        for (Option<?> option : options) {
            values = values.withKey(option, section);
        }
        return values;
    }

    private <T> OptionValues withKey(Option<T> option, Section section) {
        return section.get(option.key())
                .map(given -> put(option, option.type().fromFile(option.key(), given, section), given.where()))
                .orElse(this);
    }

    public OptionValues without(Option<?> option) {
        Map<String, Entry> rest = new HashMap<>(entries);
        rest.remove(option.key());
        return new OptionValues(rest);
    }

    /** With the value as it is, in place of any earlier one. */
    public <T> OptionValues replacing(Option<T> option, T value) {
        return without(option).with(option, value);
    }

    private <T> OptionValues put(Option<T> option, T value, String where) {
        Map<String, Entry> more = new HashMap<>(entries);
        more.put(
                option.key(),
                new Entry(requireNonNull(has(option) ? option.type().merge(get(option), value) : value), where));
        return new OptionValues(more);
    }

    /** Whether the value is another than the default. */
    public boolean changes(Option<?> option) {
        return !find(option).equals(option.standard());
    }

    /** As a run file would have it. */
    public <T> Optional<Object> recorded(Option<T> option) {
        return find(option).map(option.type()::recorded);
    }
}

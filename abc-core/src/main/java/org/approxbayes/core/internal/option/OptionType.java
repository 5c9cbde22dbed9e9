package org.approxbayes.core.internal.option;

import static java.util.Objects.requireNonNull;

/**
 * How one kind of value is read, checked and recorded.
 *
 * @param <T> the type of the value
 */
interface OptionType<T> {
    /** From a flag's text, or from a single value of a run file. */
    T read(String key, UserValue given);

    default T fromFile(String key, UserValue given, Section section) {
        return read(key, given.single(key));
    }

    /** A value from Java. */
    default T checked(String key, T value) {
        return value;
    }

    /** What holds if a value is given when there already is one. */
    default T merge(T earlier, T later) {
        return later;
    }

    /** As a run file would have it: a single value, a list or a map. */
    default Object recorded(T value) {
        return requireNonNull(value);
    }
}

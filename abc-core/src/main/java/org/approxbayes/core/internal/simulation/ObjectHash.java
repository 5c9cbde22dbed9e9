package org.approxbayes.core.internal.simulation;

import java.io.File;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.approxbayes.support.internal.io.Hashes;
import org.jspecify.annotations.Nullable;

/** A hash of the values that an object holds, however deep, so that two models of one class are not taken for the same. */
final class ObjectHash {
    /** This bounds the time for a model that can reach much of its program. */
    private static final int MOST_OBJECTS = 100_000;

    private final boolean fixedOnly;
    private final MessageDigest digest = Hashes.digest();
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Deque<Object> waiting = new ArrayDeque<>();
    private boolean any;

    private ObjectHash(boolean fixedOnly) {
        this.fixedOnly = fixedOnly;
    }

    /**
     * Static and transient fields do not count, nor do the JDK's objects other than values and collections.
     *
     * @param fixedOnly whether to take only what cannot change: values in final fields, and those that a lambda has captured
     * @return empty if there are no such values
     */
    static Optional<String> of(Object root, boolean fixedOnly) {
        ObjectHash hash = new ObjectHash(fixedOnly);
        hash.meet(root);
        while (!hash.waiting.isEmpty()) {
            hash.open(hash.waiting.remove());
        }
        return hash.any ? Optional.of(Hashes.hex(hash.digest)) : Optional.empty();
    }

    private void add(Object value) {
        digest.update((value + "\n").getBytes(StandardCharsets.UTF_8));
        any = true;
    }

    private void meet(@Nullable Object value) {
        if (value instanceof String
                || value instanceof Boolean
                || value instanceof Character
                || value instanceof Enum<?>
                || value instanceof Path
                || value instanceof File
                || value instanceof TemporalAccessor
                || value instanceof TemporalAmount
                || (value instanceof Number && value instanceof Comparable<?>)) {
            add(value);
        } else if (value != null && seen.size() < MOST_OBJECTS && seen.add(value)) {
            waiting.add(value);
        }
    }

    private void open(Object value) {
        if (value.getClass().isArray() || value instanceof Collection<?> || value instanceof Map<?, ?>) {
            if (!fixedOnly) {
                items(value);
            }
            return;
        }
        if (value instanceof Optional<?> optional) {
            meet(optional.orElse(null));
        }
        for (Class<?> type = value.getClass();
                type != null && !type.getModule().isNamed();
                type = type.getSuperclass()) {
            for (Field field : Arrays.stream(type.getDeclaredFields())
                    .sorted(Comparator.comparing(Field::getName))
                    .toList()) {
                int modifiers = field.getModifiers();
                if (!Modifier.isStatic(modifiers)
                        && !Modifier.isTransient(modifiers)
                        && (!fixedOnly || Modifier.isFinal(modifiers))
                        && field.trySetAccessible()) {
                    try {
                        meet(field.get(value));
                    } catch (IllegalAccessException e) {
                        throw new LinkageError("a field that was made accessible is not", e);
                    }
                }
            }
        }
    }

    /** A set's or a map's order may differ between processes. That only costs a check of some rows. */
    private void items(Object value) {
        if (value instanceof Map<?, ?> map) {
            Arrays.stream(map.keySet().toArray()).forEach(this::meet);
            Arrays.stream(map.values().toArray()).forEach(this::meet);
        } else if (value instanceof Collection<?> collection) {
            Arrays.stream(collection.toArray()).forEach(this::meet);
        } else {
            IntStream.range(0, Array.getLength(value)).forEach(i -> meet(Array.get(value, i)));
        }
    }
}

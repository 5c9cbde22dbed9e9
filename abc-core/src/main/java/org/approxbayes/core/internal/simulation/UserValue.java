package org.approxbayes.core.internal.simulation;

import java.io.Serializable;
import java.util.function.Function;
import org.approxbayes.api.InputException;

/** A value as the user wrote it, and where, so that a fault found later can point there. */
public record UserValue(String text, String where) implements Serializable {
    public <T> T use(Function<String, T> reader) {
        try {
            return reader.apply(text);
        } catch (InputException e) {
            throw where.isEmpty() ? e : e.at(where);
        }
    }
}

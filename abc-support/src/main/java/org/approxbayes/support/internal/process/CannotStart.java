package org.approxbayes.support.internal.process;

import org.jspecify.annotations.Nullable;

/** A simulator's program is missing. That stops the run instead of failing a row. */
public final class CannotStart extends RuntimeException {
    private static final long serialVersionUID = 1L;

    CannotStart(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}

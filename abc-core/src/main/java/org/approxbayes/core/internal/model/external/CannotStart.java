package org.approxbayes.core.internal.model.external;

/** A simulator's program is missing. That stops the run instead of failing a row. */
public final class CannotStart extends RuntimeException {
    private static final long serialVersionUID = 1L;

    CannotStart(String message, Throwable cause) {
        super(message, cause);
    }
}

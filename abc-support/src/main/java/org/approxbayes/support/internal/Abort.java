package org.approxbayes.support.internal;

import org.jspecify.annotations.Nullable;

/** The machine, not the input, ended the run: a full disk, say. The message is one line for the user. */
public final class Abort extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Abort(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    public static Abort interrupted(InterruptedException e) {
        Thread.currentThread().interrupt();
        return new Abort("the run was interrupted. Repeat the command to resume.", e);
    }
}

package org.approxbayes.api;

/** Input that the user can mend. The message is one line: where, what, and what to do. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** A fault with no underlying exception. */
    public InputException(String message) {
        super(oneLine(message));
    }

    /** A fault that {@code cause} revealed. */
    public InputException(String message, Throwable cause) {
        super(oneLine(message), cause);
    }

    /** Names and cells quoted from a file may hold line ends or terminal codes. */
    private static String oneLine(String message) {
        return message.replaceAll("\\p{Cntrl}+", " ");
    }

    /** The same fault, placed: {@code where} is a file and line, or a flag. */
    public InputException at(String where) {
        return new InputException(where + ": " + getMessage(), this);
    }
}

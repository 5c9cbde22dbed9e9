package org.approxbayes.api;

/**
 * What a user should know of the observed data, such as how much of them was left out.
 *
 * @param code that of a warning, in lower-case letters and hyphens; empty for a mere fact
 * @param text whole sentences
 * @since API level 2
 */
public record Remark(String code, String text) {
    /** A fact, which is printed and kept in the result. */
    public static Remark note(String text) {
        return new Remark("", text);
    }

    /** Whether this is a reason to doubt the result. */
    public boolean isWarning() {
        return !code.isEmpty();
    }
}

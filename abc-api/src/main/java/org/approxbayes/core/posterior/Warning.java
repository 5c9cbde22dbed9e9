package org.approxbayes.core.posterior;

/**
 * A reason to doubt or to look again at a result.
 *
 * @param code a stable name for programs, such as {@code observed-outside-simulations}
 * @param message one line for people: what happened, and what to do
 */
public record Warning(String code, String message) {}

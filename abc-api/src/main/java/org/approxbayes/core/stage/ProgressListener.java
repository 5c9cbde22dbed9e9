package org.approxbayes.core.stage;

/** Hears how a run is going. Calls come from one thread at a time, though not always the same one. */
@FunctionalInterface
public interface ProgressListener {
    /** {@code done} of {@code total} rows exist, stored ones included. Called often, and once at the end. */
    void simulated(long done, long total);

    /**
     * Networks have taken {@code done} of {@code total} training steps. A run may train in several stages, each of which ends
     * with {@code done} equal to {@code total}.
     *
     * @since API level 2
     */
    default void trained(long done, long total) {}

    /** Something worth telling the user at once, in one line. */
    default void notice(String message) {}
}

package org.approxbayes.api;

/** Decides where simulations run. It cannot change their results, since each row has its own random stream. */
public interface Backend extends Extension {
    /** Returns once every simulation of the batch has been run, failed or accepted. Order does not matter. */
    void run(Batch batch);

    /** Lets go of what {@link #run} acquired. Called once after a table's last batch, also on failure. */
    default void release() {}
}

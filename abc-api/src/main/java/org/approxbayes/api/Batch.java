package org.approxbayes.api;

import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Simulations for a {@link Backend} to run, numbered from 0. All methods may be called from any thread, and the first
 * result for a simulation stands. For a table that is too large for memory, one "simulation" may be the writing or the reading of a
 * whole shard. abc implements this interface; plug-ins only call it.
 */
public interface Batch {
    /** Some simulations of a batch, packed for another machine. The model itself is rebuilt there from its jars. */
    interface Parcel extends Serializable {
        /** Runs them, given a local copy of each of {@link Batch#files()} in order; the result goes to {@link Batch#accept}. */
        byte[] simulate(List<Path> files);
    }

    /** The number of simulations. */
    int size();

    /** Runs one simulation on this thread and records it. It throws only when the whole run must stop. */
    void simulate(int index);

    /** Records a simulation as failed, as when it does not return in time. */
    void fail(int index, String reason);

    /** How many threads the user allows on this machine. */
    int threads();

    /** How long one simulation may take; zero for no limit. */
    Duration timeLimit();

    /** The cluster's address, from {@code --master}. */
    Optional<String> master();

    /** The files that a remote machine needs: jars and scripts. */
    List<Path> files();

    /** The simulations from {@code from} up to, but without, {@code to}. */
    Parcel parcel(int from, int to);

    /** Records the result of a parcel. */
    void accept(byte[] result);
}

package org.approxbayes.support.internal.process;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** A process that simulates. Closing it ends it. */
public interface Child extends AutoCloseable {
    OutputStream requests() throws IOException;

    InputStream answers() throws IOException;

    /** Removes what the last simulation left, so that the next cannot read it. */
    default void clean() {}

    /** The failure of one simulation. {@code what} says what the simulator did. */
    IOException failure(String what) throws InterruptedException;

    @Override
    void close();
}

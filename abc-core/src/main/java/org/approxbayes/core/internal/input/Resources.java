package org.approxbayes.core.internal.input;

import java.util.ArrayList;
import java.util.List;

/** What a run must let go of when it ends, however it ends. */
public final class Resources implements AutoCloseable {
    private final List<Runnable> releases = new ArrayList<>();

    void add(Runnable release) {
        releases.add(release);
    }

    @Override
    public void close() {
        if (!releases.isEmpty()) {
            try {
                releases.remove(0).run();
            } finally {
                close();
            }
        }
    }
}

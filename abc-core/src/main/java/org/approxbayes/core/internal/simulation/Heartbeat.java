package org.approxbayes.core.internal.simulation;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Workers;
import org.jspecify.annotations.Nullable;

/** A background thread that reports progress and saves finished rows about once a second, and when the JVM is stopped. */
final class Heartbeat implements AutoCloseable {
    /** Often enough for a progress bar to look alive. */
    private static final long TICK_MILLIS = 100;
    /** Each save waits for the disk, and a crash loses only what came since. */
    private static final int TICKS_PER_SAVE = 10;
    /** A minute. */
    private static final int TICKS_TO_NOTICE = 600;

    private final CountDownLatch stop = new CountDownLatch(1);
    private final Thread thread;
    private final Thread hook;
    private volatile @Nullable RuntimeException fault;

    Heartbeat(LongSupplier done, long total, ProgressListener listener, Runnable save) {
        hook = new Thread(() -> guarded(save));
        Runtime.getRuntime().addShutdownHook(hook);
        thread = Workers.start("abc-heartbeat", () -> guarded(() -> beat(done, total, listener, save)));
    }

    private void beat(LongSupplier done, long total, ProgressListener listener, Runnable save) {
        long last = -1;
        int quiet = 0;
        boolean noticed = false;
        try {
            for (int tick = 1; !stop.await(TICK_MILLIS, TimeUnit.MILLISECONDS); tick++) {
                long now = done.getAsLong();
                listener.simulated(now, total);
                quiet = now == last ? quiet + 1 : 0;
                last = now;
                if (quiet == TICKS_TO_NOTICE && !noticed) {
                    listener.notice(
                            "No simulation has finished for a minute. If the model can hang, --timeout SECONDS gives up on such calls sooner.");
                    noticed = true;
                }
                if (tick % TICKS_PER_SAVE == 0) {
                    save.run();
                }
            }
        } catch (InterruptedException e) {
            throw Abort.interrupted(e);
        }
    }

    private void guarded(Runnable job) {
        try {
            job.run();
        } catch (RuntimeException e) {
            fault = e;
        } catch (OutOfMemoryError e) {
            fault = new Abort(
                    "there was no memory left to save the simulations. Give Java more (ABC_MEMORY=16g), and repeat the command to resume.",
                    e);
        }
    }

    /** Throws what went wrong in the background. Simulating on without saving would waste the work. */
    void check() {
        RuntimeException thrown = fault;
        if (thrown != null) {
            throw thrown;
        }
    }

    @Override
    public void close() {
        stop.countDown();
        try {
            thread.join();
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (InterruptedException e) {
            throw Abort.interrupted(e);
        } catch (IllegalStateException e) {
            throw new Abort("the run was stopped. Repeat the command to resume.", e);
        }
    }
}

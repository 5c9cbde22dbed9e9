package org.approxbayes.core.internal.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import org.approxbayes.api.Backend;
import org.approxbayes.api.Batch;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Workers;
import org.jspecify.annotations.Nullable;

/** Threads on this machine, with a watchdog for calls that do not return. */
public final class LocalBackend implements Backend {
    /** Java cannot end a thread, so each call given up may hold on to one. */
    private static final int MAX_STUCK = 64;

    /** How late a time limit may be noticed. */
    private static final long POLL_MILLIS = 20;

    @Override
    public String name() {
        return "local";
    }

    @Override
    public String description() {
        return "threads on this machine";
    }

    @Override
    public void run(Batch batch) {
        Pool pool = new Pool(batch);
        try {
            pool.supervise();
        } catch (InterruptedException e) {
            throw Abort.interrupted(e);
        } finally {
            pool.next.set(batch.size());
            pool.runners.forEach(Runner::dismiss);
        }
    }

    private static final class Pool {
        final Batch batch;
        final AtomicLong next = new AtomicLong();
        final List<Runner> runners = new ArrayList<>();
        final List<Runner> stuck = new ArrayList<>();
        final BlockingQueue<Runner> finished = new LinkedBlockingQueue<>();

        Pool(Batch batch) {
            this.batch = batch;
        }

        void supervise() throws InterruptedException {
            for (int i = 0; i < Math.min(batch.threads(), batch.size()); i++) {
                runners.add(new Runner(this, 0, 0));
            }
            while (!runners.isEmpty()) {
                Runner done = finished.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (done != null && runners.remove(done) && done.thrown != null) {
                    Workers.rethrow(done.thrown);
                }
                for (int i = 0; i < runners.size() && !batch.timeLimit().isZero(); i++) {
                    replaceIfLate(i);
                }
            }
        }

        private void replaceIfLate(int slot) {
            Runner runner = runners.get(slot);
            int index = runner.current.get(Runner.SLOT);
            long now = System.nanoTime();
            if (index != runner.lastSeen) {
                runner.lastSeen = index;
                runner.since = now;
            } else if (index >= 0
                    && now - runner.since > batch.timeLimit().toNanos()
                    && runner.current.compareAndSet(Runner.SLOT, index, Runner.DISMISSED)) {
                runner.dismiss();
                batch.fail(
                        index,
                        "the simulator did not return within "
                                + Numbers.show(batch.timeLimit().toMillis() / 1e3) + " s");
                stuck.removeIf(other -> !other.thread.isAlive());
                stuck.add(runner);
                if (stuck.size() > MAX_STUCK + batch.threads()) {
                    throw new Abort(
                            stuck.size()
                                    + " simulations are stuck and cannot be ended. Repeat the command to go on from here.",
                            null);
                }
                runners.set(slot, new Runner(this, index + 1, runner.end));
            }
        }
    }

    /** One thread. It claims runs of rows that take about a millisecond, so quick models do not fight over the counter. */
    private static final class Runner {
        static final int IDLE = -1;
        static final int DISMISSED = -2;
        /** The middle of a padded array, to keep each thread's progress on a cache line of its own. */
        static final int SLOT = 32;

        final AtomicIntegerArray current = new AtomicIntegerArray(2 * SLOT);
        final Thread thread;
        volatile int end;
        volatile @Nullable Throwable thrown;
        int lastSeen = IDLE;
        long since;

        Runner(Pool pool, int from, int to) {
            end = to;
            current.set(SLOT, IDLE);
            thread = Workers.start("abc-simulator", () -> {
                try {
                    work(pool, from);
                } catch (RuntimeException | Error e) {
                    thrown = e;
                }
                pool.finished.add(this);
            });
        }

        private void work(Pool pool, int first) {
            int chunk = 1;
            for (long from = first; from < pool.batch.size(); ) {
                long start = System.nanoTime();
                int last = IDLE;
                for (int i = (int) from; i < end; last = i++) {
                    if (!current.compareAndSet(SLOT, last, i)) {
                        return;
                    }
                    pool.batch.simulate(i);
                }
                if (!current.compareAndSet(SLOT, last, IDLE)) {
                    return;
                }
                chunk = last != IDLE && System.nanoTime() - start < 500_000
                        ? Math.min(2 * chunk, 1024)
                        : Math.max(1, chunk / 4);
                from = pool.next.getAndAdd(chunk);
                end = (int) Math.min(from + chunk, pool.batch.size());
            }
        }

        void dismiss() {
            current.set(SLOT, DISMISSED);
            thread.interrupt();
        }
    }
}

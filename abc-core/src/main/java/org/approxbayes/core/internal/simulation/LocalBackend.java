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
import org.approxbayes.core.internal.support.Abort;
import org.approxbayes.core.internal.support.Numbers;
import org.approxbayes.core.internal.support.Workers;
import org.jspecify.annotations.Nullable;

/** Threads on this machine, with a watchdog for calls that do not return. */
public final class LocalBackend implements Backend {
    /** Java cannot end a thread, so each call given up may hold on to one. */
    private static final int MAX_STUCK = 64;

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
        Crew crew = new Crew(batch);
        try {
            crew.supervise();
        } catch (InterruptedException e) {
            throw Abort.interrupted(e);
        } finally {
            crew.next.set(batch.size());
            crew.hands.forEach(Hand::dismiss);
        }
    }

    private static final class Crew {
        final Batch batch;
        final AtomicLong next = new AtomicLong();
        final List<Hand> hands = new ArrayList<>();
        final List<Hand> stuck = new ArrayList<>();
        final BlockingQueue<Hand> finished = new LinkedBlockingQueue<>();

        Crew(Batch batch) {
            this.batch = batch;
        }

        void supervise() throws InterruptedException {
            for (int i = 0; i < Math.min(batch.threads(), batch.size()); i++) {
                hands.add(new Hand(this, 0, 0));
            }
            while (!hands.isEmpty()) {
                Hand done = finished.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (done != null && hands.remove(done) && done.thrown != null) {
                    Workers.rethrow(done.thrown);
                }
                for (int i = 0; i < hands.size() && !batch.timeLimit().isZero(); i++) {
                    replaceIfLate(i);
                }
            }
        }

        private void replaceIfLate(int slot) {
            Hand hand = hands.get(slot);
            int index = hand.current.get(Hand.SLOT);
            long now = System.nanoTime();
            if (index != hand.lastSeen) {
                hand.lastSeen = index;
                hand.since = now;
            } else if (index >= 0
                    && now - hand.since > batch.timeLimit().toNanos()
                    && hand.current.compareAndSet(Hand.SLOT, index, Hand.DISMISSED)) {
                hand.dismiss();
                batch.fail(
                        index,
                        "the simulator did not return within "
                                + Numbers.show(batch.timeLimit().toMillis() / 1e3) + " s");
                stuck.removeIf(other -> !other.thread.isAlive());
                stuck.add(hand);
                if (stuck.size() > MAX_STUCK + batch.threads()) {
                    throw new Abort(
                            stuck.size()
                                    + " simulations are stuck and cannot be ended. Repeat the command to go on from here.",
                            null);
                }
                hands.set(slot, new Hand(this, index + 1, hand.end));
            }
        }
    }

    /** One thread. It claims runs of rows that take about a millisecond, so quick models do not fight over the counter. */
    private static final class Hand {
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

        Hand(Crew crew, int from, int to) {
            end = to;
            current.set(SLOT, IDLE);
            thread = Workers.start("abc-simulator", () -> {
                try {
                    work(crew, from);
                } catch (RuntimeException | Error e) {
                    thrown = e;
                }
                crew.finished.add(this);
            });
        }

        private void work(Crew crew, int first) {
            int chunk = 1;
            for (long from = first; from < crew.batch.size(); ) {
                long start = System.nanoTime();
                int last = IDLE;
                for (int i = (int) from; i < end; last = i++) {
                    if (!current.compareAndSet(SLOT, last, i)) {
                        return;
                    }
                    crew.batch.simulate(i);
                }
                if (!current.compareAndSet(SLOT, last, IDLE)) {
                    return;
                }
                chunk = last != IDLE && System.nanoTime() - start < 500_000
                        ? Math.min(2 * chunk, 1024)
                        : Math.max(1, chunk / 4);
                from = crew.next.getAndAdd(chunk);
                end = (int) Math.min(from + chunk, crew.batch.size());
            }
        }

        void dismiss() {
            current.set(SLOT, DISMISSED);
            thread.interrupt();
        }
    }
}

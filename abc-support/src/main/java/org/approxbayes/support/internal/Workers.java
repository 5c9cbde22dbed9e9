package org.approxbayes.support.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs independent jobs on several threads. Results are placed by index, so the thread count changes no bit. */
public record Workers(int threads) {
    public static final Workers SERIAL = new Workers(1);

    private static final ThreadLocal<Boolean> INSIDE = ThreadLocal.withInitial(() -> false);

    public <T> List<T> map(int count, IntFunction<T> job) {
        List<T> results = new ArrayList<>(Collections.nCopies(count, null));
        forEach(count, i -> results.set(i, job.apply(i)));
        return results;
    }

    /** A nested call runs on its caller's thread. Of several exceptions, that of the lowest index is thrown. */
    public void forEach(int count, IntConsumer job) {
        if (threads == 1 || count < 2 || INSIDE.get()) {
            IntStream.range(0, count).forEach(job);
            return;
        }
        AtomicInteger next = new AtomicInteger();
        Map<Integer, Throwable> thrown = new ConcurrentHashMap<>();
        Runnable loop = () -> {
            INSIDE.set(true);
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                try {
                    job.accept(i);
                } catch (RuntimeException | Error e) {
                    next.set(count);
                    thrown.put(i, e);
                }
            }
            INSIDE.remove();
        };
        List<Thread> helpers = IntStream.range(1, Math.min(threads, count))
                .mapToObj(i -> start("abc-worker", loop))
                .toList();
        loop.run();
        try {
            for (Thread helper : helpers) {
                helper.join();
            }
        } catch (InterruptedException e) {
            throw Abort.interrupted(e);
        }
        if (!thrown.isEmpty()) {
            rethrow(new TreeMap<>(thrown).firstEntry().getValue());
        }
    }

    public static Thread start(String name, Runnable job) {
        Thread thread = new Thread(job, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** Throws, on this thread, what another thread caught. */
    public static void rethrow(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        throw (RuntimeException) thrown;
    }
}

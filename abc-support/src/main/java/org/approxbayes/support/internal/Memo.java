package org.approxbayes.support.internal;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Values that are computed once for each key. A thread waits only for the key that it needs. */
public final class Memo<K, V> {
    private final Map<K, FutureTask<V>> tasks = new ConcurrentHashMap<>();

    public V get(K key, Supplier<V> compute) {
        return result(tasks.computeIfAbsent(key, unused -> new FutureTask<>(compute::get)));
    }

    /** Runs the task here, unless another thread has begun it. */
    public static <V> V result(FutureTask<V> task) {
        task.run();
        try {
            return task.get();
        } catch (ExecutionException e) {
            Workers.rethrow(requireNonNull(e.getCause()));
            throw new IllegalStateException(e);
        } catch (InterruptedException e) {
            throw Abort.interrupted(e);
        }
    }
}

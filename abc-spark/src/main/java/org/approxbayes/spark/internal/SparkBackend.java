package org.approxbayes.spark.internal;

import java.util.concurrent.locks.ReentrantLock;
import org.approxbayes.api.Backend;
import org.approxbayes.api.Batch;
import org.jspecify.annotations.Nullable;

/** Simulates on Spark. No class of Spark is loaded until a batch is run, so having it installed costs other runs little. */
public final class SparkBackend implements Backend {
    /** One instance serves all runs, and a JVM can hold one Spark context, so runs take turns. */
    private final ReentrantLock turn = new ReentrantLock();

    private @Nullable Cluster cluster;

    @Override
    public String name() {
        return "spark";
    }

    @Override
    public String description() {
        return "an Apache Spark cluster, at --master URL";
    }

    @Override
    public void run(Batch batch) {
        if (!turn.isHeldByCurrentThread()) {
            turn.lock();
        }
        withOwnLoader(() -> {
            if (cluster == null) {
                cluster = new Cluster(batch);
            }
            cluster.run(batch);
        });
    }

    @Override
    public void release() {
        if (!turn.isHeldByCurrentThread()) {
            return;
        }
        try {
            if (cluster != null) {
                withOwnLoader(cluster::close);
            }
        } finally {
            cluster = null;
            turn.unlock();
        }
    }

    /** Spark finds its classes through the thread's loader, which does not see a plug-in's jars. */
    private static void withOwnLoader(Runnable action) {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(SparkBackend.class.getClassLoader());
        try {
            action.run();
        } finally {
            thread.setContextClassLoader(before);
        }
    }
}

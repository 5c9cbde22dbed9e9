package org.approxbayes.estimators.internal.method.learned;

import java.util.List;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.estimators.internal.numerics.neural.TrainingPlan;
import org.approxbayes.support.internal.Workers;

/** Hands out what each network learns from, with a seed of its own, and reports their progress as one. */
final class Schedule {
    private final int rows;
    private final Effort effort;
    private final RandomGenerator seeds;
    private final ProgressListener listener;
    private long planned;
    private long done;

    /** The rows are those from 0 to {@code rows}, in random order. */
    Schedule(int rows, Effort effort, RandomGenerator seeds, ProgressListener listener) {
        this.rows = rows;
        this.effort = effort;
        this.seeds = seeds;
        this.listener = listener;
    }

    Effort effort() {
        return effort;
    }

    /** For {@code count} networks, which are checked on different ones of {@code folds} folds. Call it from one thread only. */
    List<TrainingPlan> take(int count, int folds, int steps) {
        long seed = seeds.nextLong();

        return IntStream.range(0, count)
                .mapToObj(fold -> TrainingPlan.fold(rows, fold, folds, steps, seed, this::advance))
                .toList();
    }

    /** Runs jobs that each train one network on the plan at the same position. */
    <T> List<T> run(List<TrainingPlan> plans, Workers workers, IntFunction<T> job) {
        synchronized (this) {
            planned = plans.stream().mapToLong(TrainingPlan::steps).sum();
            done = 0;
        }
        return workers.map(plans.size(), job);
    }

    private synchronized void advance(int count) {
        done += count;
        listener.trained(done, planned);
    }
}

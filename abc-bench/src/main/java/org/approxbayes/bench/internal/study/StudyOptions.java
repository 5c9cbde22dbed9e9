package org.approxbayes.bench.internal.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import org.approxbayes.core.Abc;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.estimation.RunEstimator;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.support.internal.RandomStream;
import org.approxbayes.support.internal.Workers;
import org.jspecify.annotations.Nullable;

/** What the user asked of a study. A size that is null is left to the study. */
public final class StudyOptions {
    public boolean quick;
    public long seed = 1;
    public int threads = Runtime.getRuntime().availableProcessors();
    public @Nullable Integer replicates;
    public @Nullable Integer simulations;
    public @Nullable Integer cases;
    public String sampler = "auto";
    public @Nullable Path out;
    public final List<Path> plugins = new ArrayList<>();
    public final List<NamedEstimator> estimators = new ArrayList<>();
    public ProgressListener listener = (done, total) -> {};

    public int size(@Nullable Integer asked, int full, int small) {
        return asked != null ? asked : quick ? small : full;
    }

    public int replicates(int full, int small) {
        return size(replicates, full, small);
    }

    public Workers workers() {
        return new Workers(threads);
    }

    /** Replicates of one seed share nothing with those of another. */
    public long seedOf(int replicate) {
        return new RandomStream(seed, replicate).nextLong() >>> 16;
    }

    public Abc abc() {
        return Abc.create().withPlugins(plugins.toArray(Path[]::new));
    }

    /** Runs replicates in parallel, with a progress bar. */
    public <T> List<T> repeat(String what, int count, IntFunction<T> replicate) {
        listener.notice(what + ": " + count + " replicates");
        AtomicInteger done = new AtomicInteger();
        return workers().map(count, r -> {
            T result = replicate.apply(r);
            synchronized (done) {
                listener.simulated(done.incrementAndGet(), count);
            }
            return result;
        });
    }

    /** For use on one thread. */
    public RunEstimator configured(Estimator estimator) {
        return new NamedEstimator("", estimator, List.of(), List.of())
                .wire(seed, plugins, 1)
                .get(RunEstimator.class);
    }
}

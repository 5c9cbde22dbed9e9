package org.approxbayes.core.internal.simulation;

import java.io.File;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.approxbayes.api.Backend;
import org.approxbayes.api.Batch;
import org.approxbayes.api.Transformation;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.plugin.Plugin;
import org.approxbayes.core.stage.ProgressListener;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.cluster.Jobs;
import org.approxbayes.support.internal.cluster.Packed;
import org.approxbayes.tables.internal.file.Pass;
import org.jspecify.annotations.Nullable;

/** Has a backend's machines read a table's files, so that only what they gather comes back. */
public final class ClusterScan implements Pass.Runner {
    /** What each job gathers takes a few megabytes. With this many, a shared file system is busy anyway. */
    private static final int MOST_JOBS = 256;

    /** Each wave reads this many times the files before it, and so knows enough to send back only a few samples' worth of rows. */
    private static final int GROWTH = 3;

    private record Reading(byte[] pass, List<Integer> jarCounts, int from, int to, long bytes) implements Batch.Parcel {
        @Override
        public byte[] simulate(List<Path> jars) {
            return Jobs.Answer.of(from, to, () -> {
                Pass own = Packed.open(pass, Pass.class);
                if (size(own, from, to) != bytes) {
                    return null;
                }
                own.read(from, to, transformations(RowParcel.catalog(jarCounts, jars)), Workers.SERIAL);
                return own;
            });
        }
    }

    private final Backend backend;
    private final @Nullable String master;
    private final Catalog catalog;
    private final Workers workers;
    private final ProgressListener listener;
    private final List<Plugin> plugins;
    private volatile boolean shared = true;

    public ClusterScan(
            Backend backend, @Nullable String master, Catalog catalog, Workers workers, ProgressListener listener) {
        this.backend = backend;
        this.master = master;
        this.catalog = catalog;
        this.workers = workers;
        this.listener = listener;
        this.plugins = catalog.entries().stream()
                .filter(entry -> entry.point() == Transformation.class)
                .flatMap(entry -> Stream.ofNullable(entry.plugin()))
                .distinct()
                .toList();
    }

    private static Function<String, Transformation> transformations(Catalog catalog) {
        return name -> catalog.get(Transformation.class, name);
    }

    /** By which a machine tells that it sees the same files. */
    private static long size(Pass pass, int from, int to) {
        return pass.files().subList(from, to).stream()
                .mapToLong(file -> new File(file).length())
                .sum();
    }

    @Override
    public void run(Pass pass) {
        int files = pass.files().size();
        int jobs = Math.min(MOST_JOBS, files);
        IntUnaryOperator start = job -> (int) ((long) job * files / jobs);
        int from = 0;
        while (from < jobs && shared && files > 1 && !(backend instanceof LocalBackend)) {
            int to = pass.first() ? Math.min(jobs, from + Math.max(2, GROWTH * from)) : jobs;
            int first = from;
            backend.run(new Wave(pass, to - from, job -> start.applyAsInt(first + job)));
            from = to;
        }
        if (from < jobs) {
            pass.read(start.applyAsInt(from), files, transformations(catalog), workers);
        }
    }

    private final class Wave extends Jobs {
        private final Pass pass;
        private final int size;
        private final IntUnaryOperator start;

        /** {@code start} gives each job's first file. */
        Wave(Pass pass, int size, IntUnaryOperator start) {
            super(workers.threads(), master);
            this.pass = pass;
            this.size = size;
            this.start = start;
        }

        @Override
        public int size() {
            return size;
        }

        @Override
        public void simulate(int index) {
            readHere(start.applyAsInt(index), start.applyAsInt(index + 1));
        }

        private void readHere(int from, int to) {
            Pass own = pass.blank();
            own.read(from, to, transformations(catalog), Workers.SERIAL);
            pass.merge(own);
        }

        @Override
        public List<Path> files() {
            return plugins.stream().flatMap(plugin -> plugin.jars().stream()).toList();
        }

        @Override
        public Parcel parcel(int from, int to) {
            int first = start.applyAsInt(from);
            int end = start.applyAsInt(to);
            return new Reading(
                    Packed.of(pass.blank()),
                    plugins.stream().map(plugin -> plugin.jars().size()).toList(),
                    first,
                    end,
                    ClusterScan.size(pass, first, end));
        }

        @Override
        protected void accept(int from, int to, @Nullable Serializable summary) {
            if (summary instanceof Pass theirs) {
                pass.merge(theirs);
                return;
            }
            if (shared) {
                listener.notice("The cluster does not see " + pass.files().get(from)
                        + ", so this machine reads the table. On a shared file system, the cluster would.");
            }
            shared = false;
            readHere(from, to);
        }
    }
}

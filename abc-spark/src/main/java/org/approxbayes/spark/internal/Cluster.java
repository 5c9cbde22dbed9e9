package org.approxbayes.spark.internal;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SimpleFutureAction;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.approxbayes.api.Batch;
import org.approxbayes.api.InputException;
import org.approxbayes.core.Abc;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.CodeLocation;
import org.approxbayes.support.internal.io.Disk;

/** A Spark context with abc's jars and the model's shipped to it. */
final class Cluster implements AutoCloseable {
    /** A task should run long enough to be worth scheduling, and be short enough that losing it matters little. */
    private static final double TASK_SECONDS = 2;

    /** Bounds the size of a result that travels to the driver. */
    private static final int LARGEST_TASK = 100_000;
    /** Several for each core, so that one slow task leaves the others little idle. */
    private static final int TASKS_PER_CORE = 8;

    /** How long to go on without any executor. A standalone worker starts one in a few seconds. */
    private static final String WAIT = "spark.abc.executorWait";

    private static final String USUAL_WAIT = "20s";

    /** Spark itself would try for a minute. */
    private static final int CONNECT_MILLIS = 5000;

    private final JavaSparkContext spark;
    private final Path staging;
    private final List<String> library;
    private final List<String> files;
    private final Duration patience;
    private int rowsPerTask = 1;
    private Class<?> kind = Batch.class;
    private long lastSeen = System.nanoTime();

    Cluster(Batch batch) {
        // Spark's log would bury our one-line messages. spark-submit, or this property, gives it back.
        System.getProperties()
                .putIfAbsent(
                        "log4j2.configurationFile",
                        String.valueOf(Cluster.class.getResource("/abc-spark-log4j2.properties")));
        SparkConf conf = new SparkConf()
                .setIfMissing("spark.app.name", "abc")
                .setIfMissing("spark.ui.enabled", "false")
                .setIfMissing("spark.ui.showConsoleProgress", "false")
                .setIfMissing("spark.driver.maxResultSize", "0");
        batch.master().ifPresent(conf::setMaster);
        if (!conf.contains("spark.master")) {
            throw new InputException(
                    "the Spark backend needs a cluster. Give --master spark://HOST:7077, or --master 'local[*]' to try it here.");
        }
        patience = Duration.ofSeconds(conf.getTimeAsSeconds(WAIT, USUAL_WAIT));
        try {
            requireListening(conf.get("spark.master"));
            spark = new JavaSparkContext(conf);
        } catch (Exception e) {
            throw new InputException(
                    "Spark cannot start with the master " + conf.get("spark.master") + " ("
                            + Names.line(String.valueOf(e.getMessage()), 200)
                            + "). Check the address and that the master runs.",
                    e);
        }
        try {
            staging = Disk.temporaryFolder("abc-spark-");
            Path own = CodeLocation.of(Cluster.class).orElseThrow();
            spark.addJar(own.toUri().toString());
            library = ship(library(), "lib");
            files = ship(batch.files(), "model");
        } catch (IOException e) {
            spark.close();
            throw Disk.unwritable(Disk.temporaryFolders(), e);
        }
    }

    /** Of a standalone master, or any one of a list of them. */
    private static void requireListening(String master) throws IOException {
        IOException last = null;
        for (String address : master.startsWith("spark://")
                ? master.substring("spark://".length()).split(",", -1)
                : new String[0]) {
            URI place = URI.create("spark://" + address);
            try (Socket socket = new Socket()) {
                socket.connect(new InetSocketAddress(place.getHost(), place.getPort()), CONNECT_MILLIS);
                return;
            } catch (IOException e) {
                last = e;
            }
        }
        if (last != null) {
            throw last;
        }
    }

    /** The jars of abc itself: those beside abc-core if that is an installation, and otherwise the class path's. */
    private static List<Path> library() {
        Path core = CodeLocation.of(Abc.class).orElseThrow();
        Stream<Path> places = Files.exists(core.resolveSibling("abc-cli.jar"))
                ? Disk.list(Disk.parent(core)).stream()
                : Pattern.compile(File.pathSeparator)
                        .splitAsStream(System.getProperty("java.class.path"))
                        .map(Path::of);
        return places.filter(path -> path.toString().endsWith(".jar") && Files.isRegularFile(path))
                .toList();
    }

    /** Spark knows a file by its name alone, so each gets a unique one. */
    private List<String> ship(List<Path> originals, String kind) throws IOException {
        List<String> names = new ArrayList<>();
        for (Path original : originals) {
            String name = kind + names.size() + "-"
                    + original.getFileName().toString().replaceAll("[^\\w.-]", "_");
            spark.addFile(Files.copy(original, staging.resolve(name)).toUri().toString());
            names.add(name);
        }
        return List.copyOf(names);
    }

    /** Runs in rounds, each sized by how fast the last one went. */
    void run(Batch batch) {
        if (batch.getClass() != kind) {
            kind = batch.getClass();
            rowsPerTask = 1;
        }
        for (int from = 0; from < batch.size(); ) {
            int cores = Math.max(2, spark.defaultParallelism());
            int size = Math.min(rowsPerTask, Math.max(1, (batch.size() - from) / (2 * cores)));
            List<byte[]> parcels = new ArrayList<>();
            for (;
                    from < batch.size() && parcels.size() < cores * (rowsPerTask == 1 ? 2 : TASKS_PER_CORE);
                    from += Math.min(size, batch.size() - from)) {
                parcels.add(serialised(batch.parcel(from, from + Math.min(size, batch.size() - from))));
            }
            double secondsPerRow = round(batch, parcels) / size;
            rowsPerTask = (int) Math.max(
                    1,
                    Math.min(Math.min(LARGEST_TASK, 20.0 * Math.max(size, rowsPerTask)), TASK_SECONDS / secondsPerRow));
        }
    }

    /** Each task's rows are recorded as soon as it ends. Returns the median seconds of a task. */
    private double round(Batch batch, List<byte[]> parcels) {
        BlockingQueue<Task.Done> finished = new LinkedBlockingQueue<>();
        Task task = new Task(library, files);
        List<Object> partitions =
                IntStream.range(0, parcels.size()).<Object>mapToObj(i -> i).toList();
        SimpleFutureAction<Boolean> job = spark.sc()
                .submitJob(
                        spark.parallelize(parcels, parcels.size()).rdd(),
                        task,
                        scala.jdk.javaapi.CollectionConverters.asScala(partitions)
                                .toSeq(),
                        (index, done) -> {
                            finished.add(done);
                            return scala.runtime.BoxedUnit.UNIT;
                        },
                        () -> true);
        double[] seconds = new double[parcels.size()];
        try {
            for (int received = 0; received < seconds.length; received++) {
                Task.Done done = await(finished, job);
                batch.accept(done.rows());
                seconds[received] = done.seconds();
            }
        } catch (InterruptedException e) {
            throw Abort.interrupted(e);
        }
        return Vectors.median(seconds);
    }

    private Task.Done await(BlockingQueue<Task.Done> finished, SimpleFutureAction<Boolean> job)
            throws InterruptedException {
        while (true) {
            boolean over = job.isCompleted();
            Task.Done done = finished.poll(100, TimeUnit.MILLISECONDS);
            if (done != null) {
                lastSeen = System.nanoTime();
                return done;
            }
            requireExecutor();
            if (over) {
                Throwable cause = job.value().get().failed().get();
                throw new Abort(
                        "the Spark job failed (" + Names.line(String.valueOf(cause.getMessage()), 400)
                                + "). Mend the cluster, then repeat the command to resume.",
                        cause);
            }
        }
    }

    /** The driver is listed among the executors. */
    private void requireExecutor() {
        if (spark.isLocal() || spark.statusTracker().getExecutorInfos().length > 1) {
            lastSeen = System.nanoTime();
        } else if (System.nanoTime() - lastSeen > patience.toNanos()) {
            throw new Abort(
                    "the master " + spark.master() + " has granted no executor for " + patience.toSeconds()
                            + " s. Check that it has workers with a free core and "
                            + spark.getConf().get("spark.executor.memory", "1g")
                            + " of memory (spark.executor.memory), and that they can reach this machine. To wait longer in a queue, set "
                            + WAIT + ", as in ABC_JAVA_OPTS=-D" + WAIT + "=1h.",
                    null);
        }
    }

    private static byte[] serialised(Batch.Parcel parcel) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(parcel);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    @Override
    public void close() {
        spark.close();
        Disk.delete(staging);
    }
}

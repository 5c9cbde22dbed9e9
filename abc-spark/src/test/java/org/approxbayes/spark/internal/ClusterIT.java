package org.approxbayes.spark.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.approxbayes.support.internal.io.Disk;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A real master and two workers on loopback. */
@Timeout(600)
class ClusterIT {
    private static final Path SPARK =
            Path.of(System.getProperty("abc.plugins"), "spark").toAbsolutePath();
    private static final Path ABC =
            Path.of("../abc-cli/target/abc").toAbsolutePath().normalize();
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin/java").toString();
    /** It is not Serializable. On a worker it takes 5 ms, and leaves a byte in a file named after that worker. */
    private static final String MODEL = """
            import java.util.*;
            import org.approxbayes.api.*;
            public class M implements Model<double[]> {
                public String name() { return "dropped-in"; }
                public Class<double[]> dataType() { return double[].class; }
                public Prior prior() { return Prior.of("a", Distribution.uniform(0, 9)); }
                public List<Statistic<double[]>> statistics() { return Statistic.elements("x"); }
                public Outcome<double[]> simulate(Parameters p, java.util.random.RandomGenerator random) throws Exception {
                    if (System.getenv("TRACE") != null) {
                        try (var out = new java.io.FileOutputStream(System.getenv("TRACE"), true)) { out.write(0); }
                        Thread.sleep(5);
                    }
                    if (p.row() == 77) throw new IllegalStateException("broken");
                    return random.nextInt(9) == 0 ? Outcome.discarded() : Outcome.of(new double[] {Math.sin(p.get("a")) + 0.1 * random.nextGaussian()});
                }
            }""";

    @TempDir
    Path folder;

    private final List<Process> started = new ArrayList<>();

    private Process start(String name, Map<String, String> environment, String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(name + ".log").toFile());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME",
                        folder.toString(),
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME",
                        "127.0.0.1"));
        builder.environment().putAll(environment);
        started.add(builder.start());
        return started.get(started.size() - 1);
    }

    private Process daemon(String name, String main, String arguments) throws IOException {
        return start(
                name,
                Map.of("TRACE", folder.resolve(name + ".calls").toString()),
                Stream.concat(
                                Stream.of(
                                        JAVA,
                                        "-XX:TieredStopAtLevel=1",
                                        "-Xmx512m",
                                        "-Dspark.master.rest.enabled=false",
                                        "-cp",
                                        "jars/*",
                                        "org.apache.spark.deploy." + main),
                                words(arguments))
                        .toArray(String[]::new));
    }

    private static Stream<String> words(String text) {
        return Pattern.compile(" ").splitAsStream(text);
    }

    private Process abc(String name, String arguments) throws IOException {
        return start(
                name,
                Map.of(),
                Stream.concat(
                                Stream.of(ABC.resolve("bin/abc").toString()),
                                words("simulate dropped-in --plugins plugins " + arguments))
                        .toArray(String[]::new));
    }

    private void finish(String name, Process process) throws Exception {
        assertThat(process.waitFor())
                .as(Files.readString(folder.resolve(name + ".log")))
                .isZero();
    }

    private long calls(String worker) {
        return folder.resolve(worker + ".calls").toFile().length();
    }

    private static void kill(Process process) {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
        children.forEach(child ->
                child.onExit().completeOnTimeout(child, 5, TimeUnit.SECONDS).join());
    }

    @AfterEach
    void stopEverything() {
        started.forEach(ClusterIT::kill);
    }

    private void install() throws IOException {
        // The cluster has Spark's own jars and nothing of ours.
        Path jars = Files.createDirectory(folder.resolve("jars"));
        for (Path jar : Disk.list(SPARK)) {
            if (!jar.getFileName().toString().startsWith("abc-")) {
                Files.copy(jar, jars.resolve(jar.getFileName()));
            }
        }
        Files.writeString(folder.resolve("RELEASE"), "");
        Files.createSymbolicLink(
                Files.createDirectory(folder.resolve("plugins")).resolve("spark"), SPARK);
        Path classes = Files.createDirectories(folder.resolve("classes/META-INF/services"))
                .getParent()
                .getParent();
        Files.writeString(classes.resolve("META-INF/services/org.approxbayes.api.Model"), "M");
        BiConsumer<String, String[]> tool = (name, arguments) -> assertThat(
                        ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
        tool.accept("javac", new String[] {
            "-cp",
            ABC.resolve("lib/abc-api.jar").toString(),
            "-d",
            classes.toString(),
            Files.writeString(folder.resolve("M.java"), MODEL).toString()
        });
        tool.accept(
                "jar", new String[] {"cf", folder.resolve("plugins/m.jar").toString(), "-C", classes.toString(), "."});
    }

    /** Gives its address. */
    private String startMaster() throws Exception {
        install();
        int port;
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = socket.getLocalPort();
        }
        String master = "spark://127.0.0.1:" + port;
        Process boss = daemon("master", "master.Master", "--host 127.0.0.1 --webui-port 0 --port " + port);
        while (boss.isAlive() && !Files.readString(folder.resolve("master.log")).contains("ALIVE")) {
            Thread.sleep(100);
        }
        assertThat(boss.isAlive())
                .as(Files.readString(folder.resolve("master.log")))
                .isTrue();
        return master;
    }

    private Process startWorker(String name, String master) throws IOException {
        return daemon(
                name,
                "worker.Worker",
                "--host 127.0.0.1 --webui-port 0 --cores 1 --memory 1g --work-dir " + name + " " + master);
    }

    @Test
    void aDropInModelGivesTheLocalTableThoughAWorkerAndTheDriverAreKilled() throws Exception {
        String master = startMaster();
        Process doomed = startWorker("one", master);
        startWorker("two", master);
        String onSpark = " --backend spark --master " + master;

        Process driver = abc("first", "-n 4000 --out spark.arrow" + onSpark);
        while (driver.isAlive() && Math.min(calls("one"), calls("two")) < 100) {
            Thread.sleep(20);
        }
        assertThat(driver.isAlive())
                .as(Files.readString(folder.resolve("first.log")))
                .isTrue();
        kill(doomed);
        long atKill = calls("two");
        while (driver.isAlive() && calls("two") < atKill + 1000) {
            Thread.sleep(20);
        }
        kill(driver);
        finish("second", abc("second", "-n 4000 --out spark.arrow" + onSpark));
        assertThat(folder.resolve("second.log")).content().contains("Reusing", "1 simulations failed");
        finish("local", abc("local", "-n 4000 --out local.arrow"));
        assertThat(folder.resolve("spark.arrow")).hasSameBinaryContentAs(folder.resolve("local.arrow"));

        // The same backend under spark-submit, for the generations of SMC.
        String smc = "-n 1000 --sampler smc --observed x=0.5 --out ";
        String own = Disk.list(SPARK).stream()
                .filter(jar -> jar.getFileName().toString().startsWith("abc-spark"))
                .findFirst()
                .orElseThrow()
                .toString();
        Files.createSymbolicLink(
                Files.createDirectory(folder.resolve("models")).resolve("m.jar"), folder.resolve("plugins/m.jar"));
        finish(
                "submit",
                start(
                        "submit",
                        Map.of(),
                        Stream.of(
                                        Stream.of(
                                                JAVA,
                                                "-cp",
                                                "jars/*",
                                                "org.apache.spark.deploy.SparkSubmit",
                                                "--master",
                                                master,
                                                "--jars",
                                                own,
                                                ABC.resolve("lib/abc-cli.jar").toString()),
                                        words("simulate dropped-in --plugins models --backend spark " + smc
                                                + "smc-spark.arrow"))
                                .flatMap(s -> s)
                                .toArray(String[]::new)));
        finish("smc", abc("smc", smc + "smc-local.arrow"));
        assertThat(folder.resolve("smc-spark.arrow")).hasSameBinaryContentAs(folder.resolve("smc-local.arrow"));
    }

    /** Its heap, which is about the least that Spark takes, holds half of the table. Only what it prints goes to the file of its name. */
    private Process withSmallHeap(String name, String arguments) throws IOException {
        return start(
                name,
                Map.of("ABC_MEMORY", "600m", "ABC_JAVA_OPTS", "-Dspark.abc.executorWait=120s"),
                "sh",
                "-c",
                "exec \"$0\" " + arguments + " --plugins plugins >" + name + ".out",
                ABC.resolve("bin/abc").toString());
    }

    private JsonObject result(String name) throws IOException {
        return JsonParser.parseString(Files.readString(folder.resolve(name + ".out")))
                .getAsJsonObject();
    }

    /** How many tasks a worker's executors have finished, by their logs. */
    private long tasks(String worker) throws IOException {
        long count = 0;
        for (Path application :
                Files.isDirectory(folder.resolve(worker)) ? Disk.list(folder.resolve(worker)) : List.<Path>of()) {
            for (Path executor : Disk.list(application)) {
                Path log = executor.resolve("stderr");
                count += Files.exists(log)
                        ? Files.readString(log, ISO_8859_1)
                                .lines()
                                .filter(line -> line.contains("Finished task"))
                                .count()
                        : 0;
            }
        }
        return count;
    }

    private void killAfter(long tasks, Process driver, String worker, Process process) throws Exception {
        while (driver.isAlive() && tasks(worker) < tasks) {
            Thread.sleep(20);
        }
        assertThat(driver.isAlive())
                .as("the driver is at work when %s is killed", worker)
                .isTrue();
        kill(process);
    }

    @Test
    void executorsWriteAndReadShardsThoughAWorkerIsKilledEachTime() throws Exception {
        String master = startMaster();
        String onSpark = " --backend spark --master " + master;
        Process one = startWorker("one", master);
        startWorker("two", master);
        Process writing = withSmallHeap("write", "simulate coalescent -n 2000000 --out shards" + onSpark);
        killAfter(3, writing, "one", one);
        finish("write", writing);
        Process three = startWorker("three", master);
        String fit = " --observed S=6,rho=2.1 --accept 2000 --transform S=sqrt --adjust linear --json";
        Process reading = withSmallHeap("read", "infer shards" + fit + onSpark);
        killAfter(2, reading, "three", three);
        finish("read", reading);
        assertThat(folder.resolve("read.log"))
                .content()
                .contains("read in passes")
                .doesNotContain("does not see");
        finish("whole", withSmallHeap("whole", "simulate coalescent -n 2000000 --out whole.arrow"));
        finish("local", withSmallHeap("local", "infer whole.arrow" + fit));
        for (String key : List.of("parameters", "simulations", "self_check", "goodness_of_fit", "warnings")) {
            assertThat(result("read").get(key))
                    .as(key)
                    .isNotNull()
                    .isEqualTo(result("local").get(key));
        }
    }

    @Test
    void aMasterWithoutWorkersSaysSo() throws Exception {
        String master = startMaster();
        assertThat(abc("idle", "-n 10 --out t.arrow --backend spark --master " + master)
                        .waitFor())
                .isEqualTo(1);
        assertThat(folder.resolve("idle.log"))
                .content()
                .contains("has granted no executor for 20 s")
                .doesNotContain("model");
    }

    @Test
    void aProgramFindsTheFilesBesideIt() throws Exception {
        install();
        Path own = Files.createDirectory(folder.resolve("program"));
        Files.writeString(
                own.resolve("main.sh"),
                ". \"$(dirname \"$0\")/helper.sh\"; echo $(cat \"${1#--config=}\") $(twice $2)");
        Files.writeString(own.resolve("helper.sh"), "twice() { echo $((2 * $1)); }");
        Files.writeString(own.resolve("c.txt"), "7");
        Files.writeString(
                own.resolve("run.toml"),
                "model = 'm'\n[prior]\na = 'uniform(0, 1)'\n[simulator]\ncommand = ['sh', 'main.sh', '--config={dir}/c.txt', '{row}']\noutputs = ['y', 'z']");
        finish(
                "program",
                start(
                        "program",
                        Map.of(),
                        Stream.concat(
                                        Stream.of(ABC.resolve("bin/abc").toString()),
                                        words(
                                                "simulate program/run.toml --plugins plugins -n 3 --out t.csv --backend spark --master local[1]"))
                                .toArray(String[]::new)));
        assertThat(folder.resolve("t.csv"))
                .content()
                .contains(",7,2\n", ",7,4\n")
                .endsWith(",7,6\n");
    }
}

package org.approxbayes.core.internal.model.external;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.io.Disk;

/** A simulator's process, in a directory of its own. Closing it ends it, with all that it started. */
final class ChildProcess implements AutoCloseable {
    private static final Set<ChildProcess> RUNNING = ConcurrentHashMap.newKeySet();
    /** Bytes of standard error that are kept: the last lines, where a program says why it stopped. */
    private static final int ERROR_TAIL = 400;

    private static volatile boolean stopping;

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            stopping = true;
            RUNNING.forEach(ChildProcess::kill);
        }));
    }

    private final Path home;
    final Process process;

    /** With {@code piped}, standard input and output are pipes; otherwise there is no input and output goes to a file. */
    ChildProcess(List<String> command, boolean piped) {
        try {
            home = Files.createTempDirectory("abc-");
            Files.createDirectory(directory());
        } catch (IOException e) {
            throw Disk.unwritable(Path.of(System.getProperty("java.io.tmpdir")), e);
        }
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(directory().toFile())
                .redirectError(home.resolve("stderr").toFile());
        try {
            process = (piped ? builder : builder.redirectOutput(output().toFile())).start();
            if (!piped) {
                process.getOutputStream().close();
            }
        } catch (IOException e) {
            Disk.delete(home);
            throw new CannotStart(
                    "the simulator \"" + command.get(0) + "\" cannot be started ("
                            + Objects.toString(e.getCause(), "").replaceFirst(".*error[=:] ?\\d+,? ?", "")
                            + "). Install it, make it executable, or correct the command.",
                    e);
        }
        RUNNING.add(this);
    }

    Path directory() {
        return home.resolve("work");
    }

    Path output() {
        return home.resolve("stdout");
    }

    /** The failure of one simulation, with the end of what the program wrote to standard error. */
    IOException failure(String what) throws InterruptedException {
        // Ctrl-C reaches the children first. Their deaths must not be stored as failures of the model.
        Thread.sleep(25);
        if (stopping) {
            throw new Abort("the run was stopped. Repeat the command to resume.", null);
        }
        try (InputStream in = Files.newInputStream(home.resolve("stderr"))) {
            in.skipNBytes(Math.max(0, Files.size(home.resolve("stderr")) - ERROR_TAIL));
            String tail = Names.line(new String(in.readNBytes(ERROR_TAIL), UTF_8), ERROR_TAIL);
            if (tail.contains("No space left on device")) {
                throw new Abort(
                        "the simulator ran out of disk space. Free some, then repeat the command to resume.", null);
            }
            return new IOException("the program " + what + (tail.isEmpty() ? "" : ": " + tail));
        } catch (IOException e) {
            return new IOException("the program " + what, e);
        }
    }

    private void kill() {
        List<ProcessHandle> descendants =
                process.isAlive() ? process.descendants().toList() : List.of();
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
        try {
            Disk.delete(home);
        } catch (Abort | InputException e) {
            home.toFile().deleteOnExit();
        }
    }

    @Override
    public void close() {
        if (RUNNING.remove(this)) {
            kill();
        }
    }
}

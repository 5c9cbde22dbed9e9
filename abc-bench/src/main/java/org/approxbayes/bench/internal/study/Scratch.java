package org.approxbayes.bench.internal.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.io.Disk;

/** A temporary folder, and other programs run with their output kept in it. */
public final class Scratch implements AutoCloseable {
    private final Path folder;

    /** What a program printed, and how long its whole process took. */
    public record Finished(String output, String errors, double seconds) {}

    public Scratch() {
        folder = Disk.temporaryFolder("abc-bench-");
    }

    public Path resolve(String name) {
        return folder.resolve(name);
    }

    /** Throws InputException if the program cannot be started, or fails. */
    public Finished run(List<String> command) {
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectOutput(resolve("stdout").toFile())
                .redirectError(resolve("stderr").toFile());
        long start = System.nanoTime();
        try {
            int status = builder.start().waitFor();
            double seconds = (System.nanoTime() - start) / 1e9;
            String errors = head(resolve("stderr"));
            if (status != 0) {
                throw new InputException(
                        "\"" + command.get(0) + "\" exited with status " + status + ": " + Names.line(errors, 400));
            }
            return new Finished(head(resolve("stdout")), errors, seconds);
        } catch (IOException e) {
            throw new InputException(
                    "\"" + command.get(0) + "\" cannot be started. Install it, or correct its path.", e);
        } catch (InterruptedException e) {
            throw Abort.interrupted(e);
        }
    }

    private static String head(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(1 << 20), UTF_8).strip();
        }
    }

    @Override
    public void close() {
        Disk.delete(folder);
    }
}

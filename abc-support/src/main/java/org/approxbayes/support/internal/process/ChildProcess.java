package org.approxbayes.support.internal.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.io.Disk;

/** A simulator's program, in a directory of its own. Closing it while it runs ends it, with all that it started. */
public final class ChildProcess implements Child {
    /** Bytes of standard error that are kept: the last lines, where a program says why it stopped. */
    private static final int ERROR_TAIL = 400;

    private final Family family;
    private final String mark;
    private final Path home;
    private final Process process;

    /** With {@code piped}, standard input and output are pipes; otherwise there is no input and output goes to a file. */
    public ChildProcess(List<String> command, boolean piped, Family family) {
        this.family = family;
        mark = family.newMark();
        home = Disk.temporaryFolder(mark);
        try {
            Files.createDirectory(directory());
        } catch (IOException e) {
            throw Disk.unwritable(home, e);
        }
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(directory().toFile())
                .redirectError(home.resolve("stderr").toFile());
        builder.environment().put(family.variable(), mark);
        // The program starts elsewhere, where a relative path would mean another folder.
        builder.environment()
                .computeIfPresent(
                        "TMPDIR", (name, folder) -> folder.isEmpty() ? folder : new File(folder).getAbsolutePath());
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
        family.started(this);
    }

    public Process process() {
        return process;
    }

    public Path directory() {
        return home.resolve("work");
    }

    public Path output() {
        return home.resolve("stdout");
    }

    @Override
    public OutputStream requests() {
        return process.getOutputStream();
    }

    @Override
    public InputStream answers() {
        return process.getInputStream();
    }

    @Override
    public void clean() {
        Disk.list(directory()).forEach(Disk::delete);
    }

    /** With the end of what the program wrote to standard error. */
    @Override
    public IOException failure(String what) throws InterruptedException {
        Family.requireGoingOn();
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

    @Override
    public void close() {
        if (!family.closing(this)) {
            return;
        }
        if (process.isAlive()) {
            family.end(process.toHandle(), mark);
        }
        process.destroyForcibly().onExit().join();
        try {
            Disk.delete(home);
        } catch (Abort | InputException e) {
            home.toFile().deleteOnExit();
        }
    }
}

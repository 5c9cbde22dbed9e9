package org.approxbayes.support.internal.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.approxbayes.api.InputException;
import org.approxbayes.support.internal.Abort;

/** Keeps a second run off an output. The operating system releases it however the process ends. */
public final class OutputLock implements AutoCloseable {
    /** POSIX drops a process's lock when any of its channels to the file closes, so a second one is never opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private OutputLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    public static OutputLock on(Path output) {
        Disk.directory(Disk.parent(output));
        InputException busy =
                new InputException(output + ": another run is writing here. Wait for it, or choose another --out.");
        try {
            Path file = Disk.hidden(Disk.parent(output).toRealPath().resolve(output.getFileName()), ".lock");
            if (!HELD.add(file)) {
                throw busy;
            }
            boolean locked = false;
            try {
                FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                locked = acquire(channel);
                if (!locked) {
                    channel.close();
                    throw busy;
                }
                return new OutputLock(file, channel);
            } finally {
                if (!locked) {
                    HELD.remove(file);
                }
            }
        } catch (IOException e) {
            throw Disk.unwritable(output, e);
        }
    }

    private static boolean acquire(FileChannel channel) {
        try {
            return channel.tryLock() != null;
        } catch (IOException e) {
            // Cluster file systems are often mounted without locks; refusing to run there would help nobody.
            return true;
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw Disk.unwritable(file, e);
        } finally {
            HELD.remove(file);
        }
    }

    /** Waits a while for another run to let go, as one does whose machine a cluster has just given up. */
    public static void await(Path output, Duration patience) {
        for (long start = System.nanoTime(); ; ) {
            try {
                on(output).close();
                return;
            } catch (InputException e) {
                if (System.nanoTime() - start > patience.toNanos()) {
                    throw e;
                }
            }
            try {
                Thread.sleep(200);
            } catch (InterruptedException e) {
                throw Abort.interrupted(e);
            }
        }
    }
}

package org.approxbayes.support.internal.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.approxbayes.support.internal.Abort;

/**
 * The processes of one simulator. Each call has a mark in its environment, which whatever it starts inherits. That finds a process
 * whose parent has gone, where the system shows environments as Linux does.
 */
public final class Family implements AutoCloseable {
    private static final Set<Family> OPEN = ConcurrentHashMap.newKeySet();

    /** Each pass finds what was started during the one before. Only a process that cannot be killed outlasts this many. */
    private static final int MOST_PASSES = 20;

    private static volatile boolean stopping;

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            stopping = true;
            OPEN.forEach(Family::close);
        }));
    }

    private final String name = Long.toHexString(ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE);
    private final AtomicLong calls = new AtomicLong();
    private final Set<Child> running = ConcurrentHashMap.newKeySet();

    /** Each family has its own, so that a simulator may itself run abc. */
    String variable() {
        return "ABC_CALL_" + name;
    }

    /** It also starts the name of the call's folder. */
    String newMark() {
        OPEN.add(this);
        return "abc-" + name + "-" + calls.incrementAndGet() + "-";
    }

    void started(Child child) {
        running.add(child);
        if (stopping) {
            child.close();
        }
    }

    /** False if it had been closed before. */
    boolean closing(Child child) {
        return running.remove(child);
    }

    /** Ctrl-C reaches the children first. Their deaths must not be stored as failures of the model. */
    static void requireGoingOn() throws InterruptedException {
        Thread.sleep(25);
        if (stopping) {
            throw new Abort("the run was stopped. Repeat the command to resume.", null);
        }
    }

    /** Ends a process, its descendants, and its orphans. */
    void end(ProcessHandle process, String mark) {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
        endMarked(mark);
    }

    private void endMarked(String start) {
        for (int pass = 0; pass < MOST_PASSES && Files.isDirectory(Path.of("/proc/self/fd")); pass++) {
            List<ProcessHandle> found = ProcessHandle.allProcesses()
                    .filter(process -> marked(process, start))
                    .toList();
            if (found.isEmpty()) {
                return;
            }
            found.forEach(ProcessHandle::destroyForcibly);
        }
    }

    /** One that cleared its environment still has the call's file as its standard error. */
    private boolean marked(ProcessHandle process, String start) {
        Path entry = Path.of("/proc", Long.toString(process.pid()));
        try {
            return new String(Files.readAllBytes(entry.resolve("environ")), ISO_8859_1)
                            .contains(variable() + "=" + start)
                    || Files.readSymbolicLink(entry.resolve("fd/2")).toString().contains("/" + start);
        } catch (IOException e) {
            // It has ended, or is another user's.
            return false;
        }
    }

    /** What a finished call left behind may serve later ones, so it is ended only here. */
    @Override
    public synchronized void close() {
        if (OPEN.contains(this)) {
            running.forEach(Child::close);
            endMarked("abc-" + name + "-");
            OPEN.remove(this);
        }
    }
}

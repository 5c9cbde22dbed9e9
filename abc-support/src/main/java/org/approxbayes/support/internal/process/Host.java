package org.approxbayes.support.internal.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The R or Python session that started this process, over a socket on the loopback interface. It gets what would go to the terminal,
 * and makes the workers that run its simulator. docs/development.md has the protocol.
 */
public final class Host {
    /** Any program on this machine can connect, so each connection must start with a secret that only the host was told. */
    private static final int SECRET_BYTES = 16;

    /** A host answers at once, but may be slow to fork on a machine that swaps. */
    private static final int PATIENCE_MILLIS = 120_000;

    private static final int LONGEST_GREETING = 100;

    private static volatile @Nullable Host current;

    private final ServerSocket server;
    private final String secret;
    private final Socket control;
    private final Semaphore turns;
    private final boolean forks;
    private final Object accepting = new Object();

    /** A connection, and the number that followed the secret. */
    private record Greeted(Socket socket, long number) {}

    private Host(Consumer<String> announce) throws IOException {
        byte[] bytes = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(bytes);
        secret = HexFormat.of().formatHex(bytes);
        server = new ServerSocket(0, 0, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
        server.setSoTimeout(PATIENCE_MILLIS);
        announce.accept(server.getLocalPort() + " " + secret);
        Greeted first = accept();
        control = first.socket();
        forks = first.number() != 0;
        turns = new Semaphore(forks ? Integer.MAX_VALUE : 1);
        // A host that simulates by itself cannot be stopped, and comes back when its call does.
        server.setSoTimeout(forks ? PATIENCE_MILLIS : 0);
    }

    /** Tells the host where to connect, and waits for it. {@code gone} runs when it hangs up, however it ends. */
    public static Host await(Consumer<String> announce, Runnable gone) throws IOException {
        Host host = new Host(announce);
        current = host;
        Workers.start("abc-host", () -> {
            try {
                host.control.getInputStream().transferTo(OutputStream.nullOutputStream());
                gone.run();
            } catch (IOException e) {
                gone.run();
            }
        });
        return host;
    }

    /** That of this process, for a simulator that is a function. */
    public static Host current() {
        Host host = current;
        if (host == null) {
            throw new CannotStart(
                    "this simulator is a function in an R or Python session. Repeat the run there, or use its table.arrow with abc infer.",
                    null);
        }
        return host;
    }

    private Greeted accept() throws IOException {
        while (true) {
            Socket socket = server.accept();
            String[] words = greeting(socket).split(" ", -1);
            if (words.length == 2 && MessageDigest.isEqual(words[0].getBytes(UTF_8), secret.getBytes(UTF_8))) {
                socket.setSoTimeout(0);
                socket.setTcpNoDelay(true);
                return new Greeted(socket, Long.parseLong(words[1]));
            }
            socket.close();
        }
    }

    private static String greeting(Socket socket) {
        StringBuilder line = new StringBuilder();
        try {
            socket.setSoTimeout(PATIENCE_MILLIS / 10);
            InputStream in = socket.getInputStream();
            for (int b = in.read(); b >= 0 && b != '\n' && line.length() < LONGEST_GREETING; b = in.read()) {
                line.append((char) b);
            }
            return line.toString().strip();
        } catch (IOException e) {
            return "";
        }
    }

    /** One line, which starts with a word for its kind. */
    public synchronized void send(String kind, String text) throws IOException {
        control.getOutputStream().write((kind + " " + text + "\n").getBytes(UTF_8));
    }

    /** To be held during a simulation, since a host that cannot fork runs one at a time. */
    public Semaphore turns() {
        return turns;
    }

    public Child worker(Family family) {
        String mark = family.newMark();
        synchronized (accepting) {
            try {
                send("worker", family.variable() + " " + mark);
                Greeted greeted = accept();
                Child worker = new HostedWorker(
                        greeted.socket(), forks ? ProcessHandle.of(greeted.number()) : Optional.empty(), family, mark);
                family.started(worker);
                return worker;
            } catch (IOException e) {
                throw new Abort(
                        "no process could be started for the simulator (" + e.getMessage()
                                + "). Use fewer threads, or turn forking off.",
                        e);
            }
        }
    }

    /** Without a {@code process} it is the host itself, which must never be ended. */
    private record HostedWorker(Socket socket, Optional<ProcessHandle> process, Family family, String mark)
            implements Child {
        @Override
        public OutputStream requests() throws IOException {
            return socket.getOutputStream();
        }

        @Override
        public InputStream answers() throws IOException {
            return socket.getInputStream();
        }

        @Override
        public IOException failure(String what) throws InterruptedException {
            Family.requireGoingOn();
            return new IOException("the function " + what);
        }

        @Override
        public void close() {
            if (family.closing(this)) {
                process.filter(ProcessHandle::isAlive).ifPresent(handle -> family.end(handle, mark));
                try {
                    socket.close();
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        }
    }
}

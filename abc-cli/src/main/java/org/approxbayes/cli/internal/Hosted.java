package org.approxbayes.cli.internal;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import org.approxbayes.support.internal.process.Host;

/** Runs a command for the R or Python package, which gets the terminal's output over a socket. */
final class Hosted {
    /** Stands before the command. */
    static final String FLAG = "--hosted";

    /** That of a process that Ctrl-C ended. */
    private static final int INTERRUPTED = 130;

    private Hosted() {}

    static int run(PrintWriter out, String... arguments) {
        try {
            // Exiting runs the hooks that save the finished rows and end the workers.
            Host host = Host.await(
                    address -> {
                        out.println(address);
                        if (out.checkError()) {
                            System.exit(INTERRUPTED);
                        }
                    },
                    () -> System.exit(INTERRUPTED));
            int status = Main.run(new Terminal(lines(host, "out"), lines(host, "err"), true), arguments);
            host.send("exit", Integer.toString(status));
            return status;
        } catch (IOException e) {
            System.err.println("abc: the connection to the calling session failed (" + e.getMessage()
                    + "). Check that programs may use the loopback interface.");
            return Main.FAILURE;
        }
    }

    /** What starts with a carriage return is the progress bar. */
    private static PrintWriter lines(Host host, String kind) {
        return new PrintWriter(new Writer() {
            private final StringBuilder pending = new StringBuilder();

            @Override
            public void write(char[] characters, int from, int count) {
                pending.append(characters, from, count);
            }

            @Override
            public void close() throws IOException {
                flush();
            }

            @Override
            public void flush() throws IOException {
                String text = pending.toString();
                pending.setLength(0);
                if (text.startsWith("\r")) {
                    host.send("bar", text.replace("\r", ""));
                    return;
                }
                for (String line : text.lines().toList()) {
                    host.send(kind, line);
                }
            }
        });
    }
}

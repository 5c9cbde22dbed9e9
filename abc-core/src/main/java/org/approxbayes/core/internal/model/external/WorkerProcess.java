package org.approxbayes.core.internal.model.external;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.approxbayes.api.Parameters;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.process.Child;
import org.approxbayes.support.internal.process.ChildProcess;
import org.approxbayes.tables.internal.text.TextSource;

/** A long-lived simulator. It reads "ROW SEED PARAMETER..." and answers "ROW VALUE...", one line each. */
final class WorkerProcess implements AutoCloseable {
    private final Child child;
    private final BlockingQueue<Optional<String>> answers = new ArrayBlockingQueue<>(16);
    private final Thread reader;

    WorkerProcess(Child child) {
        this.child = child;
        reader = Workers.start("abc-worker-output", this::listen);
    }

    private void listen() {
        try {
            try (InputStream in = new BufferedInputStream(child.answers())) {
                ByteArrayOutputStream line = new ByteArrayOutputStream();
                for (int b = in.read(); b >= 0 && line.size() < TextSource.MAX_LINE; b = in.read()) {
                    if (b != '\n') {
                        line.write(b);
                    } else if (!line.toString(UTF_8).isBlank()) {
                        answers.put(Optional.of(line.toString(UTF_8).strip()));
                        line.reset();
                    }
                }
            } catch (IOException e) {
                answers.clear();
            }
            answers.put(Optional.empty());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The answer without its row number. After an exception the worker must be closed. */
    String ask(Parameters parameters, int seed, Duration limit) throws IOException, InterruptedException {
        child.clean();
        String row = Long.toString(parameters.row());
        String request = row + " " + seed
                + Arrays.stream(parameters.values())
                        .mapToObj(x -> " " + Numbers.exact(x))
                        .collect(Collectors.joining()) + "\n";
        try {
            child.requests().write(request.getBytes(UTF_8));
            child.requests().flush();
        } catch (IOException e) {
            throw child.failure("ended without answering");
        }
        Optional<String> answer = answers.poll(limit.toNanos(), TimeUnit.NANOSECONDS);
        if (answer == null) {
            throw child.failure(ExternalModel.late(limit)
                    + (child instanceof ChildProcess ? " (a worker must flush each answer)" : ""));
        }
        if (answer.isEmpty()) {
            throw child.failure("ended without answering");
        }
        String[] parts = ProgramOutput.unadorned(answer.get()).strip().split("\\s+", 2);
        if (parts.length < 2 || !parts[0].equals(row)) {
            throw child.failure("answered \"" + Names.brief(answer.get())
                    + "\", which does not start with the row number; other output belongs on standard error");
        }
        return parts[1];
    }

    @Override
    public void close() {
        child.close();
        reader.interrupt();
    }
}

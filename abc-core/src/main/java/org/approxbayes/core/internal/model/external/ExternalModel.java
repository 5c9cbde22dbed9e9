package org.approxbayes.core.internal.model.external;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.approxbayes.api.DataFormat;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Model;
import org.approxbayes.api.Outcome;
import org.approxbayes.api.Parameters;
import org.approxbayes.api.Prior;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Statistic;
import org.approxbayes.api.Support;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.process.Child;
import org.approxbayes.support.internal.process.ChildProcess;
import org.approxbayes.support.internal.process.Family;
import org.approxbayes.support.internal.process.Host;
import org.approxbayes.tables.internal.text.DecimalMark;
import org.approxbayes.tables.internal.text.SmallFile;
import org.approxbayes.tables.internal.text.TextSource;
import org.jspecify.annotations.Nullable;

/**
 * A model whose simulator is a program.
 *
 * @param <D> the data of its format, or {@code double[]} if it prints its statistics
 */
public final class ExternalModel<D> implements Model<D>, AutoCloseable {
    private final String name;
    private final Program program;
    private final Prior prior;
    private final Duration limit;
    private final Class<D> dataType;
    private final @Nullable DataFormat<D> format;
    private final List<Statistic<D>> statistics;
    private final CommandTemplate command;
    private final Family family = new Family();
    private final Queue<WorkerProcess> idle = new ConcurrentLinkedQueue<>();

    private ExternalModel(
            String name,
            Program program,
            Prior prior,
            Duration limit,
            Class<D> dataType,
            @Nullable DataFormat<D> format,
            List<Statistic<D>> statistics) {
        this.name = name;
        this.program = program;
        this.prior = prior;
        this.limit = limit.isZero() ? Duration.ofDays(36_500) : limit;
        this.dataType = dataType;
        this.format = format;
        this.statistics = statistics;
        this.command = new CommandTemplate(
                program, prior.parameters().stream().map(Quantity::name).toList());
    }

    /** A program that prints named numbers. */
    public static ExternalModel<double[]> printing(String name, Program program, Prior prior, Duration limit) {
        List<Statistic<double[]>> statistics = Statistic.elements(
                        program.outputs().toArray(String[]::new))
                .stream()
                .filter(s -> !program.latent().contains(s.name()))
                .toList();
        return new ExternalModel<>(name, program, prior, limit, double[].class, null, statistics);
    }

    /** A program that writes raw data, which registered statistics summarise. */
    public static <D> ExternalModel<D> writing(
            String name, Program program, Prior prior, Duration limit, DataFormat<D> format) {
        return new ExternalModel<>(name, program, prior, limit, format.dataType(), format, List.of());
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Class<D> dataType() {
        return dataType;
    }

    @Override
    public Prior prior() {
        return prior;
    }

    @Override
    public List<Statistic<D>> statistics() {
        return statistics;
    }

    @Override
    public List<Quantity> latent() {
        return program.latent().stream()
                .map(latent -> new Quantity(latent, Support.REAL))
                .toList();
    }

    @Override
    public Outcome<D> simulate(Parameters parameters, RandomGenerator random) throws IOException, InterruptedException {
        // R and many C programs take only a positive 32-bit seed.
        int seed = 1 + random.nextInt(Integer.MAX_VALUE - 1);
        SmallFile output = program.function() != null
                ? askHost(parameters, seed)
                : program.worker()
                        ? ask(parameters, seed, () -> new ChildProcess(command.fill(parameters, seed), true, family))
                        : runOnce(parameters, seed);
        if (ProgramOutput.discards(output)) {
            return Outcome.discarded();
        }
        if (format != null) {
            return Outcome.of(format.read(output));
        }
        double[] values = ProgramOutput.numbers(output, program.outputs());
        return Outcome.of(
                dataType.cast(values),
                program.latent().stream()
                        .mapToDouble(latent -> values[program.outputs().indexOf(latent)])
                        .toArray());
    }

    private SmallFile runOnce(Parameters parameters, int seed) throws IOException, InterruptedException {
        try (ChildProcess child = new ChildProcess(command.fill(parameters, seed), false, family)) {
            if (!child.process().waitFor(limit.toNanos(), TimeUnit.NANOSECONDS)) {
                throw child.failure(late(limit));
            }
            if (child.process().exitValue() != 0) {
                throw child.failure("exited with status " + child.process().exitValue());
            }
            Path file = program.outputFile().isEmpty()
                    ? child.output()
                    : child.directory().resolve(program.outputFile());
            if (!Files.isRegularFile(file)) {
                throw child.failure("did not write " + program.outputFile());
            }
            try (TextSource source = new TextSource(file)) {
                return output(source.readAll());
            } catch (InputException e) {
                throw child.failure("gave output that is not text, or is too large");
            }
        }
    }

    private SmallFile askHost(Parameters parameters, int seed) throws IOException, InterruptedException {
        Host host = Host.current();
        host.turns().acquire();
        try {
            return ask(parameters, seed, () -> host.worker(family));
        } finally {
            host.turns().release();
        }
    }

    private SmallFile ask(Parameters parameters, int seed, Supplier<Child> start)
            throws IOException, InterruptedException {
        WorkerProcess worker = Objects.requireNonNullElseGet(idle.poll(), () -> new WorkerProcess(start.get()));
        String answer;
        try {
            answer = worker.ask(parameters, seed, limit);
        } catch (IOException | InterruptedException | RuntimeException e) {
            worker.close();
            throw e;
        }
        idle.add(worker);
        if (answer.startsWith("error")) {
            throw new IOException(
                    program.function() == null
                            ? "the program reported " + answer
                            : answer.replaceFirst("error\\s*", ""));
        }
        return output(answer.getBytes(UTF_8));
    }

    private static SmallFile output(byte[] bytes) {
        return new SmallFile(TextSource.of("output", bytes), DecimalMark.POINT);
    }

    static String late(Duration limit) {
        return "did not finish within " + Numbers.show(limit.toMillis() / 1e3) + " s";
    }

    @Override
    public void close() {
        for (WorkerProcess worker = idle.poll(); worker != null; worker = idle.poll()) {
            worker.close();
        }
        family.close();
    }
}

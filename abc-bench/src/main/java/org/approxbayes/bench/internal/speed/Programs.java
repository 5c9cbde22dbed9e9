package org.approxbayes.bench.internal.speed;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.approxbayes.api.InputException;
import org.approxbayes.bench.internal.study.Scratch;
import org.approxbayes.bench.internal.study.Spread;
import org.approxbayes.core.Abc;
import org.approxbayes.support.internal.Numbers;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.CodeLocation;
import org.approxbayes.support.internal.io.Disk;
import org.approxbayes.support.internal.io.Json;
import org.jspecify.annotations.Nullable;

/** Whole processes, ours and the peers', timed from start to exit. */
final class Programs {
    private static final Path GNU_TIME = Path.of("/usr/bin/time");

    /** {@code megabytes} is the peak resident memory; NaN without GNU time. */
    record Cost(double seconds, double megabytes) {
        static final Cost UNKNOWN = new Cost(Double.NaN, Double.NaN);
    }

    private final Scratch scratch;
    private final int repeats;
    private final @Nullable Path rSources;

    Programs(Scratch scratch, int repeats, @Nullable Path rSources) {
        this.scratch = scratch;
        this.repeats = repeats;
        this.rSources = rSources;
    }

    static boolean installed(String program) {
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(Objects.toString(System.getenv("PATH"), ""))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }

    /** The median cost of each. They take turns, so that a slow spell of the machine does not fall on one of them alone. */
    List<Cost> inTurn(List<Function<Programs, Cost>> runs) {
        Programs once = new Programs(scratch, 1, rSources);
        List<List<Cost>> rounds = Stream.generate(
                        () -> runs.stream().map(run -> run.apply(once)).toList())
                .limit(repeats)
                .toList();
        return IntStream.range(0, runs.size())
                .mapToObj(k -> new Cost(
                        median(rounds, round -> round.get(k).seconds()),
                        median(rounds, round -> round.get(k).megabytes())))
                .toList();
    }

    private static double median(List<List<Cost>> rounds, ToDoubleFunction<List<Cost>> figure) {
        return Vectors.median(rounds.stream().mapToDouble(figure).toArray());
    }

    /** The median of the repeats. */
    Cost cost(List<String> command) {
        return cost(command, repeats);
    }

    private Cost cost(List<String> command, int times) {
        boolean timed =
                Files.isExecutable(GNU_TIME) && System.getProperty("os.name").equals("Linux");
        List<Cost> costs = IntStream.range(0, times)
                .mapToObj(r -> {
                    Scratch.Finished run = scratch.run(Stream.concat(
                                    timed ? Stream.of(GNU_TIME.toString(), "-f", "%M") : Stream.of(), command.stream())
                            .toList());
                    return new Cost(
                            run.seconds(),
                            timed
                                    ? Numbers.parse(
                                                    "the peak memory",
                                                    run.errors()
                                                            .substring(
                                                                    run.errors().lastIndexOf('\n') + 1))
                                            / 1024
                                    : Double.NaN);
                })
                .toList();
        return new Cost(
                Spread.of(costs, Cost::seconds).median(),
                timed ? Spread.of(costs, Cost::megabytes).median() : Double.NaN);
    }

    /** Our own launcher, as a user runs it; unknown if abc is not running from an installation. */
    Cost abc(String heap, Path table, String command, String flags) {
        return abc(
                heap,
                Stream.concat(
                                Stream.of(command, table.toString()),
                                Pattern.compile(" ").splitAsStream(flags))
                        .toList(),
                repeats);
    }

    /** Once, since a second run would find the table. */
    Cost simulate(String heap, int rows, Path table) {
        return abc(heap, List.of("simulate", "coalescent", "-n", Integer.toString(rows), "--out", table.toString()), 1);
    }

    private Cost abc(String heap, List<String> arguments, int times) {
        Optional<Path> launcher = CodeLocation.of(Abc.class)
                .map(jar -> jar.resolveSibling("../bin/abc").normalize())
                .filter(Files::isRegularFile);
        return launcher.filter(unused -> installed("sh"))
                .map(path -> cost(
                        Stream.concat(Stream.of("env", "ABC_MEMORY=" + heap, "sh", path.toString()), arguments.stream())
                                .toList(),
                        times))
                .orElse(Cost.UNKNOWN);
    }

    /** The median microseconds for PyTorch's step on {@code size} targets and as many inputs; NaN if no Python has it. */
    double torchStep(int size, int steps) {
        Path script = scratch.resolve("training_step.py");
        Disk.write(script, out -> {
            try (InputStream in = requireNonNull(Programs.class.getResourceAsStream("training_step.py"))) {
                in.transferTo(out);
            }
        });
        // A distribution's packages belong to its own Python, which need not be the first on the path.
        return Stream.of("python3", "/usr/bin/python3")
                .filter(this::hasTorch)
                .findFirst()
                .map(python -> List.of(
                        "env", "OPENBLAS_NUM_THREADS=1", python, script.toString(), "" + size, "" + size, "" + steps))
                .map(command -> Vectors.median(IntStream.range(0, repeats)
                        .mapToDouble(r -> Numbers.parse(
                                "PyTorch's time", scratch.run(command).output()))
                        .toArray()))
                .orElse(Double.NaN);
    }

    /** The median microseconds for one trajectory in pomp, of many in one call that gives arrays; NaN if R lacks it. */
    double pompTrajectory(int count) {
        String script = """
        library(pomp)
        m <- pomp(data = NULL, times = 1:42, t0 = 0, obsnames = 'reports', statenames = c('S', 'I', 'R', 'H'), accumvars = 'H',
          paramnames = c('b', 'g'), params = c(b = 15, g = 0.5), rinit = Csnippet('S = 2280; I = 1; R = 35719; H = 0;'),
          rmeasure = Csnippet('reports = rnbinom_mu(10, 0.5 * H);'),
          rprocess = euler(Csnippet('double a = rbinom(S, 1 - exp(-b * I / 38000 * dt)), z = rbinom(I, 1 - exp(-g * dt));
            S -= a; I += a - z; R += z; H += z;'), delta.t = 1 / 7))
        n <- COUNT
        cat(median(replicate(5, system.time(simulate(m, nsim = n, format = 'arrays'))[['elapsed']])) / n * 1e6)
        """.replace("COUNT", Integer.toString(count));
        Path file = scratch.resolve("sir.R");
        Disk.write(file, Disk.text(script));
        return succeeds("library(pomp)")
                ? Numbers.parse(
                        "pomp's time",
                        scratch.run(List.of("Rscript", file.toString())).output())
                : Double.NaN;
    }

    private boolean hasTorch(String python) {
        try {
            return scratch.run(List.of(python, "-c", "import torch; print('yes')"))
                    .output()
                    .endsWith("yes");
        } catch (InputException e) {
            return false;
        }
    }

    private String loadAbc() {
        return rSources == null
                ? "suppressMessages(library(abc));"
                : "suppressMessages({library(quantreg); library(nnet); library(MASS)}); for (f in list.files("
                        + Json.of(rSources.toAbsolutePath().toString())
                        + ", '[.]R$', full.names = TRUE, recursive = TRUE)) if (basename(dirname(f)) == 'R') source(f);";
    }

    boolean hasRAbc() {
        return succeeds(loadAbc() + "stopifnot(is.function(cv4abc))");
    }

    boolean succeeds(String script) {
        try {
            return installed("Rscript")
                    && scratch.run(List.of("Rscript", "-e", script + "; cat('yes')"))
                            .output()
                            .endsWith("yes");
        } catch (InputException e) {
            return false;
        }
    }

    /** {@code script} finds the table in t. R is told that the columns are numbers, without which it reads several times slower. */
    Cost r(Path table, boolean withAbc, String script) {
        return cost(List.of(
                "Rscript",
                "-e",
                (withAbc ? loadAbc() : "") + "t <- read.csv(" + Json.of(table.toString())
                        + (withAbc ? ", colClasses = 'numeric'); " : "); ") + script));
    }
}

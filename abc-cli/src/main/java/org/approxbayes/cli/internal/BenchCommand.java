package org.approxbayes.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.approxbayes.api.InputException;
import org.approxbayes.bench.Bench;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.posterior.Findings;
import org.approxbayes.support.internal.io.Disk;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

@Command(
        description = "Reproduce the paper, check its theorems, compare estimators, or run benchmarks.",
        subcommands = {
            BenchCommand.Paper.class,
            BenchCommand.Theorem.class,
            BenchCommand.Compare.class,
            BenchCommand.Random.class,
            BenchCommand.Sbibm.class,
            BenchCommand.Forecast.class,
            BenchCommand.Speed.class
        })
final class BenchCommand {
    private BenchCommand() {}

    static BenchCommand create() {
        return new BenchCommand();
    }

    /** The flags of every study. */
    abstract static class Study implements Action {
        @picocli.CommandLine.Option(names = "--quick", description = "Use sizes that take seconds.")
        private boolean quick;

        @picocli.CommandLine.Option(
                names = "--replicates",
                paramLabel = "N",
                description = "How often to repeat each experiment.")
        private @Nullable Integer replicates;

        @picocli.CommandLine.Option(names = "--seed", paramLabel = "N")
        private @Nullable Long seed;

        @picocli.CommandLine.Option(names = "--threads", paramLabel = "N")
        private @Nullable Integer threads;

        @picocli.CommandLine.Option(
                names = "--out",
                paramLabel = "DIR",
                description = "The folder for the report and the CSV files. Default: abc-out/bench-STUDY.")
        private @Nullable String out;

        @picocli.CommandLine.Option(names = "--json", description = "Print the tables as JSON.")
        private boolean json;

        @Override
        public List<Option<?>> options() {
            return List.of(RunOptions.PLUGINS);
        }

        abstract Findings run(Bench bench);

        @Override
        public void run(Flags flags, Terminal terminal) {
            Bench bench = new Bench()
                    .progress(terminal)
                    .out(
                            out != null
                                    ? Disk.path(out)
                                    : Path.of(
                                            "abc-out",
                                            "bench-"
                                                    + getClass().getSimpleName().toLowerCase(Locale.ROOT)));
            if (quick) {
                bench.quick();
            }
            Flag.apply("--replicates", replicates, bench::replicates);
            Flag.apply("--seed", seed, bench::seed);
            Flag.apply("--threads", threads, bench::threads);
            flags.plugins().forEach(bench::plugins);
            terminal.show(List.of(run(bench)), json);
        }
    }

    /** Options as "accept=500 adjust=linear". */
    private static Estimator estimator(String options) {
        Estimator estimator = Estimator.auto();
        for (String option : Pattern.compile("\\s+")
                .splitAsStream(options.strip())
                .filter(word -> !word.isEmpty())
                .toList()) {
            int equals = option.indexOf('=');
            estimator = equals < 0
                    ? estimator.set(option, "true", "--estimator")
                    : estimator.set(option.substring(0, equals), option.substring(equals + 1), "--estimator");
        }
        return estimator;
    }

    private static void addEstimators(Bench bench, List<String> estimators) {
        estimators.forEach(each -> Flag.apply("--estimator", each, text -> {
            int colon = text.indexOf(':');
            if (colon < 1 || text.substring(0, colon).contains("=")) {
                throw new InputException("\"" + text + "\" has no name. Write it as 'mine: accept=500 adjust=ridge'.");
            }
            bench.estimator(text.substring(0, colon).strip(), estimator(text.substring(colon + 1)));
        }));
    }

    @Command(
            name = "random",
            description = "Count wrong answers on random problems with exact posteriors; --replicates says how many.")
    static final class Random extends Study {
        @picocli.CommandLine.Option(
                names = "--estimator",
                paramLabel = "NAME:OPTIONS",
                description =
                        "An estimator, as 'mine: recipe=score'; may be repeated. Default: every recipe but forest.")
        private List<String> estimators = new ArrayList<>();

        @picocli.CommandLine.Option(
                names = {"-n", "--simulations"},
                paramLabel = "ROWS",
                description = "The size of each table. Default: 20000.")
        private @Nullable Integer simulations;

        @Override
        Findings run(Bench bench) {
            addEstimators(bench, estimators);
            Flag.apply("-n", simulations, bench::simulations);
            return bench.random();
        }
    }

    @Command(
            name = "forecast",
            description = "Measure the coverage of forecasts on simulated outbreaks; --replicates says how many.")
    static final class Forecast extends Study {
        @Override
        Findings run(Bench bench) {
            return bench.forecast();
        }
    }

    @Command(name = "paper", description = "Recompute the figures and tables of Blum (2010).")
    static final class Paper extends Study {
        @Override
        Findings run(Bench bench) {
            return bench.paper();
        }
    }

    @Command(
            name = "theorem",
            description = "Check the paper's theorems, and the reported Monte Carlo errors, by simulation.")
    static final class Theorem extends Study {
        @Override
        Findings run(Bench bench) {
            return bench.theorem();
        }
    }

    @Command(name = "compare", description = "Compare estimators on shared tables.")
    static final class Compare extends Study {
        @picocli.CommandLine.Parameters(
                paramLabel = "MODEL|RUN.toml",
                description = "Default: gaussian and coalescent. A run file may list [estimators.NAME] sections.")
        private List<String> subjects = new ArrayList<>();

        @picocli.CommandLine.Option(
                names = "--estimator",
                paramLabel = "NAME:OPTIONS",
                description = "An estimator, as 'mine: accept=500 adjust=ridge'; may be repeated.")
        private List<String> estimators = new ArrayList<>();

        @picocli.CommandLine.Option(
                names = "--module",
                paramLabel = "CLASS",
                description = "A Guice module in a plug-in, as one more estimator; may be repeated.")
        private List<String> modules = new ArrayList<>();

        @picocli.CommandLine.Option(
                names = {"-n", "--simulations"},
                paramLabel = "ROWS",
                description = "The size of each table.")
        private @Nullable Integer simulations;

        @picocli.CommandLine.Option(
                names = "--cases",
                paramLabel = "N",
                description = "Held-out rows for each table. Default: 50.")
        private @Nullable Integer cases;

        @Override
        Findings run(Bench bench) {
            addEstimators(bench, estimators);
            modules.forEach(bench::module);
            Flag.apply("-n", simulations, bench::simulations);
            Flag.apply("--cases", cases, bench::cases);
            return bench.compare(subjects.toArray(String[]::new));
        }
    }

    @Command(name = "speed", description = "Measure speed beside R's abc, ranger, scrm and PyTorch.")
    static final class Speed extends Study {
        @picocli.CommandLine.Option(
                names = "--data",
                paramLabel = "DIR",
                description = "Holds coal/table.csv.gz, snp/table.csv.gz and snp/observed.csv.")
        private @Nullable String data;

        @picocli.CommandLine.Option(
                names = "--r-abc",
                paramLabel = "DIR",
                description = "The unpacked sources of R's abc package, if it is not installed.")
        private @Nullable String sources;

        @Override
        Findings run(Bench bench) {
            return bench.speed(data == null ? null : Disk.path(data), sources == null ? null : Disk.path(sources));
        }
    }

    @Command(name = "sbibm", description = "Run eight tasks of the sbibm benchmark, or four of abc's own.")
    static final class Sbibm extends Study {
        @picocli.CommandLine.Parameters(
                paramLabel = "DIR",
                description = "Holds TASK/observed-I.csv and TASK/posterior-I.csv.gz.")
        private String folder = "";

        @picocli.CommandLine.Option(
                names = "--tasks",
                split = ",",
                paramLabel = "TASK",
                description = "Default: all in the folder. own stands for abc's four.")
        private List<String> tasks = new ArrayList<>();

        @picocli.CommandLine.Option(
                names = "--observations",
                split = ",",
                paramLabel = "I",
                description = "Default: 1 to 5.")
        private List<Integer> observations = new ArrayList<>();

        @picocli.CommandLine.Option(
                names = "--scorer",
                split = " ",
                paramLabel = "COMMAND",
                description =
                        "A command that scores two CSV files, as 'python3 c2st.py'; or none. Default: the built-in classifier.")
        private List<String> scorer = new ArrayList<>();

        @picocli.CommandLine.Option(
                names = {"-n", "--simulations"},
                paramLabel = "CALLS",
                description = "The budget. Default: 10000.")
        private @Nullable Integer simulations;

        @picocli.CommandLine.Option(names = "--sampler", paramLabel = "NAME", description = "Default: auto.")
        private @Nullable String sampler;

        @picocli.CommandLine.Option(
                names = "--estimator",
                paramLabel = "OPTIONS",
                description = "As 'recipe=paper'. Default: everything on auto.")
        private String options = "";

        @Override
        Findings run(Bench bench) {
            Flag.apply("-n", simulations, bench::simulations);
            Flag.apply("--sampler", sampler, bench::sampler);
            return bench.estimator("", estimator(options)).sbibm(Disk.path(folder), tasks, observations, scorer);
        }
    }
}

package org.approxbayes.cli.internal;

import java.util.ArrayList;
import java.util.List;
import org.approxbayes.core.Analysis;
import org.approxbayes.core.internal.run.Request;
import org.approxbayes.core.internal.run.RunFile;
import org.approxbayes.core.internal.support.Assignments;
import org.approxbayes.core.internal.support.Numbers;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Flags that say what to simulate, and where. */
final class SimulationFlags {
    @Option(
            names = {"-n", "--simulations"},
            paramLabel = "ROWS",
            description = "Rows to simulate; for smc and mcmc, the most calls. Default: 20000.")
    private @Nullable String simulations;

    @Option(names = "--set", paramLabel = "NAME=V", description = "A setting of the model; `abc plugins` lists them.")
    private List<String> settings = new ArrayList<>();

    @Option(names = "--prior", paramLabel = "NAME=DIST", description = "Replace a prior, as N='loguniform(100,1e5)'.")
    private List<String> priors = new ArrayList<>();

    @Option(names = "--fix", paramLabel = "NAME=V,...", description = "Hold parameters at these values.")
    private List<String> fixed = new ArrayList<>();

    @Option(names = "--sampler", paramLabel = "NAME", description = "prior (default), smc, mcmc or auto.")
    private @Nullable String sampler;

    @Option(names = "--backend", paramLabel = "NAME", description = "local (default) or spark.")
    private @Nullable String backend;

    @Option(names = "--master", paramLabel = "URL", description = "The cluster's address.")
    private @Nullable String master;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "Record a slower simulation as failed. Default: 3600; 0 for no limit.")
    private @Nullable String timeout;

    @Option(
            names = "--replay",
            paramLabel = "ROW",
            description = "Only simulate this row again, and print it or its stack trace.")
    private @Nullable Integer replay;

    void apply(Analysis analysis) {
        Flag.apply(
                "-n",
                simulations,
                text -> analysis.simulations(
                        Numbers.count("the number of simulations", text, 1, Request.MAX_SIMULATIONS)));
        settings.forEach(each ->
                Flag.apply("--set", each, text -> Assignments.parse(text).forEach(analysis::set)));
        priors.forEach(each ->
                Flag.apply("--prior", each, text -> Assignments.parse(text).forEach(analysis::prior)));
        fixed.forEach(
                each -> Flag.apply("--fix", each, text -> Flag.numbers(text).forEach(analysis::fix)));
        Flag.apply("--sampler", sampler, analysis::sampler);
        Flag.apply("--backend", backend, analysis::backend);
        Flag.apply("--master", master, analysis::master);
        Flag.apply("--timeout", timeout, text -> analysis.timeLimit(RunFile.timeLimit(text)));
    }

    /** Replays a row if one was asked for, and tells whether it was. */
    boolean replayed(Analysis analysis, Terminal terminal) {
        if (replay != null) {
            terminal.out().print(analysis.replay(replay));
        }
        return replay != null;
    }
}

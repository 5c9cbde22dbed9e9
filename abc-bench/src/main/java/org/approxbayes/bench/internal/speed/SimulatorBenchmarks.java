package org.approxbayes.bench.internal.speed;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.approxbayes.bench.internal.study.Scratch;
import org.approxbayes.core.internal.model.LoadedModel;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.model.SectionText;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.option.OptionValues;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.support.internal.Vectors;
import org.approxbayes.support.internal.io.Disk;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The JMH benchmarks. Each simulates one row as a run does: its stream, a draw from the prior, the data and the statistics. */
@State(Scope.Thread)
public class SimulatorBenchmarks {

    private final Simulator<?> coalescent = simulator("coalescent", Map.of(), Map.of("N", "5000"));
    private final Simulator<?> backward = simulator("birth-death-mutation", Map.of(), Map.of());
    private final Simulator<?> forward = simulator("birth-death-mutation", Map.of("algorithm", "forward"), Map.of());
    private final Simulator<?> sir = sir();
    private final Simulator<?> genealogies = demes(Histories.GENEALOGIES);
    private final Simulator<?> megabase = demes(Histories.MEGABASE);
    private final Simulator<?> islands = demes(Histories.ISLANDS);
    private long row;

    private static Simulator<?> load(ModelSpec spec) {
        return LoadedModel.of(spec, null, Catalog.at(List.of()), Duration.ZERO).simulator(spec);
    }

    private static Simulator<?> simulator(String name, Map<String, String> settings, Map<String, String> fixed) {
        ModelSpec spec = ModelSpec.named(name)
                .with(OptionValues.NONE
                        .with(RunOptions.SETTINGS, UserValue.of(settings, "").entries())
                        .with(RunOptions.FIX, UserValue.of(fixed, "").entries()));
        return load(spec);
    }

    /** An outbreak of measles in 42 weeks of 7 steps. {@link Programs#pompTrajectory} has the same. */
    private static Simulator<?> sir() {
        ModelSpec spec = ModelSpec.named("compartments")
                .with(new SectionText(
                        UserValue.of(
                                Map.of(
                                        "start",
                                        0,
                                        "step",
                                        1.0 / 7,
                                        "initial",
                                        Map.of("S", 2280, "I", 1, "R", 35_719),
                                        "transitions",
                                        Map.of(
                                                "infection",
                                                "S -> I: beta * S * I / 38000",
                                                "recovery",
                                                "I -> R: gamma * I"),
                                        "observe",
                                        Map.of("reports", "negbinomial(mean = 0.5 * recovery, size = 10)")),
                                ""),
                        ""))
                .with(OptionValues.NONE
                        .with(
                                RunOptions.SETTINGS,
                                UserValue.of(Map.of("times", "1..42"), "").entries())
                        .with(
                                RunOptions.PRIOR,
                                UserValue.of(Map.of("beta", "fixed(15)", "gamma", "fixed(0.5)"), "")
                                        .entries()));
        return load(spec);
    }

    @Benchmark
    public double compartments() {
        return next(sir);
    }

    private double next(Simulator<?> simulator) {
        return Vectors.sum(
                simulator.simulate(1, ++row, null, (parameters, discards) -> {}).values());
    }

    /** N = 5000 gives theta = 18. */
    @Benchmark
    public double coalescent() {
        return next(coalescent);
    }

    @Benchmark
    public double backward() {
        return next(backward);
    }

    @Benchmark
    public double forward() {
        return next(forward);
    }

    private static Simulator<?> demes(Histories history) {
        try (Scratch scratch = new Scratch()) {
            Path graph = scratch.resolve("graph.yaml");
            Disk.write(graph, Disk.text(history.graph()));
            ModelSpec spec = ModelSpec.named("demes")
                    .with(new SectionText(UserValue.of(history.section(graph, history.loci), ""), ""));
            return load(spec);
        }
    }

    @Benchmark
    public double genealogies() {
        return next(genealogies);
    }

    @Benchmark
    public double megabase() {
        return next(megabase);
    }

    @Benchmark
    public double islands() {
        return next(islands);
    }
}

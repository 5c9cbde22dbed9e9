package org.approxbayes.bench.internal.speed;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.approxbayes.core.internal.model.LoadedModel;
import org.approxbayes.core.internal.model.ModelSpec;
import org.approxbayes.core.internal.model.Simulator;
import org.approxbayes.core.internal.option.OptionValues;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.support.internal.Vectors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The JMH benchmarks. Each simulates one row as a run does: its stream, a draw from the prior, the data and the statistics. */
@State(Scope.Thread)
public class SimulatorBenchmarks {

    private final Simulator<?> coalescent = simulator("coalescent", Map.of(), Map.of("N", "5000"));
    private final Simulator<?> backward = simulator("birth-death-mutation", Map.of(), Map.of());
    private final Simulator<?> forward = simulator("birth-death-mutation", Map.of("algorithm", "forward"), Map.of());
    private long row;

    private static Simulator<?> simulator(String name, Map<String, String> settings, Map<String, String> fixed) {
        ModelSpec spec = ModelSpec.named(name)
                .with(OptionValues.NONE
                        .with(RunOptions.SETTINGS, UserValue.of(settings, "").entries())
                        .with(RunOptions.FIX, UserValue.of(fixed, "").entries()));
        return LoadedModel.of(spec, null, Catalog.at(List.of()), Duration.ZERO).simulator(spec);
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
}

package org.approxbayes.bench.internal.speed;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.approxbayes.core.internal.run.Engine;
import org.approxbayes.core.internal.simulation.ModelSpec;
import org.approxbayes.core.internal.simulation.Simulator;
import org.approxbayes.core.internal.simulation.Simulators;
import org.approxbayes.core.internal.simulation.UserValue;
import org.approxbayes.core.internal.support.Vectors;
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
        ModelSpec spec = new ModelSpec(new UserValue(name, ""));
        settings.forEach((key, value) -> ModelSpec.put(spec.settings, key, value));
        fixed.forEach((key, value) -> ModelSpec.put(spec.fixed, key, value));
        return Simulators.build(spec, null, Engine.catalog(List.of()), Duration.ZERO);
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

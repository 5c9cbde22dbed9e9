package org.approxbayes.bench.internal.speed;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.approxbayes.support.internal.Abort;
import org.approxbayes.support.internal.Names;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link SimulatorBenchmarks}. */
final class Jmh {
    private Jmh() {}

    /** The mean time of each benchmark, by its method's name. */
    static Map<String, Double> microseconds(boolean quick) {
        TimeValue length = TimeValue.milliseconds(quick ? 200 : 1500);
        try {
            return new Runner(new OptionsBuilder()
                            .include(SimulatorBenchmarks.class.getName())
                            .mode(Mode.AverageTime)
                            .timeUnit(TimeUnit.MICROSECONDS)
                            .forks(quick ? 0 : 1)
                            .warmupIterations(quick ? 1 : 2)
                            .warmupTime(length)
                            .measurementIterations(quick ? 1 : 3)
                            .measurementTime(length)
                            .shouldFailOnError(true)
                            .verbosity(VerboseMode.SILENT)
                            .build())
                    .run().stream()
                            .collect(Collectors.toMap(
                                    result -> result.getPrimaryResult().getLabel(),
                                    result -> result.getPrimaryResult().getScore()));
        } catch (RunnerException e) {
            throw new Abort(
                    "JMH could not run (" + Names.line(String.valueOf(e.getMessage()), 200)
                            + "). Check that no other benchmark is running.",
                    e);
        }
    }
}

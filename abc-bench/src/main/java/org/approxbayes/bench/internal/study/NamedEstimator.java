package org.approxbayes.bench.internal.study;

import java.nio.file.Path;
import java.util.List;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.option.UserValue;
import org.approxbayes.core.internal.request.Request;
import org.approxbayes.core.internal.wiring.Run;

/** An estimator under a name, with the modules that override its stages. */
public record NamedEstimator(
        String name, Estimator estimator, List<UserValue> moduleNames, List<com.google.inject.Module> modules) {
    /** A run that has this estimator and nothing else. It holds nothing that needs closing. */
    public Run wire(long seed, List<Path> plugins, int threads) {
        return new Run(Request.EMPTY
                .with(estimator)
                .withModules(modules)
                .with(RunOptions.MODULES, moduleNames)
                .with(RunOptions.PLUGINS, plugins)
                .with(RunOptions.THREADS, threads)
                .with(RunOptions.SEED, seed));
    }
}

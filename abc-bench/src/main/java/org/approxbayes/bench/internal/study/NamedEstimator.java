package org.approxbayes.bench.internal.study;

import java.util.List;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.run.Request;
import org.approxbayes.core.internal.run.Stages;
import org.approxbayes.core.internal.selection.Method;
import org.approxbayes.core.internal.simulation.UserValue;

/** An estimator under a name, with the modules that override its stages. */
public record NamedEstimator(
        String name, Estimator estimator, List<UserValue> moduleNames, List<com.google.inject.Module> modules) {
    public Method bind(StudyOptions conditions, Catalog catalog, int threads) {
        Request request = new Request();
        request.estimator = estimator;
        request.moduleNames.addAll(moduleNames);
        request.modules.addAll(modules);
        request.threads = threads;
        request.seed = conditions.seed;
        return Stages.bind(request, catalog).method();
    }
}

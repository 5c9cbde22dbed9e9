package org.approxbayes.core.internal.run;

import java.util.List;
import java.util.function.BiFunction;
import org.approxbayes.api.Campaign;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.inference.Constraint;
import org.approxbayes.core.internal.inference.Inference;
import org.approxbayes.core.internal.inference.Joint;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.selection.LeaveOneOut;
import org.approxbayes.core.internal.selection.Method;
import org.approxbayes.core.internal.selection.Options;
import org.approxbayes.core.internal.selection.Wssr;
import org.approxbayes.core.internal.simulation.Simulator;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.table.Dataset;
import org.approxbayes.core.internal.table.Observation;
import org.approxbayes.core.internal.table.Table;
import org.approxbayes.core.internal.window.Kernels;

/** The estimate that a sequential sampler steers by. It ignores the user's inference settings and plug-ins, so that changing them leaves the table as it is. */
record InterimEstimator(Simulator<?> simulator, Method user)
        implements BiFunction<Table, Observation, Campaign.Estimate> {
    private record Aim(double[][] parameters, double[] weights, boolean global) implements Campaign.Estimate {}

    @Override
    public Campaign.Estimate apply(Table table, Observation observation) {
        Catalog builtIn = Engine.catalog(List.of());
        Method method = new Method(
                new Options(Estimator.auto(), builtIn),
                new Kernels.Epanechnikov(),
                new Wssr(),
                new LeaveOneOut(),
                builtIn,
                user.workers(),
                user.seed());
        Joint joint = new Inference(
                        Dataset.of(table), method, Constraint.of(simulator.prior(), List.of(), table.targetNames()))
                .joint(observation);
        return new Aim(Vectors.transpose(joint.values()), joint.weights(), joint.rows().length == table.rows());
    }
}

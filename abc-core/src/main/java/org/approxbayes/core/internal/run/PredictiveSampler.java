package org.approxbayes.core.internal.run;

import java.util.List;
import org.approxbayes.api.Campaign;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Sampler;
import org.approxbayes.core.internal.diagnostics.PredictiveCheck;
import org.approxbayes.core.internal.inference.Draws;
import org.approxbayes.core.internal.inference.Estimate;
import org.approxbayes.core.internal.simulation.Simulator;
import org.approxbayes.core.internal.support.RandomStream;
import org.approxbayes.core.internal.support.Vectors;
import org.approxbayes.core.internal.table.Dataset;

/** Simulates once at each of some draws from the posterior. */
record PredictiveSampler(double[][] parameters) implements Sampler {
    static PredictiveCheck check(Engine engine, Source source, Estimate estimate, int count) {
        Simulator<?> simulator = source.simulator();
        if (simulator == null || estimate.constraint().prior() == null) {
            throw new InputException(
                    "a predictive check needs the simulator and all of its parameters. Use abc run, without --params.");
        }
        double[][] draws = Vectors.transpose(
                Vectors.pick(Draws.of(estimate, count), estimate.constraint().positions()));
        long seed = RandomStream.of(engine.request().seed, RandomStream.Use.PREDICTIVE)
                .nextLong();
        Dataset simulated = engine.simulation(simulator, null, new PredictiveSampler(draws), count, seed)
                .run(null)
                .dataset(List.of(), estimate.table().statistics());
        return new PredictiveCheck(simulated.table(), estimate.observation());
    }

    @Override
    public String name() {
        return "posterior";
    }

    @Override
    public boolean sequential() {
        return false;
    }

    @Override
    public void run(Campaign campaign) {
        campaign.simulate(parameters);
    }
}

package org.approxbayes.core.internal.command;

import org.approxbayes.api.Campaign;
import org.approxbayes.api.Sampler;

/** Simulates once at each of some draws from the posterior. */
record PredictiveSampler(double[][] parameters) implements Sampler {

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
